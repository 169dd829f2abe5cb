// Requests to the server.
import { addressWithoutPassword, config, singleFile } from "../config.mjs";
import { messageOf } from "../format/faults.mjs";
import { outcomeOf, WITH_PROGRESS } from "./server-answer.mjs";
import { refresh } from "./store.mjs";

/** @typedef {import("./server-answer.mjs").Progress} Progress */

const [OK, BUSY] = [200, 429];
// A worker that has died is replaced within a moment.
const RETRIES_AFTER_A_FAULT = 2;
// Longer than the server lets a request wait and search by default.
const PATIENCE_MS = 120_000;

// An upload gets the time that it takes on a link this slow.
const SLOWEST_BYTES_A_MS = 25;

let waitingForTurn = 0;

/** @returns {boolean} whether a problem was turned away, and is being asked again */
export function serverIsBusy() {
  return waitingForTurn > 0;
}

/** @returns {string} the end of "This needs the server, which …" */
function whyUnreachable() {
  return window.origin === "null"
    ? "cannot be reached from a frame whose sandbox lacks allow-same-origin"
    : "cannot be reached";
}

/**
 * @param {unknown} body
 * @returns {number} the size of the files in it
 */
function uploadedBytes(body) {
  const parts = body instanceof FormData ? [...body.values()] : [];
  return parts.reduce((sum, part) => sum + (part.size ?? 0), 0);
}

/**
 * @param {string} path
 * @param {string | ArrayBuffer | FormData} body
 * @param {AbortSignal} [signal]
 * @param {(progress: Progress) => void} [onProgress]
 * @returns {Promise<Partial<import("./server-answer.mjs").Outcome>>} as much as arrived in time
 */
async function exchange(path, body, signal, onProgress) {
  const url = addressWithoutPassword(path);
  // AbortSignal.any would do this, but needs Safari 17.4.
  const request = new AbortController();
  const abort = () => request.abort();
  const timer = setTimeout(abort, PATIENCE_MS + uploadedBytes(body) / SLOWEST_BYTES_A_MS);
  signal?.addEventListener("abort", abort);
  if (signal?.aborted) abort();
  try {
    const headers = onProgress ? { Accept: WITH_PROGRESS } : {};
    const asking = fetch(url, { method: "POST", body, headers, signal: request.signal });
    return await asking.then((response) => outcomeOf(response, onProgress)).catch(() => ({}));
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", abort);
  }
}

/**
 * @param {string} path
 * @param {string | ArrayBuffer | FormData} body
 * @param {AbortSignal} [signal]
 * @param {(progress: Progress) => void} [onProgress]
 * @returns {Promise<object>} the answer. It rejects with a message that is fit to show; the error's
 *   cause has the HTTP `status`, and `retryAfter` in seconds if asking again may help.
 */
export async function post(path, body, signal, onProgress) {
  if (singleFile) throw new Error(config.needsPython, { cause: {} });
  const outcome = await exchange(path, body, signal, onProgress).catch((error) => {
    throw new Error(messageOf(error), { cause: {} });
  });
  const { status, answer } = outcome;
  if (status === OK && answer) return answer;
  if (answer?.place) onProgress?.({ place: answer.place });
  const fault = status ? `answered with status ${status}` : whyUnreachable();
  const cause = { status, retryAfter: answer ? outcome.retry_after : 1 };
  // A proxy's own error may be JSON of another shape.
  const isExplained = typeof answer?.error === "string";
  throw new Error(isExplained ? answer.error : `This needs the server, which ${fault}.`, { cause });
}

/**
 * @param {object} problem the model, τ and any constraints
 * @param {AbortSignal} signal
 * @returns {Promise<object>} the optimum
 */
export function solve(problem, signal) {
  return postInTurn("api/v1/optimize", problem, signal);
}

/**
 * Asks again for as long as the server is busy, which keeps the request's place in line.
 * @param {string} path
 * @param {object} question a form, or else what is sent as JSON
 * @param {AbortSignal} signal
 * @param {(progress: Progress) => void} [onProgress]
 * @returns {Promise<object>} the answer
 */
export async function postInTurn(path, question, signal, onProgress) {
  const body = question instanceof FormData ? question : JSON.stringify(question);
  let [faults, turnedAway] = [0, 0];
  try {
    for (;;) {
      try {
        return await post(path, body, signal, onProgress);
      } catch (error) {
        const { status, retryAfter } = error.cause;
        if (status !== BUSY) faults += 1;
        if (signal.aborted || !retryAfter || faults > RETRIES_AFTER_A_FAULT) throw error;
        if (status === BUSY && !turnedAway++) waitingForTurn += 1;
        refresh();
        // Spread out, so that a class does not come back all at once.
        await new Promise((done) => setTimeout(done, 1000 * retryAfter * (1 + Math.random() / 2)));
      }
    }
  } finally {
    if (turnedAway) waitingForTurn -= 1;
  }
}
