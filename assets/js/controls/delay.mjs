// The delay τ, and the two ways to reach the optimum for it.
import { config } from "../config.mjs";
import { typeable } from "../format/numbers.mjs";
import { goToOptimum, setFollow, setTau } from "../state/actions.mjs";
import { read } from "../state/reading.mjs";
import { NO_UNIT, timeText } from "../state/units.mjs";
import { bindCheckbox, byId, setAttributes } from "../ui/dom.mjs";
import { setRich } from "../ui/notation.mjs";
import { bindSlider } from "../ui/slider.mjs";
import { retrySeeking } from "./seeker.mjs";
import { enterDelay } from "./typed-units.mjs";

const MEANING = "delay, in relaxation times";

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountDelay() {
  const options = { field: "τ (tau)", stops: config.tauGrid, onChange: setTau, parse: enterDelay };
  const showTau = bindSlider("tau", options);
  const [meaning, box] = byId("tau").querySelectorAll(".slider-meaning, .number");
  const showFollow = bindCheckbox("follow", setFollow);
  byId("go-to-optimum").addEventListener("click", () => {
    retrySeeking();
    goToOptimum();
  });
  return (state) => {
    const { tau, follow, unit } = state;
    showTau(tau);
    const hasUnit = unit !== NO_UNIT;
    const { t } = read(state);
    const example = hasUnit && t !== null && timeText(typeable(t, 2), unit);
    setRich(meaning, example ? `relaxation times, or type “${example}”` : MEANING);
    // A phone's pad of digits has no letters.
    setAttributes(box, { inputmode: hasUnit ? "text" : "decimal" });
    showFollow(follow);
  };
}
