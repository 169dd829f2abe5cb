// The circuit as Dash's callbacks get it, and as they write it. docs/extending.md has the format.
import { config, rateNames } from "../config.mjs";
import { modelChanges, optimumChanges } from "./actions.mjs";
import { quoted } from "./fields.mjs";
import { parseLinkValue } from "./link.mjs";
import { modelThatFits } from "./models.mjs";
import { afterEdit } from "./origin.mjs";
import { read } from "./reading.mjs";
import { convertInRange, convertedSurroundings } from "./unit-change.mjs";
import { NO_UNIT } from "./units.mjs";

/** @typedef {import("./store.mjs").State} State */
/** @typedef {Record<string, unknown>} Written */

const SAME_TIME = 1e-6;

/**
 * @param {State} state
 * @returns {Written} its circuit, in the names of the library's arguments
 */
export function publishedCircuit(state) {
  const { model, tau, unit, rates, start } = state;
  return {
    model,
    tau,
    unit,
    rates: Object.fromEntries(rates.map((rate, at) => [rateNames[at], rate])),
    start: Array.isArray(start) ? "custom" : start,
    p0: read(state).start,
  };
}

/**
 * @param {unknown} value
 * @returns {value is Written} whether it was a dict in Python
 */
function isDictionary(value) {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/**
 * @template Value
 * @param {string} key of a link
 * @param {unknown} value
 * @returns {Value} the value, checked as that of a link is
 */
function parse(key, value) {
  const isText = typeof value === "string";
  return /** @type {Value} */ (parseLinkValue(key, isText ? value : JSON.stringify(value)));
}

/**
 * @param {unknown} written some rates by name, or all eight in order
 * @param {number[]} present
 * @returns {number[]} all eight
 */
function ratesFrom(written, present) {
  if (Array.isArray(written) && written.length === present.length) {
    return written.map((rate, at) => parse(rateNames[at], rate));
  }
  if (!isDictionary(written)) {
    throw new Error("rates must be a dict of rates by name, or a list of all eight.");
  }
  const unknown = Object.keys(written).find((name) => !rateNames.includes(name));
  if (unknown !== undefined) {
    throw new Error(`${quoted(unknown)} is not a rate; use ${rateNames.join(", ")}.`);
  }
  return present.map((rate, at) => {
    const name = rateNames[at];
    return name in written ? parse(name, written[name]) : rate;
  });
}

/**
 * A whole circuit that is written back has both `start` and `p0`. Then `start` counts, unless `p0`
 * is the one thing in it that has changed.
 * @param {Written} written
 * @param {State} state
 * @returns {State["start"] | undefined} the start, if one is written
 */
function startFrom(written, state) {
  const present = publishedCircuit(state);
  const changed = Object.keys(written).filter(
    (key) => JSON.stringify(written[key]) !== JSON.stringify(present[key]),
  );
  const p0 = "p0" in written ? parse("p0", written.p0 ?? "stationary") : undefined;
  if (!("start" in written) || String(changed) === "p0") return p0;
  const kinds = [...config.startKinds, "custom"];
  if (!kinds.includes(written.start)) {
    throw new Error(`start must be one of ${kinds.join(", ")}, not ${quoted(`${written.start}`)}.`);
  }
  if (written.start !== "custom") return /** @type {State["start"]} */ (written.start);
  const custom = Array.isArray(p0) ? p0 : read(state).start;
  if (!custom) throw new Error("A custom start needs p0, since none is in force.");
  return custom;
}

/**
 * @param {unknown} written
 * @param {State} state
 * @returns {Partial<State>} the same circuit in the unit that is written
 */
function unitChanges(written, state) {
  const unit = parse("unit", written ?? NO_UNIT);
  if (state.lesson && unit !== NO_UNIT) throw new Error("Time has no unit in a lesson.");
  const rates = state.rates.map((rate) => convertInRange(rate, state.unit, unit));
  return { ...convertedSurroundings(state, unit), rates };
}

/**
 * Each key does what its control does. It throws if any value is wrong.
 * @param {unknown} written to the store `set-circuit`
 * @param {State} state
 * @returns {{changed: State, remark: string}} the new state, and where it differs from the wish
 */
export function withWrittenCircuit(written, state) {
  const keys = Object.keys(publishedCircuit(state));
  if (!isDictionary(written)) throw new Error(`It must be a dict with any of ${keys.join(", ")}.`);
  const unknown = Object.keys(written).find((key) => !keys.includes(key));
  if (unknown !== undefined) {
    throw new Error(`${quoted(unknown)} is not a known field; use ${keys.join(", ")}.`);
  }
  const [start, hasRates] = [startFrom(written, state), "rates" in written];
  const changed = { ...state, ...("unit" in written && unitChanges(written.unit, state)) };
  const asked = "model" in written ? parse("model", written.model) : state.model;
  if ("tau" in written) changed.tau = parse("tau", written.tau);
  if (changed.tau !== state.tau) changed.read_at = null;
  if (hasRates) {
    changed.rates = ratesFrom(written.rates, changed.rates);
    changed.model = modelThatFits(asked, changed.rates);
  } else if (asked !== state.model) Object.assign(changed, modelChanges(asked, changed));
  changed.start = start ?? changed.start;
  // A typed time stays if the new τ is the one that keeps it.
  if (state.read_at && Math.abs((read(changed).t ?? 0) / state.read_at - 1) < SAME_TIME) {
    changed.read_at = state.read_at;
  }
  const isByHand =
    (hasRates && String(changed.rates) !== String(state.rates)) ||
    (start !== undefined && String(start) !== String(state.start));
  if (isByHand) {
    const edited = [...state.rates.keys()].filter((at) => changed.rates[at] !== state.rates[at]);
    const origin = afterEdit(state.origin, edited);
    Object.assign(changed, { origin, follow: false, seeking: false });
  } else if (asked !== state.model || changed.tau !== state.tau) {
    const optimum = optimumChanges(asked, changed.tau, changed);
    Object.assign(changed, state.follow && !hasRates ? optimum : { follow: false, seeking: false });
  }
  const remark = `Model ${asked} does not allow these rates, so they are shown in model ${changed.model}.`;
  return { changed, remark: changed.model === asked ? "" : remark };
}
