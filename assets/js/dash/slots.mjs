// The places in the pre-rendered page into which Dash draws the panels and views of a program.
import { byId, setText } from "../ui/dom.mjs";

/**
 * @typedef {object} Slot
 * @property {string} name of its panel or view
 * @property {HTMLElement} element
 * @property {boolean} isLive whether it gets the circuit under a drag too
 * @property {boolean} hasCircuit whether it has a store of the circuit
 */

/** @type {Slot[]} */
export const slots = [...byId("page").querySelectorAll("div")]
  .filter(({ dataset }) => dataset.slot)
  .map((element) => ({
    name: element.dataset.slot ?? "",
    element,
    isLive: element.dataset.live === "true",
    hasCircuit: "live" in element.dataset,
  }));

/**
 * @param {Slot} slot
 * @returns {boolean} whether its view is open, and its panel is chosen and has something to show
 */
export function isShown({ element }) {
  return !element.closest("[hidden], .panel.empty");
}

/** @param {string} text that each slot shows in place of its content; empty once Dash runs */
export function setSlotStatus(text) {
  for (const status of byId("page").querySelectorAll(".slot-status.with-server")) {
    setText(status, text);
  }
}
