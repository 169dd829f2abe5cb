// The Help view. Its text is in infodyn/dashboard/help.py.
import { pointedRates } from "../controls/rates.mjs";
import { createNetwork } from "../diagrams/network.mjs";
import { lessons, openStep } from "../lessons/course.mjs";
import { read } from "../state/reading.mjs";
import { byId } from "../ui/dom.mjs";
import { createTimeline } from "./timeline.mjs";

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountHelp() {
  const drawTimeline = createTimeline(byId("help-timeline"));
  const drawNetwork = createNetwork(byId("help-network"));
  byId("help-lesson").addEventListener("click", () => openStep(lessons[0], 1));
  return (state) => {
    drawTimeline();
    drawNetwork(read(state), {
      lit: pointedRates(state.model),
      ceiling: state.ceiling,
      unit: state.unit,
    });
  };
}
