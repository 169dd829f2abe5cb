// The delay τ, and the two ways to reach the optimum for it.
import { goToOptimum, setFollow } from "../state/actions.mjs";
import { bindCheckbox, byId } from "../ui/dom.mjs";
import { mountDelaySlider } from "./delay-slider.mjs";
import { retrySeeking } from "./seeker.mjs";

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountDelay() {
  const drawSlider = mountDelaySlider("tau");
  const showFollow = bindCheckbox("follow", setFollow);
  byId("go-to-optimum").addEventListener("click", () => {
    retrySeeking();
    goToOptimum();
  });
  return (state) => {
    drawSlider(state);
    showFollow(state.follow);
  };
}
