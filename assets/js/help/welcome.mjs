// The strip that greets a first visitor, until they close it or start a lesson.
import { lessons, openStep } from "../lessons/course.mjs";
import { getState, refresh, update } from "../state/store.mjs";
import { byId } from "../ui/dom.mjs";
import { readStored, writeStored } from "../ui/storage.mjs";
import { focusTab } from "../ui/tabs.mjs";

const KEY = "infodyn-welcomed";

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountWelcome() {
  let welcomed = readStored(KEY) === true;
  const markWelcomed = () => {
    welcomed = true;
    writeStored(KEY, true);
  };
  byId("welcome-lesson").addEventListener("click", () => openStep(lessons[0], 1));
  byId("welcome-help").addEventListener("click", () => {
    update({ view: "help" });
    focusTab("help");
  });
  byId("welcome-close").addEventListener("click", () => {
    markWelcomed();
    focusTab(getState().view);
    refresh();
  });

  return ({ view, lesson, embed, present }) => {
    if (lesson && !welcomed) markWelcomed();
    const hidden = welcomed || embed || present || view === "help";
    if (byId("welcome").hidden !== hidden) byId("welcome").hidden = hidden;
  };
}
