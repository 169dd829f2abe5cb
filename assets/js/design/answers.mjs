// Answers, filed under their problem. A panel looks up the problem of the present state, so an
// answer to outdated constraints cannot be drawn.
import { singleFile } from "../config.mjs";
import { atCeiling, fromAnswer, knownOptimum } from "../state/optima.mjs";

/** @typedef {{optimum?: import("../state/optima.mjs").Optimum, note?: string, refusal?: string}} Answer */

const MOST_ANSWERS = 2000;
/** @type {Map<string, Answer>} */
const answers = new Map(
  singleFile?.designAnswers.map(({ problem, optimum }) => [
    JSON.stringify(problem),
    { optimum: fromAnswer(optimum), note: optimum.note },
  ]),
);

/**
 * @param {import("./problem.mjs").Problem} problem
 * @param {Answer} answer
 */
export function fileAnswer(problem, answer) {
  answers.set(JSON.stringify(problem), answer);
  if (answers.size > MOST_ANSWERS) answers.delete(answers.keys().next().value);
}

/**
 * @param {import("./problem.mjs").Problem} problem
 * @returns {Answer | undefined} its answer, if the page has it
 */
export function answerTo(problem) {
  const { model, tau, max_rate: ceiling = 1, ...constraints } = problem;
  const optimum = !Object.keys(constraints).length && knownOptimum(model, tau);
  return optimum ? { optimum: atCeiling(optimum, ceiling) } : answers.get(JSON.stringify(problem));
}
