// The Optima view.
import { config } from "../config.mjs";
import { mountDelaySlider } from "../controls/delay-slider.mjs";
import { setViewCaption } from "../export/caption.mjs";
import { callEach } from "../format/faults.mjs";
import { chooseOptimumOf, openOptimum } from "../state/actions.mjs";
import { isDragging, refresh, update } from "../state/store.mjs";
import { bindChoices, byId, setText } from "../ui/dom.mjs";
import { optimaCaption } from "./caption.mjs";
import { mountCourse } from "./course.mjs";
import { mountEnvelope } from "./envelope.mjs";
import { mountGains } from "./gains.mjs";
import { mountHulls } from "./hulls.mjs";
import { mountRegimes } from "./regimes.mjs";
import { mountRelabellings } from "./relabellings.mjs";
import { mountUneven } from "./uneven.mjs";

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
function mountControls() {
  const showModel = bindChoices("optima-model", chooseOptimumOf);
  const showScale = bindChoices("optima-scale", (scale) => update({ scale }));
  const drawDelay = mountDelaySlider("optima-tau");
  byId("optima-open").addEventListener("click", openOptimum);
  return (state) => {
    const { model, scale } = state;
    showModel(model);
    showScale(scale);
    drawDelay(state);
    setText(byId("optima-description"), config.models[model].description);
  };
}

/**
 * @param {string} name
 * @param {Array<(state: import("../state/store.mjs").State) => void>} parts
 * @returns {(state: import("../state/store.mjs").State) => void} a function that draws them; out of
 *   sight they wait for the end of a drag
 */
function chapter(name, parts) {
  let inSight = true;
  new IntersectionObserver((entries) => {
    inSight = entries.at(-1).isIntersecting;
    if (isDragging()) refresh();
  }).observe(byId(`chapter-${name}`));
  return (state) => {
    if (inSight || !isDragging()) callEach(parts, state);
  };
}

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountOptima() {
  setViewCaption("optima", optimaCaption);
  const parts = [
    chapter("limits", [mountHulls(), ...mountGains()]),
    chapter("course", [...mountCourse(), mountRegimes()]),
    chapter("winner", [mountEnvelope(), mountRelabellings()]),
    chapter("uneven", Object.keys(config.optima.symmetric).map(mountUneven)),
    mountControls(),
  ];
  return (state) => callEach(parts, state);
}
