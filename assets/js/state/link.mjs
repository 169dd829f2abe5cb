// The state as a link, and back. docs/dashboard.md has the format.
import { config, rateNames } from "../config.mjs";
import { optimumChanges } from "./actions.mjs";
import { parseChoice, parseDistribution, parseNumber, quoted } from "./fields.mjs";
import { OPTIONS } from "./link-options.mjs";
import { modelNames, modelThatFits } from "./models.mjs";
import { DEFAULTS } from "./store.mjs";

const PARSERS = new Map([
  ["model", (key, text) => parseChoice(key, text, modelNames)],
  ["tau", (key, text) => parseNumber(key, text, config.tauRange)],
  ["p0", parseStart],
  ...rateNames.map((name) => [name, (key, text) => parseNumber(key, text, config.rateRange)]),
  ...Object.entries(OPTIONS).map(([key, codec]) => [key, codec.parse]),
]);

/**
 * @param {string} key
 * @param {string} text
 * @returns {string | number[]} a start
 */
function parseStart(key, text) {
  const word = text.trim().toLowerCase();
  return ["stationary", "best"].includes(word) ? word : parseDistribution(key, text);
}

/**
 * @param {Map<string, never>} given the values of the link
 * @param {string[]} problems
 * @returns {Partial<import("./store.mjs").State>} the circuit that they describe
 */
function circuitOf(given, problems) {
  const tau = given.get("tau") ?? DEFAULTS.tau;
  const start = given.get("p0") ?? "stationary";
  if (rateNames.some((name) => given.has(name))) {
    const rates = rateNames.map((name) => given.get(name) ?? 0);
    const asked = given.get("model") ?? (start === "stationary" ? "C" : "C~");
    const model = modelThatFits(asked, rates);
    if (model !== asked) {
      problems.push(
        `model ${asked} does not allow these rates, so they are shown in model ${model}.`,
      );
    }
    return { model, tau, rates, start };
  }
  if (!given.has("model") && !given.get("follow")) {
    const preset = config.stories[given.get("story")]?.preset ?? DEFAULTS;
    const { model, rates } = preset;
    return {
      model,
      rates,
      tau: given.get("tau") ?? preset.tau,
      start: given.get("p0") ?? preset.start,
    };
  }
  const optimum = optimumChanges(given.get("model") ?? DEFAULTS.model, tau);
  return given.has("p0") ? { ...optimum, start, seeking: optimum.seeking && "rates" } : optimum;
}

/**
 * A faulty entry is reported and left out; the rest is kept.
 * @param {string} query
 * @returns {{state: import("./store.mjs").State, problems: string[], keys: Set<string>}} what the link holds
 */
export function readLink(query) {
  const [given, problems] = [new Map(), []];
  for (const [spelled, text] of new URLSearchParams(query)) {
    const key = spelled.trim().toLowerCase();
    try {
      if (!PARSERS.has(key)) throw new Error(`${quoted(spelled)} is not a known field.`);
      if (given.has(key)) throw new Error(`${key} is given twice; the first is used.`);
      given.set(key, PARSERS.get(key)(key, text));
    } catch (error) {
      problems.push(error.message);
    }
  }
  const options = Object.fromEntries([...given].filter(([key]) => key in OPTIONS));
  return {
    state: { ...DEFAULTS, ...options, ...circuitOf(given, problems) },
    problems,
    keys: new Set(given.keys()),
  };
}

/**
 * @param {import("./store.mjs").State} state
 * @returns {string} the query that restores it exactly
 */
export function writeLink(state) {
  const entries = [
    ["model", state.model],
    ["tau", state.tau],
  ];
  if (!state.seeking) {
    const rates = rateNames.map((name, index) => [name, state.rates[index]]);
    const present = rates.filter(([, rate]) => rate > 0);
    entries.push(...(present.length ? present : [rates[0]]));
  }
  if (state.seeking === "rates" || (!state.seeking && state.start !== "stationary")) {
    entries.push(["p0", state.start]);
  }
  for (const [key, { write }] of Object.entries(OPTIONS)) {
    if (write(state[key]) !== write(DEFAULTS[key])) entries.push([key, write(state[key])]);
  }
  const readable = (value) => encodeURIComponent(value).replace(/%2C|%3A/g, decodeURIComponent);
  return `?${entries.map(([key, value]) => `${key}=${readable(value)}`).join("&")}`;
}
