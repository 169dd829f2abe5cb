// Asks the server for the one optimum that the page lacks, if there is one.
import { config, singleFile } from "../config.mjs";
import { messageOf } from "../format/faults.mjs";
import { setTau } from "../state/actions.mjs";
import { referenceModel } from "../state/models.mjs";
import { atChosenSpeed, fetchOptimum, knownOptimum, nearestOptimum } from "../state/optima.mjs";
import { originOf } from "../state/origin.mjs";
import { isDragging, refresh, update } from "../state/store.mjs";
import { dismiss, noticeButton, notify } from "../ui/notices.mjs";

const FIRST_PAUSE_MS = 2000;
const LONGEST_PAUSE_MS = 15_000;

/** @type {?{key: string, controller: AbortController, failed: boolean}} */
let request = null;

/** @returns {boolean} whether the request for the present model and delay has failed */
export function seekingFailed() {
  return Boolean(request?.failed);
}

/** Let the next drawing ask again. */
export function retrySeeking() {
  if (!seekingFailed()) return;
  request.controller.abort();
  request = null;
}

/**
 * The server may come back, and then the message must go.
 * @param {string} model
 * @param {number} tau
 * @param {{controller: AbortController, failed: boolean}} failed the request
 */
async function askUntilAnswered(model, tau, failed) {
  const { signal } = failed.controller;
  for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
    await new Promise((resolve) => setTimeout(resolve, pause));
    if (signal.aborted) return;
    const error = await fetchOptimum(model, tau, signal).catch((fault) => fault);
    if (!error) refresh();
    if (!error?.cause?.retryAfter) return;
  }
}

/** @param {import("../state/store.mjs").State} state */
export function seek(state) {
  const isCompared = config.liveViews.includes(state.view) && !state.seeking;
  const model = isCompared ? referenceModel(state) : state.model;
  const known = knownOptimum(model, state.tau);
  const key = `${model} ${state.tau}`;
  if (request?.key !== key || known) {
    dismiss("optimum");
    request?.controller.abort();
    request = null;
  }
  if (known && state.seeking) {
    const start = state.seeking === "all" ? known.start : state.start;
    const { rates } = atChosenSpeed(known, state);
    // This completes the jump, and is no edit.
    const previous = state.previous && { ...state.previous };
    update({ rates, start, origin: originOf("page", rates), previous, seeking: false });
  }
  if (known || request || isDragging()) return;

  const mine = (request = { key, controller: new AbortController(), failed: false });
  fetchOptimum(model, state.tau, mine.controller.signal)
    .catch((error) => {
      if (mine.controller.signal.aborted) return;
      mine.failed = true;
      const { tau } = nearestOptimum(model, state.tau);
      notify(
        `No optimum for τ = ${state.tau}. ${messageOf(error)} The stops of the τ slider still work.`,
        "optimum",
        noticeButton(`Use the nearest stop, τ = ${tau}`, () => setTau(tau)),
      );
      if (!singleFile && error.cause?.retryAfter) askUntilAnswered(model, state.tau, mine);
    })
    .finally(refresh);
}
