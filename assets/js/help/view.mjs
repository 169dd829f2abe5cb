// The Help view. Its text is in infodyn/dashboard/help.py.
import { mountLiveNetwork } from "../controls/arrows.mjs";
import { lessons, openStep } from "../lessons/course.mjs";
import { byId } from "../ui/dom.mjs";
import { createTimeline } from "./timeline.mjs";

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountHelp() {
  const drawTimeline = createTimeline(byId("help-timeline"));
  const drawNetwork = mountLiveNetwork(byId("help-network"));
  byId("help-lesson").addEventListener("click", () => openStep(lessons[0], 1));
  return (state) => {
    drawTimeline();
    drawNetwork(state);
  };
}
