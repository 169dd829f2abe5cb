// Circuit files and SBML. The server reads and writes them, so that each format is coded once.
import { config, rateNames } from "../config.mjs";
import { impliedCeiling } from "../state/ceiling.mjs";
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
 * @returns {Promise<import("../state/outside-circuit.mjs").OutsideCircuit>} the circuit in it
 */
export async function readCircuit(file) {
  const bytes = await file.arrayBuffer().catch(() => null);
  if (!bytes) throw new Error("The browser cannot read it; it may be a folder.");
  const saved = await ask("read", bytes);
  const { unit = NO_UNIT, max_rate: ceiling, story = "", names = null, read_at = null } = saved;
  if (story && !Object.hasOwn(config.stories, story)) {
    throw new Error(`story must be one of ${Object.keys(config.stories).join(", ")}.`);
  }
  return { ...fromAnswer(saved), unit, ceiling, story, names, read_at };
}

/**
 * @param {import("../state/store.mjs").Circuit & Partial<import("../state/store.mjs").Options>} circuit
 * @param {string} unit
 * @param {"circuit" | "sbml"} kind
 */
export async function downloadCircuit(circuit, unit, kind) {
  const { model, tau, rates, start, ceiling, story, names, read_at } = circuit;
  const saved = {
    model: modelThatFits(model, rates),
    tau,
    unit,
    rates: Object.fromEntries(rateNames.map((name, at) => [name, rates[at]])),
    p0: start,
    ...(ceiling !== impliedCeiling({ rates, unit }) && { max_rate: ceiling }),
    ...(read_at && { read_at }),
    ...(story && { story }),
    ...(names && { names }),
  };
  const { text } = await ask(kind, JSON.stringify(saved));
  const { extension, type } = KINDS[kind];
  const stem = `infodyn-${saved.model.replace("~", "-free")}-tau-${Number(tau.toPrecision(4))}`;
  download(`${stem}.${extension}`, text, type);
}
