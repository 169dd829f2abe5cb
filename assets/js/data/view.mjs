// The Data view.
import { closeLesson, isLessonShown } from "../lessons/course.mjs";
import { getState, update } from "../state/store.mjs";
import { byId } from "../ui/dom.mjs";
import { notify } from "../ui/notices.mjs";
import { mountOutcome } from "./outcome.mjs";
import { mountPanels } from "./panels.mjs";
import { mountPlan } from "./plan.mjs";
import { emptySession, openExample, openFiles } from "./session.mjs";

// A lesson shows the example, and leaves the user's own table as it is.
const [own, ofLessons] = [emptySession(), emptySession()];

/** @returns {import("./session.mjs").Session} the one on screen */
function getSession() {
  return isLessonShown(getState()) ? ofLessons : own;
}

/** @param {File[]} files that were chosen or dropped */
export function openTables(files) {
  if (getState().lesson) closeLesson();
  update({ view: "data" });
  if (files.length <= 2) openFiles(own, files);
  else notify("Nothing was opened. Give one table, or one for each of the two channels.", "data");
}

/** @returns {() => void} the drawing function */
export function mountData() {
  const picker = /** @type {HTMLInputElement} */ (byId("data-file"));
  byId("data-choose").addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => {
    if (picker.files?.length) openTables([...picker.files]);
    // Otherwise choosing the same file again would be no change.
    picker.value = "";
  });
  byId("data-example").addEventListener("click", () => openExample(getSession()));
  const parts = [mountPanels, mountOutcome, mountPlan].map((mount) => mount(getSession));
  let openedForScene = -1;

  return () => {
    const { sceneCount } = getState();
    const isWanted = getSession() === ofLessons && !ofLessons.result && ofLessons.work === "idle";
    // After a failure, each new step tries again.
    if (isWanted && openedForScene !== sceneCount) {
      openedForScene = sceneCount;
      openExample(ofLessons);
    }
    parts.forEach((draw) => draw());
  };
}
