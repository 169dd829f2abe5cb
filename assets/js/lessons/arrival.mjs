// Opens the step that the link names.
import { rateNames } from "../config.mjs";
import { optimumChanges } from "../state/actions.mjs";
import { quoted } from "../state/fields.mjs";
import { getState, update } from "../state/store.mjs";
import { notify } from "../ui/notices.mjs";
import { findLesson, sceneChanges } from "./course.mjs";
import { remember } from "./memory.mjs";

/**
 * What the link gives wins over what the step sets, so that a reload keeps a student's work.
 * @param {Set<string>} linkKeys
 */
export function openLinkedStep(linkKeys) {
  const state = getState();
  const lesson = findLesson(state.lesson);
  if (!lesson) {
    if (state.lesson) notify(`There is no lesson ${quoted(state.lesson)}. Choose one.`, "lesson");
    update({ lesson: "", step: 1, ...(state.lesson && { view: "lessons", panels: [] }) });
    return;
  }
  const count = lesson.steps.length;
  const step = state.step <= count ? state.step : 1;
  if (step !== state.step) {
    notify(`This lesson has no step ${state.step}; it ends at ${count}. Here is step 1.`, "lesson");
  }
  const scene = sceneChanges(lesson.steps[step - 1].scene);
  if ([...rateNames, "model"].some((key) => linkKeys.has(key))) {
    const panels =
      linkKeys.has("panels") || state.view !== scene.view ? state.panels : scene.panels;
    update({ step, panels });
    return;
  }
  remember({ answer: null });
  const isOpen = ([key]) => !linkKeys.has(key === "start" ? "p0" : key);
  update({ ...Object.fromEntries(Object.entries(scene).filter(isOpen)), step });
  if (linkKeys.has("tau") && getState().follow) update(optimumChanges(scene.model, state.tau));
}
