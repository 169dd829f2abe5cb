// A finger on a slider. Browsers move a range input the moment it is touched, even if the finger
// then scrolls the page. Here it moves only after a sideways drag or a tap.

// How far a finger moves, in pixels, before its direction is clear.
const SLOP = 8;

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
 * @param {{onHold: () => void, onStop: (index: number) => void}} listeners
 * @returns {() => boolean} whether a finger or pen is on the track, so that the browser's own
 *   changes to it must be ignored
 */
export function bindTouchDrag(track, { onHold, onStop }) {
  /** @type {?{x: number, y: number, sliding: boolean}} */
  let gesture = null;
  let [touched, tapped] = [false, false];

  track.addEventListener("pointerdown", ({ pointerType, clientX, clientY }) => {
    tapped = false;
    if (track.disabled) return;
    if (pointerType === "mouse") onHold();
    else gesture = { x: clientX, y: clientY, sliding: false };
  });
  track.addEventListener("pointermove", ({ clientX, clientY }) => {
    if (!gesture) return;
    const sideways = Math.abs(clientX - gesture.x);
    gesture.sliding ||= sideways > Math.max(SLOP, Math.abs(clientY - gesture.y));
    if (!gesture.sliding) return;
    onHold();
    onStop(stopAt(track, clientX));
  });
  for (const type of ["pointerup", "pointercancel"]) {
    window.addEventListener(type, () => {
      if (gesture) tapped = type === "pointerup" && !gesture.sliding;
      gesture = null;
    });
  }
  // A touch that only stops the page from scrolling makes no click.
  track.addEventListener("click", ({ clientX }) => {
    if (tapped) onStop(stopAt(track, clientX));
    tapped = false;
  });
  // Scrolling cancels the pointer, while the finger is still down.
  for (const type of ["touchstart", "touchend", "touchcancel"]) {
    track.addEventListener(type, () => (touched = type === "touchstart"), { passive: true });
  }
  return () => touched || gesture !== null;
}
