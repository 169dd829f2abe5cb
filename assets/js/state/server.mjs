// Requests to the server.
import { baseUrl } from "../config.mjs";

/**
 * @param {object} problem the model, τ and any constraints
 * @param {AbortSignal} [signal]
 * @returns {Promise<object>} the optimum. It rejects with a message that is fit to show, and with
 *   the cause "refused" if asking again cannot help.
 */
export async function solve(problem, signal) {
  const response = await fetch(new URL("api/v1/optimize", baseUrl), {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(problem),
    signal,
  }).catch(() => null);
  const answer = await response?.json().catch(() => null);
  signal?.throwIfAborted();
  if (response?.ok && answer) return answer;
  const cause = response?.status === 400 ? "refused" : "unavailable";
  throw new Error(answer?.error ?? "The server cannot be reached.", { cause });
}
