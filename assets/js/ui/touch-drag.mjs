// A finger on a slider. Browsers move a range input the moment it is touched, even if the finger
// then scrolls the page. Here it moves only after a sideways drag or a tap.

// In pixels: how far a finger may stray in a tap, and how far it moves before its direction is clear.
const TAP_SLOP = 8;
const DRAG_SLOP = 16;

/**
 * @param {HTMLInputElement} track
 * @param {number} x in the window
 * @returns {number} the stop at that place
 */
function stopAt(track, x) {
  const { left, width } = track.getBoundingClientRect();
  const { fontSize } = getComputedStyle(document.documentElement);
  const thumb =
    parseFloat(getComputedStyle(track).getPropertyValue("--thumb")) * parseFloat(fontSize);
  const fraction = (x - left - thumb / 2) / (width - thumb);
  return Math.round(Math.min(Math.max(fraction, 0), 1) * Number(track.max));
}

/**
 * @param {HTMLInputElement} track
 * @param {{onHold: () => void, onStop: (index: number) => void, onCancel: () => void}} listeners
 *   `onCancel` is called if the browser takes a drag over to scroll
 * @returns {() => boolean} whether a finger or pen is on the track, so that the browser's own
 *   changes to it must be ignored
 */
export function bindTouchDrag(track, { onHold, onStop, onCancel }) {
  /** @type {?{x: number, y: number, sliding: boolean, isTap: boolean}} */
  let gesture = null;
  let touched = false;

  track.addEventListener("pointerdown", ({ pointerType, clientX, clientY }) => {
    if (track.disabled) return;
    if (pointerType === "mouse") onHold();
    else gesture = { x: clientX, y: clientY, sliding: false, isTap: true };
  });
  track.addEventListener("pointermove", ({ clientX, clientY }) => {
    if (!gesture) return;
    const [sideways, upOrDown] = [Math.abs(clientX - gesture.x), Math.abs(clientY - gesture.y)];
    gesture.isTap &&= Math.max(sideways, upOrDown) <= TAP_SLOP;
    if (!gesture.sliding && sideways > Math.max(DRAG_SLOP, 2 * upOrDown)) {
      gesture.sliding = true;
      onHold();
    }
    if (gesture.sliding) onStop(stopAt(track, clientX));
  });
  window.addEventListener("pointerup", () => {
    if (gesture?.isTap) onStop(stopAt(track, gesture.x));
    gesture = null;
  });
  window.addEventListener("pointercancel", () => {
    if (gesture?.sliding) onCancel();
    gesture = null;
  });

  // Scrolling cancels the pointer while the finger is still down, so touches are followed too.
  track.addEventListener(
    "touchstart",
    ({ cancelable }) => {
      touched = true;
      // This marks a touch that catches a page which is still scrolling. It is not meant as a tap.
      if (gesture && !cancelable) gesture.isTap = false;
    },
    { passive: false },
  );
  for (const type of ["touchend", "touchcancel"]) {
    track.addEventListener(type, () => (touched = false));
  }
  return () => touched || gesture !== null;
}
