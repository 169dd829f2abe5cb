// Asks the server for drafts of all curves, and then to confirm their points, a few at a time.
// Stopping is ceasing to ask.
import { messageOf } from "../format/faults.mjs";
import { fromAnswer } from "../state/optima.mjs";
import { serverIsBusy, solve } from "../state/server.mjs";
import { getState, isDragging, refresh } from "../state/store.mjs";
import { answerTo, fileAnswer } from "./answers.mjs";
import { fetchDrafts, needsDraft, searchesAtOnce } from "./drafts.mjs";
import { planOf } from "./plan.mjs";
import { inScreenWords, problemOf } from "./problem.mjs";

/** @typedef {{done: number, total: number, halted: ?string, phase: "drafting" | "refining" | "done"}} Progress */

// A run of key presses should cost the server one search, not one each.
const SETTLE_MS = 250;

let [subject, timer] = [null, null];
// Aborts all requests for the present subject.
let asking = new AbortController();
/** @type {Set<string>} the points whose search is under way */
let underWay = new Set();
/** @type {"due" | "asked" | "settled"} the present subject's request for drafts */
let drafting = "due";
/** @type {?string} why nothing is being asked; empty if the user said so */
let halted = null;
/** @type {Map<string, string>} points whose search failed or ran out of time, and the message; Resume asks again */
const skipped = new Map();

/** Forget the requests under way, and those about to be made. */
function cancel() {
  clearTimeout(timer);
  asking.abort();
  skipped.clear();
  [timer, asking, underWay, drafting] = [null, new AbortController(), new Set(), "due"];
}

/** @param {import("./problem.mjs").Problem[]} plan */
async function askForDrafts(plan) {
  const { signal } = asking;
  drafting = "asked";
  // Without drafts the curves still fill in, and a fault that lasts shows in their searches.
  await fetchDrafts(plan, signal).catch(() => {});
  if (signal.aborted) return;
  drafting = "settled";
  refresh();
}

/** @param {import("./problem.mjs").Problem} problem */
async function askForOptimum(problem) {
  const [{ signal }, key] = [asking, JSON.stringify(problem)];
  underWay.add(key);
  try {
    const answer = await solve(problem, signal);
    fileAnswer(problem, { optimum: fromAnswer(answer), note: answer.note });
  } catch (error) {
    if (signal.aborted) return;
    const { status, retryAfter } = error.cause ?? {};
    if (status === 400) fileAnswer(problem, { refusal: inScreenWords(error.message) });
    else if (status >= 500 && !retryAfter) skipped.set(key, error.message);
    else halted = messageOf(error);
  }
  if (signal.aborted) return;
  underWay.delete(key);
  // The server need not wait for the drawing.
  askNext();
  refresh();
}

/** Ask for what is missing. */
function askNext() {
  const state = getState();
  if (state.view !== "design" || timer || halted !== null) return;
  const plan = planOf(state);
  const open = plan.filter((point) => !answerTo(point) && !skipped.has(JSON.stringify(point)));
  if (!open.length && skipped.size) halted = [...skipped.values()][0];
  // A slider that is held still gets drafts, but no search until it is let go.
  if (drafting === "due" && plan.some(needsDraft)) askForDrafts(plan);
  if (isDragging()) return;
  // Beside the drafts, and on a busy server, one search at a time leaves others their turn.
  const most = drafting === "asked" || serverIsBusy() ? 1 : searchesAtOnce();
  for (const point of open) {
    if (underWay.size < most && !underWay.has(JSON.stringify(point))) askForOptimum(point);
  }
}

/** Stop, or go on after a stop. */
export function toggleQueue() {
  cancel();
  halted = halted === null ? "" : null;
  refresh();
}

/**
 * Keep asking for what `state` needs. New constraints start afresh, even after a stop.
 * @param {import("../state/store.mjs").State} state
 * @returns {Progress} the progress
 */
export function runQueue(state) {
  const wanted = JSON.stringify(problemOf(state));
  if (wanted !== subject) {
    cancel();
    [subject, halted] = [wanted, null];
    timer = setTimeout(() => {
      timer = null;
      askNext();
    }, SETTLE_MS);
  }
  askNext();
  const plan = planOf(state);
  const [done, total] = [plan.filter(answerTo).length, plan.length];
  const isDrafted = drafting === "settled" || !plan.some(needsDraft);
  const phase = done === total ? "done" : isDrafted ? "refining" : "drafting";
  return { done, total, halted, phase };
}
