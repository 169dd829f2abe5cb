// The delay τ, and the two ways to reach the optimum for it.
import { config } from "../config.mjs";
import { goToOptimum, setFollow, setTau } from "../state/actions.mjs";
import { retrySeeking } from "../state/seeker.mjs";
import { bindCheckbox, byId } from "../ui/dom.mjs";
import { bindSlider } from "../ui/slider.mjs";

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountDelay() {
  const showTau = bindSlider("tau", { field: "τ (tau)", stops: config.tauGrid, onChange: setTau });
  const showFollow = bindCheckbox("follow", setFollow);
  byId("go-to-optimum").addEventListener("click", () => {
    retrySeeking();
    goToOptimum();
  });
  return ({ tau, follow }) => {
    showTau(tau);
    showFollow(follow);
  };
}
