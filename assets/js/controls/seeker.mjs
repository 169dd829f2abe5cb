// Asks the server for the one optimum that the page lacks, if there is one.
import { config } from "../config.mjs";
import { messageOf } from "../format/faults.mjs";
import { referenceModel } from "../state/models.mjs";
import { atCeiling, fetchOptimum, knownOptimum, nearestOptimum } from "../state/optima.mjs";
import { isDragging, refresh, update } from "../state/store.mjs";
import { dismiss, noticeButton, notify } from "../ui/notices.mjs";

/** @type {?{key: string, controller: AbortController, failed: boolean}} */
let request = null;

/** @returns {boolean} whether the request for the present model and delay has failed */
export function seekingFailed() {
  return Boolean(request?.failed);
}

/** Let the next drawing ask again. */
export function retrySeeking() {
  if (seekingFailed()) request = null;
}

/** @param {import("../state/store.mjs").State} state */
export function seek(state) {
  const isCompared = config.liveViews.includes(state.view) && !state.seeking;
  const model = isCompared ? referenceModel(state) : state.model;
  const known = knownOptimum(model, state.tau);
  const key = `${model} ${state.tau}`;
  if (request?.key !== key) {
    dismiss("optimum");
    request?.controller.abort();
    request = null;
  }
  if (known && state.seeking) {
    const start = state.seeking === "all" ? known.start : state.start;
    const { rates } = atCeiling(known, Math.max(...state.rates));
    update({ rates, start, seeking: false });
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
        noticeButton(`Use the nearest stop, τ = ${tau}`, () => update({ tau })),
      );
    })
    .finally(refresh);
}
