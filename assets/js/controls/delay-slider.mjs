// A slider for τ, whose box also takes a plain time. Explore, Optima and Design each have one.
import { config } from "../config.mjs";
import { typeable } from "../format/numbers.mjs";
import { setReadoutTime, setTau } from "../state/actions.mjs";
import { read } from "../state/reading.mjs";
import { NO_UNIT, timeText } from "../state/units.mjs";
import { byId, setAttributes } from "../ui/dom.mjs";
import { setRich } from "../ui/notation.mjs";
import { bindSlider } from "../ui/slider.mjs";
import { enterDelay } from "./typed-units.mjs";

/** @typedef {import("../state/store.mjs").State} State */

/**
 * @param {State} state
 * @returns {string} what stands above the slider
 */
function meaningOf(state) {
  const [{ unit, read_at: typed }, { t }] = [state, read(state)];
  if (typed !== null) return `delay; you typed ${timeText(typeable(typed), unit)}`;
  const showsCircuit = config.liveViews.includes(state.view);
  if (unit === NO_UNIT || t === null || !showsCircuit) return "delay, in relaxation times";
  return `relaxation times, or type “${timeText(typeable(t, 2), unit)}”`;
}

/**
 * @param {string} id
 * @returns {(state: State) => void} the drawing function
 */
export function mountDelaySlider(id) {
  /** @type {number | undefined} what the box has just read, if that was a plain time */
  let time;
  const show = bindSlider(id, {
    field: "τ (tau)",
    stops: config.tauGrid,
    parse: (field, text) => {
      const delay = enterDelay(field, text);
      time = delay.time;
      return delay.tau;
    },
    onChange: (tau) => {
      if (time === undefined) setTau(tau);
      else setReadoutTime(tau, time);
      time = undefined;
    },
  });
  const [meaning, box] = byId(id).querySelectorAll(".slider-meaning, .number");
  return (state) => {
    show(state.tau);
    setRich(meaning, meaningOf(state));
    // A phone's pad of digits has no letters.
    setAttributes(box, { inputmode: state.unit === NO_UNIT ? "decimal" : "text" });
  };
}
