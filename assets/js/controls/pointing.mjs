// Which rate the user points at. Its slider, its arrow and its entry in the matrix light up together.
import { tiedRates } from "../state/models.mjs";
import { isDragging, refresh } from "../state/store.mjs";

/** @type {Record<"pressed" | "hover" | "focus", ?number>} indices of rates */
const pointed = { pressed: null, hover: null, focus: null };

document.addEventListener("pointerdown", () => (pointed.pressed = null), true);

/**
 * @param {Element} element that stands for a rate
 * @param {number} index of that rate
 */
export function bindPointing(element, index) {
  const changesByEvent = {
    pointerenter: { hover: index },
    pointerleave: { hover: null },
    pointerdown: { pressed: index },
    // Chrome would make a part of an SVG that has these listeners a stop of the Tab key.
    ...(element instanceof HTMLElement && {
      focusin: { hover: null, focus: index },
      focusout: { focus: null },
    }),
  };
  for (const [type, changes] of Object.entries(changesByEvent)) {
    element.addEventListener(type, () => {
      Object.assign(pointed, changes);
      refresh();
    });
  }
}

/** @returns {?number} the index of the rate that is being dragged, or that has the keyboard */
export function rateInHand() {
  if (isDragging()) return pointed.pressed;
  return document.activeElement?.matches("input:focus-visible") ? pointed.focus : null;
}

/**
 * @param {string} model
 * @returns {number[]} the rate that is dragged, under the pointer or in focus, and those tied to it
 */
export function pointedRates(model) {
  const index = isDragging() ? pointed.pressed : (pointed.hover ?? pointed.focus);
  return index === null ? [] : [...new Set([index, ...tiedRates(model, index)])];
}
