// The catalogue of lessons.
import { config } from "../config.mjs";
import { update } from "../state/store.mjs";
import { byId, html, setText } from "../ui/dom.mjs";
import { lessons, stepAnchor, stepLink } from "./course.mjs";
import { memory } from "./memory.mjs";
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
  const badge = html("span", { class: "lesson-badge" }, "✓ Challenge met");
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
  const challenges = lesson.steps.flatMap(({ goal }, at) => (goal ? stepLink(lesson, at + 1) : []));

  return (state) => {
    resume.hidden = state.lesson !== lesson.name;
    resume.onclick = () => update({ view: lesson.steps[state.step - 1].scene.state.view });
    setText(resume, `Resume step ${state.step}`);
    badge.hidden = !challenges.length || !challenges.every((place) => memory.met.includes(place));
  };
}

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountLessons() {
  const faults = config.lessons.faults.map(({ file, cause }) =>
    html("li", {}, html("strong", {}, file), `: ${cause}`),
  );
  byId("lesson-faults").hidden = !faults.length;
  byId("lesson-faults").lastElementChild.append(...faults);
  const cards = lessons.map(mountCard);
  return (state) => cards.forEach((draw) => draw(state));
}
