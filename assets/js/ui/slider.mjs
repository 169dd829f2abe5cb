// A slider over a list of stops, with a box for exact entry. It displays a value and never rounds it.
import { nearestIndex, typeable } from "../format/numbers.mjs";
import { getState, setDragging, update } from "../state/store.mjs";
import { byId, setAttributes } from "./dom.mjs";
import { dismiss } from "./notices.mjs";
import { bindNumberBox } from "./number-box.mjs";
import { bindTouchDrag } from "./touch-drag.mjs";

for (const type of ["pointerup", "pointercancel", "blur"]) {
  window.addEventListener(type, () => setDragging(false));
}

/**
 * @param {string} id
 * @param {{field: string, stops: number[], onChange: (value: number) => void,
 *   parse?: (field: string, text: string) => number}} options `parse` reads the box
 * @returns {(value: ?number, disabled?: boolean, newStops?: number[]) => void} a function that shows
 *   a value; the stops may change, but not their number
 */
export function bindSlider(id, { field, stops, onChange, parse }) {
  const [track, box] = byId(id).querySelectorAll("input");
  const last = stops.length - 1;
  const showNumber = bindNumberBox(box, { field, range: [stops[0], stops[last]], onChange, parse });
  setAttributes(track, { min: 0, max: last, step: 1 });
  let [index, beforeDrag] = [0, null];
  const choose = (chosen) => {
    dismiss("entry");
    onChange(stops[chosen]);
  };
  const isTouched = bindTouchDrag(track, {
    onHold: () => {
      beforeDrag = getState();
      setDragging(true);
    },
    onCancel: () => update(beforeDrag),
    onStop: (chosen) => chosen !== index && choose((index = chosen)),
  });
  track.addEventListener("input", () => {
    if (isTouched()) track.value = index;
    else choose(track.valueAsNumber);
  });

  return (value, disabled = false, newStops = stops) => {
    stops = newStops;
    index = nearestIndex(stops, value ?? 0);
    // The ends are kept for the exact values, so that a tiny rate can still be dragged to 0.
    if (value > stops[0] && value < stops[last]) index = Math.min(Math.max(index, 1), last - 1);
    if (track.valueAsNumber !== index) track.value = index;
    track.style.setProperty("--filled", index / last);
    setAttributes(track, { "aria-valuetext": value === null ? "undefined" : typeable(value) });
    if (track.disabled !== disabled) track.disabled = box.disabled = disabled;
    showNumber(value);
  };
}
