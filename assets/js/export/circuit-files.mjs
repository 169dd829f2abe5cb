// Circuit files and SBML. The server reads and writes them, so that each format is coded once.
import { rateNames } from "../config.mjs";
import { modelThatFits } from "../state/models.mjs";
import { fromAnswer } from "../state/optima.mjs";
import { post } from "../state/server.mjs";
import { NO_UNIT } from "../state/units.mjs";
import { download } from "./download.mjs";

const KINDS = {
  circuit: { extension: "json", type: "application/json" },
  sbml: { extension: "xml", type: "application/sbml+xml" },
};

/**
 * @param {string} route
 * @param {ArrayBuffer | string} body
 * @returns {Promise<object>} the answer; rejects with an error whose message is fit to show
 */
function ask(route, body) {
  return post(`_files/${route}`, body);
}

/**
 * @param {File} file
 * @returns {Promise<import("../state/store.mjs").Circuit & {unit: string}>} the circuit in it
 */
export async function readCircuit(file) {
  const bytes = await file.arrayBuffer().catch(() => null);
  if (!bytes) throw new Error("The browser cannot read it; it may be a folder.");
  const saved = await ask("read", bytes);
  return { ...fromAnswer(saved), unit: saved.unit ?? NO_UNIT };
}

/**
 * @param {import("../state/store.mjs").Circuit} circuit
 * @param {string} unit
 * @param {"circuit" | "sbml"} kind
 */
export async function downloadCircuit({ model, tau, rates, start }, unit, kind) {
  const saved = {
    model: modelThatFits(model, rates),
    tau,
    unit,
    rates: Object.fromEntries(rateNames.map((name, at) => [name, rates[at]])),
    p0: start,
  };
  const { text } = await ask(kind, JSON.stringify(saved));
  const { extension, type } = KINDS[kind];
  const stem = `infodyn-${saved.model.replace("~", "-free")}-tau-${Number(tau.toPrecision(4))}`;
  download(`${stem}.${extension}`, text, type);
}
