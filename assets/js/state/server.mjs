// Requests to the server.
import { baseUrl } from "../config.mjs";

/**
 * @param {string} path
 * @param {string | ArrayBuffer} body
 * @param {AbortSignal} [signal]
 * @returns {Promise<object>} the answer. It rejects with a message that is fit to show, and with
 *   the cause "refused" if asking again cannot help.
 */
export async function post(path, body, signal) {
  const response = await fetch(new URL(path, baseUrl), {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body,
    signal,
  }).catch(() => null);
  const answer = await response?.json().catch(() => null);
  if (response?.ok && answer) return answer;
  const fault = response ? `answered with status ${response.status}` : "cannot be reached";
  const cause = response?.status === 400 ? "refused" : "unavailable";
  throw new Error(answer?.error ?? `This needs the server, which ${fault}.`, { cause });
}

/**
 * @param {object} problem the model, τ and any constraints
 * @param {AbortSignal} [signal]
 * @returns {Promise<object>} the optimum
 */
export function solve(problem, signal) {
  return post("api/v1/optimize", JSON.stringify(problem), signal);
}
