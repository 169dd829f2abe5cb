// Asks the server for one point after another. Stopping is ceasing to ask.
import { fromAnswer } from "../state/optima.mjs";
import { solve } from "../state/server.mjs";
import { getState, isDragging, refresh } from "../state/store.mjs";
import { messageOf } from "../ui/faults.mjs";
import { answerTo, fileAnswer } from "./answers.mjs";
import { planOf } from "./plan.mjs";
import { inScreenWords, problemOf } from "./problem.mjs";

// A run of key presses should cost the server one search, not one each.
const SETTLE_MS = 250;

let [subject, timer] = [null, null];
/** @type {?AbortController} */
let request = null;
/** @type {?string} why nothing is being asked; empty if the user said so */
let halted = null;
/** @type {Map<string, string>} points whose search failed or ran out of time, and the message; Resume asks again */
const skipped = new Map();

/** Forget the request under way, and the one about to be made. */
function cancel() {
  clearTimeout(timer);
  request?.abort();
  [request, timer] = [null, null];
}

/** Ask for the first point that is missing. */
async function askNext() {
  const state = getState();
  const isOpen = (point) => !answerTo(point) && !skipped.has(JSON.stringify(point));
  const problem = state.view === "design" && planOf(state).find(isOpen);
  if (problem === undefined && skipped.size && halted === null) {
    halted = [...skipped.values()][0];
    refresh();
  }
  if (!problem || request || timer || halted !== null || isDragging()) return;
  const mine = (request = new AbortController());
  try {
    const answer = await solve(problem, mine.signal);
    fileAnswer(problem, { optimum: fromAnswer(answer), note: answer.note });
  } catch (error) {
    if (mine.signal.aborted) return;
    const { status, retryAfter } = error.cause ?? {};
    if (status === 400) fileAnswer(problem, { refusal: inScreenWords(error.message) });
    else if (status >= 500 && !retryAfter) skipped.set(JSON.stringify(problem), error.message);
    else halted = messageOf(error);
  }
  if (request === mine) request = null;
  refresh();
}

/** Stop, or go on after a stop. */
export function toggleQueue() {
  cancel();
  skipped.clear();
  halted = halted === null ? "" : null;
  refresh();
}

/**
 * Keep asking for what `state` needs. New constraints start afresh, even after a stop.
 * @param {import("../state/store.mjs").State} state
 * @returns {{done: number, total: number, halted: ?string}} the progress
 */
export function runQueue(state) {
  const wanted = JSON.stringify(problemOf(state));
  if (wanted !== subject) {
    cancel();
    skipped.clear();
    [subject, halted] = [wanted, null];
    timer = setTimeout(() => {
      timer = null;
      askNext();
    }, SETTLE_MS);
  }
  askNext();
  const plan = planOf(state);
  return { done: plan.filter(answerTo).length, total: plan.length, halted };
}
