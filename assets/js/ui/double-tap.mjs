// The second tap of a double tap must not land on whatever the first one has put under the finger.
import { getState } from "../state/store.mjs";
import { html } from "./dom.mjs";

const DOUBLE_TAP_MS = 500;

/** @returns {string} what changes when the page shows other controls in the same place */
function screenKey() {
  const { view, sceneCount, revealed } = getState();
  return String([view, sceneCount, revealed]);
}

/** @param {MouseEvent} tap whose spot takes no other for a moment */
function coverSpot({ clientX, clientY }) {
  const style = `left: ${clientX}px; top: ${clientY}px`;
  const cover = document.body.appendChild(html("div", { class: "tap-cover", style }));
  // Otherwise the second tap would take the focus from the new screen.
  cover.addEventListener("mousedown", (event) => event.preventDefault());
  setTimeout(() => cover.remove(), DOUBLE_TAP_MS);
}

/** Ignore the second half of a double tap or a double click that has changed the screen. */
export function ignoreDoubleTaps() {
  let [isTouch, changedAt] = [false, -Infinity];
  document.addEventListener(
    "pointerdown",
    (event) => (isTouch = event.pointerType !== "mouse"),
    true,
  );
  // A mouse counts its clicks, so it needs no cover, and a deliberate quick click still works.
  const isRepeat = (/** @type {MouseEvent} */ { detail, timeStamp }) =>
    detail === 2 && timeStamp - changedAt < DOUBLE_TAP_MS;
  const onPress = (/** @type {MouseEvent} */ event) => {
    if (!isRepeat(event)) return;
    event.preventDefault();
    event.stopPropagation();
  };
  const onClick = (/** @type {MouseEvent} */ event) => {
    onPress(event);
    const before = screenKey();
    // This runs once the control has had the click.
    const after = () => {
      if (!event.detail || screenKey() === before) return;
      changedAt = event.timeStamp;
      if (isTouch) coverSpot(event);
    };
    window.addEventListener("click", after, { once: true });
  };
  document.addEventListener("mousedown", onPress, true);
  document.addEventListener("click", onClick, true);
}
