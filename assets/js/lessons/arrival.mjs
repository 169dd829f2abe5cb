// Opens the step that the link names.
import { rateNames } from "../config.mjs";
import { optimumChanges } from "../state/actions.mjs";
import { getState, update } from "../state/store.mjs";
import { NO_UNIT } from "../state/units.mjs";
import { notify } from "../ui/notices.mjs";
import { findLesson, stepChanges } from "./course.mjs";

/**
 * Links of the first release do not say whether the question was answered, but their circuit does.
 * @param {import("./course.mjs").Step} step
 * @param {import("../state/store.mjs").State} state
 * @returns {?boolean} whether the state is that of the step's reveal
 */
function isRevealedIn({ scene, predict, reveal }, state) {
  if (!predict) return null;
  const [asked, told] = [scene.state, (reveal.scene ?? scene).state];
  const isSame = (one, other, keys) => keys.every((key) => String(one[key]) === String(other[key]));
  const circuit = ["model", "tau", "rates", "start"];
  const keys = isSame(asked, told, circuit) ? ["panels"] : circuit;
  return state.revealed ?? (isSame(state, told, keys) && !isSame(state, asked, keys));
}

/**
 * What the link gives wins over what the step sets, so that a reload keeps a student's work.
 * @param {import("../state/link.mjs").Link} link
 */
export function openLinkedStep({ keys, unreadable }) {
  const state = getState();
  const lesson = findLesson(state.lesson);
  if (!lesson) {
    const catalogue = unreadable.has("lesson") && { view: "lessons", panels: [] };
    update({ step: 1, revealed: null, ...catalogue });
    return;
  }
  if (state.unit !== NO_UNIT) notify("Time has no unit in a lesson, so unit is left out.", "unit");
  update({ unit: NO_UNIT, ceiling: Math.max(state.ceiling, 1) });
  const count = lesson.steps.length;
  const step = state.step <= count ? state.step : 1;
  if (step !== state.step) {
    notify(`This lesson has no step ${state.step}; it ends at ${count}. Here is step 1.`, "lesson");
  }
  if ([...rateNames, "model"].some((key) => keys.has(key))) {
    const revealed = isRevealedIn(lesson.steps[step - 1], state);
    const scene = stepChanges(lesson, step, Boolean(revealed));
    const panels = keys.has("panels") || state.view !== scene.view ? state.panels : scene.panels;
    update({ step, revealed, panels });
    return;
  }
  const scene = stepChanges(lesson, step, state.revealed ?? undefined);
  const isOpen = ([key]) => key === "revealed" || !keys.has(key === "start" ? "p0" : key);
  update({ ...Object.fromEntries(Object.entries(scene).filter(isOpen)), step });
  if (keys.has("tau") && getState().follow) update(optimumChanges(scene.model, state.tau));
}
