// Drafts: real circuits within the constraints, shown until the search has confirmed their points.
// They are kept apart from the answers, so that nothing can take one for an optimum.
import { fromAnswer } from "../state/optima.mjs";
import { postInTurn } from "../state/server.mjs";
import { answerTo } from "./answers.mjs";

/** @typedef {import("./problem.mjs").Problem} Problem */
/** @typedef {import("../state/optima.mjs").Optimum} Circuit */

// A browser has six connections to a server, and the page needs some for itself.
const MOST_SEARCHES_AT_ONCE = 4;

/** @type {Map<string, ?Circuit>} for the latest plan; null where the climbs reached no circuit */
let drafts = new Map();
/** @type {Problem[]} the latest plan, whose circuits are good starts for the next one's drafts */
let earlierPlan = [];
let serversSearches = 1;

/**
 * @param {Problem} problem
 * @returns {?Circuit} its draft, unless the search has answered it
 */
export function draftOf(problem) {
  return answerTo(problem) ? null : (drafts.get(JSON.stringify(problem)) ?? null);
}

/**
 * @param {Problem} problem
 * @returns {boolean} whether it has no answer, and its draft has not been tried
 */
export function needsDraft(problem) {
  return !answerTo(problem) && !drafts.has(JSON.stringify(problem));
}

/** @returns {number} how many searches the server can do for this page at once */
export function searchesAtOnce() {
  return Math.min(serversSearches, MOST_SEARCHES_AT_ONCE);
}

/**
 * @param {Problem[]} plan
 * @param {AbortSignal} signal
 * @returns {Promise<void>} settled once no problem of the plan needs a draft
 */
export async function fetchDrafts(plan, signal) {
  const problems = plan.filter(needsDraft);
  const atHand = earlierPlan.map((problem) => answerTo(problem)?.optimum ?? draftOf(problem));
  const question = { problems, at_hand: atHand.flatMap((one) => (one ? [one.rates] : [])) };
  const answer = /** @type {{drafts: Array<?object>, max_solves: number}} */ (
    await postInTurn("_design/drafts", question, signal)
  );
  const wanted = new Set(plan.map((problem) => JSON.stringify(problem)));
  drafts = new Map([...drafts].filter(([key]) => wanted.has(key)));
  answer.drafts.forEach((draft, at) =>
    drafts.set(JSON.stringify(problems[at]), draft && fromAnswer(draft)),
  );
  [earlierPlan, serversSearches] = [plan, answer.max_solves];
}
