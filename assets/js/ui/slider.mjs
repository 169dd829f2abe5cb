// A slider over a list of stops, with a box for exact entry. It displays a value and never rounds it.
import { nearestIndex, typeable } from "../format/numbers.mjs";
import { byId, setAttributes } from "./dom.mjs";
import { bindDrag } from "./drag.mjs";
import { dismiss } from "./notices.mjs";
import { bindNumberBox } from "./number-box.mjs";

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
 * The ends are kept for the exact values, so that a tiny rate can still be dragged to 0.
 * @param {number[]} stops
 * @param {number} value
 * @returns {number} the index of the stop at which it is shown
 */
export function stopOf(stops, value) {
  const [index, last] = [nearestIndex(stops, value), stops.length - 1];
  return value > stops[0] && value < stops[last] ? Math.min(Math.max(index, 1), last - 1) : index;
}

/**
 * @param {string} id
 * @param {{field: string, stops: number[], onChange: (value: number) => void,
 *   parse?: (field: string, text: string, range: number[]) => number}} options `parse` reads the box
 * @returns {(value: ?number, disabled?: boolean, newStops?: number[]) => void} a function that shows
 *   a value; the stops may change, but not their number
 */
export function bindSlider(id, { field, stops, onChange, parse }) {
  const [track, box] = byId(id).querySelectorAll("input");
  const last = stops.length - 1;
  const showNumber = bindNumberBox(box, { field, range: [stops[0], stops[last]], onChange, parse });
  setAttributes(track, { min: 0, max: last, step: 1 });
  let index = 0;
  const choose = (chosen) => {
    dismiss("entry");
    onChange(stops[chosen]);
  };
  // Browsers move a range input the moment it is touched, even if the finger then scrolls the page.
  // So the input follows only a mouse by itself.
  const follow = ({ pointerType, clientX }) => {
    const chosen = pointerType === "mouse" ? index : stopAt(track, clientX);
    if (chosen !== index) choose((index = chosen));
  };
  const isTouched = bindDrag(track, { accepts: () => !track.disabled, start: () => follow });
  track.addEventListener("input", () => {
    if (isTouched()) track.value = index;
    else choose(track.valueAsNumber);
  });

  return (value, disabled = false, newStops = stops) => {
    stops = newStops;
    index = stopOf(stops, value ?? 0);
    if (track.valueAsNumber !== index) track.value = index;
    track.style.setProperty("--filled", index / last);
    setAttributes(track, { "aria-valuetext": value === null ? "undefined" : typeable(value) });
    if (track.disabled !== disabled) track.disabled = box.disabled = disabled;
    showNumber(value);
  };
}
