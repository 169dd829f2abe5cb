// Opens the step that the link names.
import { rateNames } from "../config.mjs";
import { optimumChanges } from "../state/actions.mjs";
import { getState, update } from "../state/store.mjs";
import { NO_UNIT } from "../state/units.mjs";
import { notify } from "../ui/notices.mjs";
import { circuitLink, solutionOf } from "./answers.mjs";
import { findLesson, sceneOf, stepChanges } from "./course.mjs";
import { check } from "./goals.mjs";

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
 * A link may hold the student's own work, from another tab or device. It counts as someone else's
 * only if it brings a finished solution that this browser has not seen.
 * @param {import("./course.mjs").Lesson} lesson
 * @param {number} number of the step
 * @param {import("../state/store.mjs").State} state
 * @returns {import("../state/store.mjs").State["origin"]} the origin of its rates
 */
function originIn(lesson, number, state) {
  const [{ goal }, { origin }] = [lesson.steps[number - 1], state];
  if (!goal || origin?.source !== "link" || origin.isEdited) return origin;
  const kept = solutionOf(lesson, number);
  const isKept = kept && circuitLink(kept) === circuitLink(state);
  return !isKept && goal.every((condition) => check(condition, state).met) ? origin : null;
}

/**
 * @param {import("./course.mjs").Scene} scene
 * @param {string[]} linked the panels of a link, which may be from a release with other ones
 * @returns {string[]} those, and any that the step tells the student to watch
 */
function withWatchedPanels({ state: { panels }, watch }, linked) {
  const watched = panels.filter((name) => watch.some(({ id }) => id === `panel-${name}`));
  return linked.length ? [...new Set([...linked, ...watched])] : linked;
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
    const scene = sceneOf({ ...state, step, revealed });
    let { panels } = state;
    if (state.view === scene.state.view) {
      panels = keys.has("panels") ? withWatchedPanels(scene, panels) : scene.state.panels;
    }
    update({ step, revealed, panels, origin: originIn(lesson, step, state) });
    return;
  }
  const scene = stepChanges(lesson, step, state.revealed ?? undefined);
  const isOpen = ([key]) => key === "revealed" || !keys.has(key === "start" ? "p0" : key);
  update({ ...Object.fromEntries(Object.entries(scene).filter(isOpen)), step });
  if (keys.has("tau") && getState().follow) update(optimumChanges(scene.model, state.tau));
}
