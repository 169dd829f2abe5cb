// Best known circuits: from the shipped hulls, or from the server for a delay between their points.
import { config, rateNames, singleFile } from "../config.mjs";
import { nearestIndex } from "../format/numbers.mjs";
import { withFastestRate } from "./ceiling.mjs";
import { read } from "./reading.mjs";
import { solve } from "./server.mjs";

/** @typedef {import("./store.mjs").Circuit & {bits: number}} Optimum */

const solved = new Map(
  singleFile?.optima.map((answer) => [`${answer.model} ${answer.tau}`, fromAnswer(answer)]),
);
/** @type {WeakMap<number[], number[]>} by an optimum's rates, the same at the latest ceiling */
const scaledRates = new WeakMap();

/**
 * @param {string} model
 * @param {number} index
 * @returns {Optimum} the point of the shipped hull
 */
export function hullPoint(model, index) {
  const { bits, rates, p0 } = config.models[model].hull;
  const [tau, start] = [config.tauGrid[index], p0?.[index] ?? "stationary"];
  return { model, tau, rates: rates[index], start, bits: bits[index] };
}

/**
 * @param {string} model
 * @param {number} tau
 * @returns {Optimum} the point of the shipped hull whose delay is nearest
 */
export function nearestOptimum(model, tau) {
  return hullPoint(model, nearestIndex(config.tauGrid, tau));
}

/**
 * @param {string} model
 * @param {number} tau
 * @returns {Optimum | undefined} the optimum at exactly this delay, if the page has it
 */
export function knownOptimum(model, tau) {
  const nearest = nearestOptimum(model, tau);
  return nearest.tau === tau ? nearest : solved.get(`${model} ${tau}`);
}

/**
 * The same optimum and ceiling give the same array of rates, by which others remember their work.
 * @template {import("./store.mjs").Circuit} C
 * @param {C} optimum
 * @param {number} ceiling
 * @returns {C} the optimum with that as its fastest rate
 */
export function atCeiling(optimum, ceiling) {
  if (Math.max(...optimum.rates) === ceiling) return optimum;
  if (Math.max(...(scaledRates.get(optimum.rates) ?? [])) !== ceiling) {
    scaledRates.set(optimum.rates, withFastestRate(optimum.rates, ceiling));
  }
  return { ...optimum, rates: scaledRates.get(optimum.rates) };
}

/**
 * @param {import("./store.mjs").Circuit} circuit with a λ
 * @param {number} time
 * @returns {number} the fastest rate with which it is read at that plain time
 */
export function fastestRateToReadAt(circuit, time) {
  return (Math.max(...circuit.rates) * read(circuit).t) / time;
}

/**
 * @template {import("./store.mjs").Circuit} C
 * @param {C} optimum
 * @param {Pick<import("./store.mjs").State, "ceiling" | "read_at">} settings
 * @returns {C} the optimum at the ceiling, or slower if it is then read at the typed time
 */
export function atChosenSpeed(optimum, { ceiling, read_at: time }) {
  const wanted = time === null ? ceiling : fastestRateToReadAt(optimum, time);
  return atCeiling(optimum, Math.min(wanted, ceiling));
}

/**
 * @param {object} answer an optimum as the server sends it
 * @returns {Optimum} the same as the page holds it
 */
export function fromAnswer({ model, tau, rates, p0, bits }) {
  return {
    model,
    tau,
    rates: rateNames.map((name) => rates[name]),
    start: p0 ?? "stationary",
    bits,
  };
}

/**
 * @param {string} model
 * @param {number} tau
 * @param {AbortSignal} signal
 * @returns {Promise<void>} settled once `knownOptimum` has it
 */
export async function fetchOptimum(model, tau, signal) {
  solved.set(`${model} ${tau}`, fromAnswer(await solve({ model, tau }, signal)));
}
