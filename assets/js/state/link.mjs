// The state as a link, and back. docs/dashboard.md has the format.
import { config, rateNames } from "../config.mjs";
import { messageOf } from "../format/faults.mjs";
import { optimumChanges } from "./actions.mjs";
import { impliedCeiling, leastCeiling, withFastestRate } from "./ceiling.mjs";
import { parseChoice, parseDistribution, parseNumber, parseRate, quoted } from "./fields.mjs";
import { OPTIONS } from "./link-options.mjs";
import { linkEntries, looksCutShort, splitAtAppendedLesson } from "./link-repair.mjs";
import { modelNames, modelThatFits } from "./models.mjs";
import { originOf } from "./origin.mjs";
import { NO_UPPER_BOUND, endsAtOne, hasBoundAtOne, isOnPapersScale } from "./ranges.mjs";
import { DEFAULTS } from "./store.mjs";

const PARSERS = new Map([
  ["model", (key, text) => parseChoice(key, text, modelNames)],
  ["tau", (key, text) => parseNumber(key, text, config.tauRange)],
  ["p0", parseStart],
  ["max_rate", (key, text) => parseRate(key, text, config.maxRateRange)],
  ...rateNames.map((name) => [name, parseRate]),
  ...Object.entries(OPTIONS).map(([key, codec]) => [key, codec.parse]),
]);

/**
 * @param {string} key
 * @param {string} text
 * @returns {string | number[]} a start
 */
function parseStart(key, text) {
  const word = text.trim().toLowerCase();
  return config.startKinds.includes(word) ? word : parseDistribution(key, text);
}

/**
 * @param {Map<string, never>} given the values of the link
 * @param {string[]} problems
 * @returns {Partial<import("./store.mjs").State>} the circuit that they describe
 */
function circuitOf(given, problems) {
  const tau = given.get("tau") ?? DEFAULTS.tau;
  const start = given.get("p0") ?? "stationary";
  const maxRate = given.get("max_rate");
  if (rateNames.some((name) => given.has(name))) {
    const rates = rateNames.map((name) => given.get(name) ?? 0);
    const asked = given.get("model") ?? (start === "stationary" ? "C" : "C~");
    const model = modelThatFits(asked, rates);
    if (model !== asked) {
      problems.push(
        `model ${asked} does not allow these rates, so they are shown in model ${model}.`,
      );
    }
    if (maxRate < Math.max(...rates)) {
      problems.push("max_rate is left out, since the link has a faster rate.");
    }
    return { model, tau, rates, start, origin: originOf("link", rates) };
  }
  if (!given.has("model") && !given.get("follow")) {
    const preset = config.stories[given.get("story")]?.preset ?? DEFAULTS;
    return {
      model: preset.model,
      rates: maxRate ? withFastestRate(preset.rates, maxRate) : preset.rates,
      origin: originOf("page", preset.rates),
      tau: given.get("tau") ?? preset.tau,
      start: given.get("p0") ?? preset.start,
    };
  }
  const speed = { ceiling: maxRate ?? 1, read_at: given.get("read_at") ?? null };
  const optimum = optimumChanges(given.get("model") ?? DEFAULTS.model, tau, speed);
  return given.has("p0") ? { ...optimum, start, seeking: optimum.seeking && "rates" } : optimum;
}

/**
 * @param {string} key of a link
 * @param {string} text
 * @returns {unknown} its value; it throws an error that names the key
 */
export function parseLinkValue(key, text) {
  return PARSERS.get(key)(key, text);
}

/**
 * @param {string} key
 * @param {string[]} spellings of its value
 * @returns {unknown} the first of them that can be read; if none can, the error is the first one's
 */
function parseAny(key, spellings) {
  const errors = [];
  for (const text of spellings) {
    try {
      return parseLinkValue(key, text);
    } catch (error) {
      errors.push(error);
    }
  }
  throw errors[0];
}

/**
 * @param {string} key whose value could not be read
 * @param {import("./store.mjs").State} state
 * @returns {string} what the page shows in its place
 */
export function describeStandIn(key, state) {
  const rate = state.rates[rateNames.indexOf(key)];
  const value = rate ?? { model: state.model, tau: state.tau, p0: state.start }[key];
  return value === undefined ? "It is left out." : `The page shows ${key} = ${value} instead.`;
}

/**
 * @typedef {object} Link
 * @property {import("./store.mjs").State} state
 * @property {string[]} problems all but the unreadable values
 * @property {Set<string>} keys those that were read
 * @property {Map<string, string>} unreadable the keys whose values were not, each with the cause
 */

/**
 * A faulty entry is reported and left out; the rest is kept.
 * @param {string} query
 * @returns {Link} what the link holds
 */
export function readLink(query) {
  const [address, appended] = splitAtAppendedLesson(query);
  if (!appended) return readSingleLink(query);
  // The lesson takes the page, and leaves what suits the screen.
  const [{ state: before }, link] = [readLink(address), readLink(appended)];
  for (const key of ["theme", "present", "embed"]) {
    if (!link.keys.has(key)) link.state[key] = before[key];
  }
  link.state.beforeLesson = before.lesson ? before.beforeLesson : writeLink(before);
  return link;
}

/**
 * @param {string} query
 * @returns {Link} what the link holds
 */
function readSingleLink(query) {
  const [given, unreadable, problems] = [new Map(), new Map(), []];
  for (const { key: spelled, spellings } of linkEntries(query)) {
    const key = spelled.trim().toLowerCase();
    if (!PARSERS.has(key)) problems.push(`${quoted(spelled)} is not a known field.`);
    else if (given.has(key)) problems.push(`${key} is given twice; the first is used.`);
    else {
      try {
        given.set(key, parseAny(key, spellings));
      } catch (error) {
        unreadable.set(key, messageOf(error));
      }
    }
  }
  if (looksCutShort(query)) problems.push("It ends in “…”, so it may have been cut short.");
  const options = Object.fromEntries([...given].filter(([key]) => key in OPTIONS));
  const state = { ...DEFAULTS, ...options, ...circuitOf(given, problems) };
  state.ceiling = Math.max(given.get("max_rate") ?? impliedCeiling(state), leastCeiling(state));
  if (isOnPapersScale(state) && !given.has("max_rate")) {
    const stored = ([name, ends]) => [name, endsAtOne(ends) ? [ends[0], NO_UPPER_BOUND] : ends];
    state.bounds = Object.fromEntries(Object.entries(state.bounds).map(stored));
  }
  return { state, problems, keys: new Set(given.keys()), unreadable };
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
  const isImplied = state.seeking
    ? state.ceiling === 1 && state.read_at === null
    : state.ceiling === impliedCeiling(state);
  if (!isImplied || (isOnPapersScale(state) && hasBoundAtOne(state))) {
    entries.push(["max_rate", state.ceiling]);
  }
  if (state.seeking === "rates" || (!state.seeking && state.start !== "stationary")) {
    entries.push(["p0", state.start]);
  }
  for (const [key, { write }] of Object.entries(OPTIONS)) {
    const text = write(state[key], state);
    if (text !== write(DEFAULTS[key], DEFAULTS)) entries.push([key, text]);
  }
  const readable = (value) => encodeURIComponent(value).replace(/%2C|%3A/g, decodeURIComponent);
  return `?${entries.map(([key, value]) => `${key}=${readable(value)}`).join("&")}`;
}
