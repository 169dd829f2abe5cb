// The drag gesture of sliders and figures. A mouse drags from the moment that it is pressed. A
// finger or pen may be about to scroll the page, so it acts only after a sideways move or a tap.
import { getState, setDragging, update } from "../state/store.mjs";

// In pixels: how far a finger may stray in a tap, and how far it moves before its direction is clear.
const TAP_SLOP = 8;
const DRAG_SLOP = 16;

/** @typedef {(pointer: PointerEvent) => void} Follow */

/**
 * @typedef {object} Gesture
 * @property {PointerEvent} press
 * @property {boolean} isTap
 * @property {?{follow: Follow, before: import("../state/store.mjs").State}} drag once it has begun
 */

for (const type of ["pointerup", "pointercancel", "blur"]) {
  window.addEventListener(type, () => setDragging(false));
}

/**
 * A drag is one step of Undo. If the browser takes it over to scroll, the state is restored.
 * @param {HTMLElement | SVGElement} element
 * @param {object} options
 * @param {(press: PointerEvent) => Follow} options.start called when a drag or a tap begins
 * @param {(press: PointerEvent) => boolean} options.accepts
 * @param {Element} [options.grip] a small part, on which a finger drags in any direction
 * @returns {() => boolean} whether a finger or pen is on the element
 */
export function bindDrag(element, { start, accepts, grip }) {
  /** @type {?Gesture} */
  let gesture = null;
  let touched = false;

  const begin = (/** @type {Gesture} */ held) => {
    const before = getState();
    setDragging(true);
    held.drag = { before, follow: start(held.press) };
  };
  const move = (/** @type {PointerEvent} */ pointer) => {
    if (pointer.pointerId !== gesture?.press.pointerId) return;
    const sideways = Math.abs(pointer.clientX - gesture.press.clientX);
    const upOrDown = Math.abs(pointer.clientY - gesture.press.clientY);
    gesture.isTap &&= Math.max(sideways, upOrDown) <= TAP_SLOP;
    if (!gesture.drag && sideways > Math.max(DRAG_SLOP, 2 * upOrDown)) begin(gesture);
    gesture.drag?.follow(pointer);
  };
  const end = (/** @type {Event} */ { type }) => {
    const { press, drag, isTap } = gesture ?? {};
    gesture = null;
    if (type === "pointerup" && press && isTap && !drag) start(press)(press);
    if (type === "pointercancel" && drag && press?.pointerType !== "mouse") update(drag.before);
  };

  element.addEventListener("pointerdown", (event) => {
    const press = /** @type {PointerEvent} */ (event);
    if (press.button !== 0 || !accepts(press)) return;
    gesture = { press, isTap: true, drag: null };
    if (press.pointerType === "mouse" || press.target === grip) begin(gesture);
    move(press);
  });
  window.addEventListener("pointermove", move);
  for (const type of ["pointerup", "pointercancel", "blur"]) window.addEventListener(type, end);

  // Scrolling cancels the pointer while the finger is still down, so touches are followed too.
  element.addEventListener(
    "touchstart",
    (event) => {
      touched = true;
      // This marks a touch that catches a page which is still scrolling. It is not meant as a tap.
      if (gesture && !event.cancelable) gesture.isTap = false;
      // Safari ignores `touch-action` on the parts of an SVG.
      if (gesture?.drag && event.cancelable) event.preventDefault();
    },
    { passive: false },
  );
  for (const type of ["touchend", "touchcancel"]) {
    element.addEventListener(type, () => (touched = false));
  }
  return () => touched || (gesture !== null && gesture.press.pointerType !== "mouse");
}

/**
 * Keep a press on a figure from Plotly and from selecting text. That also keeps it from moving the
 * focus, so a number that was being typed is committed here.
 * @param {PointerEvent} press
 */
export function claimPress(press) {
  press.preventDefault();
  if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
}
