// The sheet that a student hands in: every first prediction, and each circuit that met a challenge.
import { hasAddress, rateNames } from "../config.mjs";
import { typeable } from "../format/numbers.mjs";
import { addressForOthers } from "../state/address.mjs";
import { writeLink } from "../state/link.mjs";
import { DEFAULTS } from "../state/store.mjs";
import { html } from "../ui/dom.mjs";
import { withoutGlyphs } from "../ui/glyphs.mjs";
import { distinctChoices, isAnswered, predictionOf, solutionOf, studentName } from "./answers.mjs";
import { askedSteps, lessons } from "./course.mjs";
import { plainText } from "./prose.mjs";

/** @typedef {import("./course.mjs").Lesson} Lesson */
/** @typedef {import("../state/store.mjs").Circuit} Circuit */

/**
 * @param {Circuit} circuit
 * @returns {string} the circuit for a reader on paper, who cannot follow a link
 */
function describeCircuit({ model, tau, rates, start }) {
  const present = rates.flatMap((rate, at) => (rate ? `${rateNames[at]} ${typeable(rate)}` : []));
  const shownStart = Array.isArray(start) ? `(${start.map((p) => typeable(p)).join(", ")})` : start;
  return `Model ${model}, τ ${tau}, start ${shownStart}; ${present.join(", ")}`;
}

/**
 * @param {Lesson} lesson
 * @param {number} number
 * @param {Circuit} circuit
 * @returns {HTMLElement} a link that opens the challenge on that circuit
 */
function solutionAnchor(lesson, number, circuit) {
  const { scene, pins } = lesson.steps[number - 1];
  const step = { lesson: lesson.name, step: number, pins, panels: [], follow: false };
  const query = writeLink({ ...DEFAULTS, ...scene.state, ...circuit, ...step });
  const href = addressForOthers(query);
  if (!hasAddress) return html("span", {}, `To paste under File, Open link: ${href}`);
  return html("a", { href, target: "_blank", rel: "noopener" }, href);
}

/**
 * @param {Lesson} lesson
 * @param {number} number
 * @returns {HTMLElement} the step's row
 */
function stepRow(lesson, number) {
  const { title, predict, goal } = lesson.steps[number - 1];
  const [made, circuit] = [predictionOf(lesson, number), solutionOf(lesson, number)];
  const task = predict ? plainText(predict.question) : goal?.map(({ label }) => label).join("; ");
  const answer = html("td");
  if (predict && made) {
    const right = distinctChoices(predict.choices)[predict.answer];
    answer.append(html("b", {}, made.first), made.first === right ? " (right)" : " (wrong)");
  } else if (circuit) {
    const details = [describeCircuit(circuit), solutionAnchor(lesson, number, circuit)];
    answer.append(html("b", {}, "Met"), ...details.map((detail) => html("small", {}, detail)));
  } else {
    answer.append(html("i", {}, predict ? "Not answered" : "Not met"));
  }
  const head = html("th", { scope: "row" }, `${number}. ${title}`, html("small", {}, task ?? ""));
  return html("tr", {}, head, answer);
}

/**
 * @param {Lesson} lesson
 * @returns {HTMLElement} its title, its score and its steps
 */
function lessonSection(lesson) {
  const steps = askedSteps(lesson);
  const done = steps.filter((number) => isAnswered(lesson, number)).length;
  const rows = steps.map((number) => stepRow(lesson, number));
  return html(
    "section",
    { "data-lesson": lesson.name },
    html("h3", {}, lesson.title, html("span", {}, `${done} of ${steps.length} done`)),
    html("table", {}, html("tbody", {}, ...rows)),
  );
}

/** @returns {Lesson[]} those in which the student has answered anything */
export function begunLessons() {
  return lessons.filter((lesson) => askedSteps(lesson).some((at) => isAnswered(lesson, at)));
}

/** @returns {HTMLElement} the sheet as it stands now */
export function createSheet() {
  const date = new Date().toLocaleDateString("en", { dateStyle: "long" });
  const sections = begunLessons().map(lessonSection);
  const lead = sections.length
    ? "Each prediction is the first that was made."
    : "Nothing is answered yet. Predictions and met challenges will appear here.";
  const sheet = html(
    "article",
    { class: "sheet" },
    html("h2", {}, ["infodyn lessons", studentName().trim()].filter(Boolean).join(": ")),
    html("p", {}, `${date}. ${lead}`),
    ...sections,
  );
  // The download has none of the page's styles for drawn symbols.
  const texts = sections.flatMap((section) => [...section.querySelectorAll("*")]);
  for (const node of texts.flatMap((element) => [...element.childNodes])) {
    if (node instanceof Text) node.data = withoutGlyphs(node.data);
  }
  return sheet;
}
