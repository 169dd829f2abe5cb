// Circuit files and SBML. The server reads and writes them, so that each format is coded once.
import { baseUrl, rateNames } from "../config.mjs";
import { modelThatFits } from "../state/models.mjs";
import { fromAnswer } from "../state/optima.mjs";
import { download } from "./download.mjs";

const PATIENCE_MS = 30_000;
const KINDS = {
  circuit: { extension: "json", type: "application/json" },
  sbml: { extension: "xml", type: "application/sbml+xml" },
};

/**
 * @param {string} route
 * @param {ArrayBuffer | string} body
 * @returns {Promise<object>} the answer; rejects with an error whose message is fit to show
 */
async function post(route, body) {
  const request = { method: "POST", body, signal: AbortSignal.timeout(PATIENCE_MS) };
  const response = await fetch(new URL(`_files/${route}`, baseUrl), request).catch(() => null);
  const answer = await response?.json().catch(() => null);
  if (response?.ok && answer) return answer;
  const fault = response ? `answered with status ${response.status}` : "cannot be reached";
  throw new Error(answer?.error ?? `Files need the server, which ${fault}.`);
}

/**
 * @param {File} file
 * @returns {Promise<import("../state/store.mjs").Circuit>} the circuit in it
 */
export async function readCircuit(file) {
  const bytes = await file.arrayBuffer().catch(() => null);
  if (!bytes) throw new Error("The browser cannot read it; it may be a folder.");
  return fromAnswer(await post("read", bytes));
}

/**
 * @param {import("../state/store.mjs").Circuit} circuit
 * @param {"circuit" | "sbml"} kind
 */
export async function downloadCircuit({ model, tau, rates, start }, kind) {
  const saved = {
    model: modelThatFits(model, rates),
    tau,
    rates: Object.fromEntries(rateNames.map((name, at) => [name, rates[at]])),
    p0: start,
  };
  const { text } = await post(kind, JSON.stringify(saved));
  const { extension, type } = KINDS[kind];
  const stem = `infodyn-${saved.model.replace("~", "-free")}-tau-${Number(tau.toPrecision(4))}`;
  download(`${stem}.${extension}`, text, type);
}
