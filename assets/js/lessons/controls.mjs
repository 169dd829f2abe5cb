// Hides the controls that a step does not use. The names are those of its setting `controls`.
import { rateNames } from "../config.mjs";
import { byId } from "../ui/dom.mjs";
import { sceneOf } from "./course.mjs";

/** @type {Record<string, string>} by the name of a control, the selector of its parts */
const PARTS = {
  ...Object.fromEntries(rateNames.map((/** @type {string} */ name) => [name, `#rate-${name}`])),
  tau: "#tau",
  model: "#controls > :first-child",
  p0: "#controls > :last-child",
  optimum: "#readout :is(.delay-actions, .share)",
  play: "#cells .cells-group:not(:last-child)",
  tools: "#controls .ceiling, #cells .cells-group:last-child, :is(.explore, .cells) .panel-tools",
};
// Each of these is hidden once none of its controls is left.
const CONTAINERS = "#controls, #controls > :not(:first-child), #readout .delay";

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountLessonControls() {
  /** @type {?string[]} null for all */
  let shown = null;
  return (state) => {
    const scene = sceneOf(state);
    const used = scene?.state.view === state.view ? scene.controls : null;
    if (used === shown) return;
    shown = used;
    for (const part of document.querySelectorAll(".unused")) part.classList.remove("unused");
    byId("page").classList.toggle("few-controls", used !== null);
    if (!used) return;
    const unused = Object.keys(PARTS).filter((name) => !used.includes(name));
    for (const part of unused.flatMap((name) => [...document.querySelectorAll(PARTS[name])])) {
      part.classList.add("unused");
    }
    for (const container of document.querySelectorAll(CONTAINERS)) {
      const inputs = [...container.querySelectorAll(".slider, .choices, .delay-actions")];
      if (inputs.every((input) => input.closest(".unused"))) container.classList.add("unused");
    }
  };
}
