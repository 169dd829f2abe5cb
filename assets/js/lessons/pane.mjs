// The pane in which a lesson runs, beside the live controls.
import { getState, subscribe } from "../state/store.mjs";
import { byId, html, setText } from "../ui/dom.mjs";
import { focusTab } from "../ui/tabs.mjs";
import { isAnswered } from "./answers.mjs";
import { mountChallenge } from "./challenge.mjs";
import {
  closeLesson,
  findLesson,
  isLessonShown,
  openStep,
  restartStep,
  stepAnchor,
} from "./course.mjs";
import { drawPrediction } from "./prediction.mjs";
import { appendFolded, appendProse } from "./prose.mjs";
import { drawWatchList, outline } from "./watch.mjs";

/**
 * @param {import("./course.mjs").Lesson} lesson
 * @param {number} number of the open step
 */
function drawFrame(lesson, number) {
  const anchors = lesson.steps.map(({ title }, index) => {
    const label = `Step ${index + 1}: ${title}`;
    const anchor = stepAnchor(lesson, index + 1, { "aria-label": label, title: label });
    if (index + 1 === number) anchor.setAttribute("aria-current", "step");
    anchor.classList.toggle("answered", isAnswered(lesson, index + 1));
    anchor.append(index + 1);
    return anchor;
  });
  byId("lesson-steps").replaceChildren(...anchors);
  byId("lesson-title").replaceChildren();
  appendProse(byId("lesson-title"), [lesson.title]);
  byId("lesson-back").disabled = number === 1;
  setText(byId("lesson-next"), number < lesson.steps.length ? "Next" : "All lessons");
}

/**
 * @param {import("./course.mjs").Lesson} lesson
 * @param {number} number of the open step
 * @param {boolean} revealed
 * @returns {(state: import("../state/store.mjs").State) => boolean} draws what is live, and says
 *   whether the step is done
 */
function drawStep(lesson, number, revealed) {
  const [body, step] = [byId("lesson-body"), lesson.steps[number - 1]];
  const { watch } = (revealed && step.reveal.scene) || step.scene;
  body.replaceChildren(
    appendProse(html("h3", { id: "lesson-step", tabindex: -1 }), [step.title]),
    appendProse(html("div", { class: "lesson-prose" }), step.text),
  );
  outline(watch);
  markLayout(step, watch);
  if (!revealed) drawWatchList(body, watch);
  if (step.predict) drawPrediction(body, lesson, number, revealed);
  if (revealed && step.why) appendFolded(body, "lesson-why", "Why?", step.why);
  if (revealed) drawWatchList(body, watch);
  const drawLive = step.goal
    ? mountChallenge(body, lesson, number)
    : () => revealed || !step.predict;
  if (step.hint && !revealed) appendFolded(body, "lesson-hint", "Hint", step.hint);
  return drawLive;
}

/**
 * Tell the style sheets what the step needs room for.
 * @param {?import("./course.mjs").Step} step null once the lesson is out of sight
 * @param {import("./course.mjs").Scene["watch"]} watch
 */
function markLayout(step, watch) {
  const { classList } = byId("page");
  const changesModel = step?.goal && !step.goal.some(({ quantity }) => quantity === "model");
  const changesStart = step?.goal && Array.isArray(step.scene.state.start);
  const watchesEither = watch.some(({ id }) => id === "model" || id === "start");
  classList.toggle("in-lesson", Boolean(step));
  classList.toggle("in-challenge", Boolean(step?.goal));
  classList.toggle("rates-only", Boolean(step) && !(changesModel || changesStart || watchesEither));
}

/** @param {boolean} revealed whether an explanation has just appeared, and not a new step */
function leadTheEye(revealed) {
  byId(revealed ? "lesson-reveal" : "lesson-step").focus({ preventScroll: true });
  byId("lesson-body").scrollTop = revealed ? byId("lesson-body").scrollHeight : 0;
  const isOneColumn = getComputedStyle(byId("lesson").parentElement).display === "flex";
  if (!revealed) window.scrollTo(0, 0);
  // This leaves room below the explanation for the picture that has just changed.
  else if (isOneColumn) document.querySelector(".lesson-choices").scrollIntoView();
  else byId("lesson-reveal").scrollIntoView({ block: "nearest" });
}

/** @param {number} by how many steps to move */
function move(by) {
  const { lesson: name, step } = getState();
  const lesson = findLesson(name);
  if (step + by > lesson.steps.length) closeLesson({ view: "lessons" });
  else openStep(lesson, step + by);
}

/** Bind the pane's buttons, and keep it in step with the state. */
export function bindLessons() {
  let [shown, drawLive] = [null, null];
  byId("lesson-back").addEventListener("click", () => move(-1));
  byId("lesson-next").addEventListener("click", () => move(1));
  byId("lesson-restart").addEventListener("click", restartStep);
  byId("lesson-close").addEventListener("click", () => {
    closeLesson();
    focusTab("lessons");
  });

  subscribe((state) => {
    const { step, revealed, sceneCount } = state;
    const lesson = isLessonShown(state) && findLesson(state.lesson);
    const place = lesson ? `${lesson.name} ${step}` : "";
    if (place !== shown?.place || revealed !== shown.revealed || sceneCount !== shown.sceneCount) {
      byId("lesson").hidden = !lesson;
      if (lesson) drawFrame(lesson, step);
      else {
        outline([]);
        markLayout(null, []);
      }
      drawLive = lesson ? drawStep(lesson, step, Boolean(revealed)) : null;
      // On arrival the focus stays put, lest an embedded page take it from its host.
      if (lesson && shown) leadTheEye(place === shown.place && Boolean(revealed));
      shown = { place, revealed, sceneCount };
    }
    if (drawLive) byId("lesson-next").classList.toggle("primary", drawLive(state));
  });
}
