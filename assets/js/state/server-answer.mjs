// Reading an answer, which may tell of its job's progress first (infodyn/server/clients.py).

/** @typedef {{place?: number, stage?: string, done?: number}} Progress */
/** @typedef {{error?: unknown, place?: number}} Answer a result, or a refusal with these keys */
/** @typedef {{status: number, retry_after: number, answer: ?Answer}} Outcome */

export const WITH_PROGRESS = "application/x-ndjson";

/**
 * @param {Response} response
 * @param {(progress: Progress) => void} [onProgress]
 * @returns {Promise<Outcome>} its answer is null if it is not JSON. It rejects if the lines end early.
 */
export async function outcomeOf(response, onProgress) {
  const { status, headers, body } = response;
  if (!body || !headers.get("Content-Type")?.startsWith(WITH_PROGRESS)) {
    const answer = await response.json().catch(() => null);
    return { status, retry_after: Number(headers.get("Retry-After")), answer };
  }
  const [reader, decoder] = [body.getReader(), new TextDecoder()];
  let unfinished = "";
  let outcome = null;
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    const lines = (unfinished + decoder.decode(piece.value, { stream: true })).split("\n");
    unfinished = lines.pop() ?? "";
    for (const line of lines.map((text) => JSON.parse(text))) {
      if ("status" in line) outcome = line;
      else onProgress?.(line);
    }
  }
  if (!outcome) throw new Error("The answer was cut off.");
  return outcome;
}
