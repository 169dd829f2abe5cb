// The start distribution p0.
import { config } from "../config.mjs";
import { setStartMode, setStartProbability } from "../state/actions.mjs";
import { parseShare } from "../state/fields.mjs";
import { read } from "../state/reading.mjs";
import { bindChoices } from "../ui/dom.mjs";
import { bindSlider } from "../ui/slider.mjs";

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountStart() {
  const showMode = bindChoices("start", setStartMode);
  const sliders = config.stateNames.map((name, index) =>
    bindSlider(`p0-${index}`, {
      field: `p0${name}`,
      stops: config.probabilityStops,
      parse: parseShare,
      onChange: (value) => setStartProbability(index, value),
    }),
  );
  return (state) => {
    showMode(Array.isArray(state.start) ? "custom" : state.start);
    sliders.forEach((show, index) => show(read(state).start?.[index] ?? null));
  };
}
