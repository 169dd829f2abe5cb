// The pane in which a lesson runs, beside the live controls.
import { config } from "../config.mjs";
import { getState, subscribe } from "../state/store.mjs";
import { byId, html, setText } from "../ui/dom.mjs";
import { openLinkedStep } from "./arrival.mjs";
import { mountChallenge } from "./challenge.mjs";
import { closeLesson, findLesson, openStep, stepAnchor, stepLink } from "./course.mjs";
import { choiceAt, drawPrediction } from "./prediction.mjs";
import { appendProse } from "./prose.mjs";
import { drawWatchList, outline } from "./watch.mjs";

/**
 * @param {import("./course.mjs").Lesson} lesson
 * @param {number} number of the open step
 */
function drawFrame(lesson, number) {
  const anchors = lesson.steps.map(({ title }, index) => {
    const label = `Step ${index + 1}: ${title}`;
    const anchor = stepAnchor(lesson, index + 1, { "aria-label": label, title: label });
    anchor.ariaCurrent = index + 1 === number ? "step" : null;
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
 * @param {import("./course.mjs").Step} step
 * @param {string} place
 * @returns {(state: import("../state/store.mjs").State) => boolean} draws what is live, and says
 *   whether the step is done
 */
function drawStep(step, place) {
  const body = byId("lesson-body");
  const revealed = Boolean(step.predict) && choiceAt(place) !== null;
  const { watch } = (revealed && step.reveal.scene) || step.scene;
  body.replaceChildren(
    appendProse(html("h3", { id: "lesson-step", tabindex: -1 }), [step.title]),
    appendProse(html("div", { class: "lesson-prose" }), step.text),
  );
  outline(watch);
  if (!revealed) drawWatchList(body, watch);
  if (step.predict) drawPrediction(body, step, place);
  if (revealed) drawWatchList(body, watch);
  const drawLive = step.goal ? mountChallenge(body, step, place) : () => revealed || !step.predict;
  if (step.hint && !revealed) {
    const hint = appendProse(html("div", { class: "lesson-prose" }), step.hint);
    body.append(html("details", { id: "lesson-hint" }, html("summary", {}, "Hint"), hint));
  }
  return drawLive;
}

/** @param {boolean} revealed whether an explanation has just appeared, and not a new step */
function leadTheEye(revealed) {
  byId(revealed ? "lesson-reveal" : "lesson-step").focus({ preventScroll: true });
  byId("lesson-body").scrollTop = revealed ? byId("lesson-body").scrollHeight : 0;
  if (revealed) byId("lesson-reveal").scrollIntoView({ block: "nearest" });
  else window.scrollTo(0, 0);
}

/** @param {number} by how many steps to move */
function move(by) {
  const { lesson: name, step } = getState();
  const lesson = findLesson(name);
  if (step + by > lesson.steps.length) closeLesson({ view: "lessons" });
  else openStep(lesson, step + by);
}

/** @param {Set<string>} linkKeys the keys that the link gave */
export function bindLessons(linkKeys) {
  let [shown, drawLive] = [null, null];
  byId("lesson-back").addEventListener("click", () => move(-1));
  byId("lesson-next").addEventListener("click", () => move(1));
  byId("lesson-restart").addEventListener("click", () => move(0));
  byId("lesson-close").addEventListener("click", () => {
    closeLesson();
    byId("tabs").querySelector('[data-view="lessons"]').focus();
  });
  openLinkedStep(linkKeys);

  subscribe((state) => {
    const lesson = config.liveViews.includes(state.view) && findLesson(state.lesson);
    const place = lesson ? stepLink(lesson, state.step) : "";
    const choice = choiceAt(place);
    if (place !== shown?.place || choice !== shown.choice) {
      byId("lesson").hidden = !lesson;
      if (lesson) drawFrame(lesson, state.step);
      else outline([]);
      drawLive = lesson ? drawStep(lesson.steps[state.step - 1], place) : null;
      // On arrival the focus stays put, lest an embedded page take it from its host.
      if (lesson && shown) leadTheEye(choice !== null && Boolean(byId("lesson-question")));
      shown = { place, choice };
    }
    if (drawLive) byId("lesson-next").classList.toggle("primary", drawLive(state));
  });
}
