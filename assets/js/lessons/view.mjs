// The catalogue of lessons.
import { config } from "../config.mjs";
import { getState, refresh, update } from "../state/store.mjs";
import { byId, html, setText } from "../ui/dom.mjs";
import { acknowledge } from "../ui/notices.mjs";
import { clearAnswers, isAnswered } from "./answers.mjs";
import { askedSteps, closeLesson, lessons, stepAnchor } from "./course.mjs";
import { appendProse } from "./prose.mjs";

/**
 * @param {import("./course.mjs").Lesson} lesson
 * @returns {(state: import("../state/store.mjs").State) => void} draws the student's progress
 */
function mountCard(lesson) {
  const steps = lesson.steps.map(({ title }, index) =>
    html("li", {}, appendProse(stepAnchor(lesson, index + 1), [title])),
  );
  const start = stepAnchor(lesson, 1, {
    class: "button primary",
    "aria-label": `Start: ${lesson.title}`,
  });
  start.append("Start");
  const resume = html("button", { type: "button", class: "button" });
  const badge = html("span", { class: "lesson-badge" });
  byId("lesson-cards").append(
    html(
      "li",
      { "data-lesson": lesson.name },
      appendProse(html("h3"), [lesson.title]),
      appendProse(html("p"), [lesson.summary]),
      html("ol", {}, ...steps),
      html("div", { class: "lesson-card-foot" }, start, resume, badge),
    ),
  );
  const asked = askedSteps(lesson);

  return (state) => {
    resume.hidden = state.lesson !== lesson.name;
    resume.onclick = () => update({ view: lesson.steps[state.step - 1].scene.state.view });
    setText(resume, `Resume step ${state.step}`);
    const answered = asked.filter((number) => isAnswered(lesson, number));
    const challenges = asked.filter((number) => lesson.steps[number - 1].goal);
    const isMet = challenges.length > 0 && challenges.every((number) => answered.includes(number));
    steps.forEach((item, at) => item.classList.toggle("answered", answered.includes(at + 1)));
    setText(badge, isMet ? "✓ Challenge met" : `${answered.length} of ${asked.length} done`);
    badge.hidden = !answered.length;
  };
}

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountLessons() {
  const faults = config.lessons.faults.map(({ file, cause }) =>
    html("li", {}, html("strong", {}, file), `: ${cause}`),
  );
  byId("lesson-faults").hidden = !faults.length;
  byId("lesson-faults").lastElementChild.append(...faults);
  byId("clear-answers").addEventListener("click", () => {
    clearAnswers();
    if (getState().lesson) closeLesson();
    acknowledge("Your answers are cleared.", "lesson");
    refresh();
  });
  // Another tab has answered, or cleared the answers.
  window.addEventListener("storage", refresh);
  const cards = lessons.map(mountCard);
  return (state) => cards.forEach((draw) => draw(state));
}
