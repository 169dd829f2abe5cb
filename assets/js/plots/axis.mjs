// Axis ranges that keep still under a drag.
import { config } from "../config.mjs";
import { roundUp } from "../format/numbers.mjs";
import { isDragging } from "../state/store.mjs";

// On a linear scale, little is left to see beyond this delay.
const SHORT_DELAY_AXIS = 5;
const RELAXATIONS_SHOWN = 2.5;

/**
 * @param {import("../state/store.mjs").State} state
 * @param {number} [shortEnd] where it ends while that shows all that matters
 * @returns {number} where an axis of τ should end
 */
export function delayAxisEnd({ scale, tau }, shortEnd = SHORT_DELAY_AXIS) {
  return scale === "log" || tau > shortEnd ? config.tauRange[1] : shortEnd;
}

/**
 * While a slider is held, the end of the axis stays where it is for as long as it is `usable`.
 * @returns {(wanted: number, usable: (end: number) => boolean) => number} the end to use now
 */
export function createSteadyEnd() {
  let end = null;
  return (wanted, usable) => {
    if (end === null || !isDragging() || !usable(end)) end = wanted;
    return end;
  };
}

/**
 * @returns {(latest: number, relaxationTime: number) => number} a steady end for a linear axis of
 *   plain time, beyond the latest delay that is marked on it
 */
export function createSteadyTimeEnd() {
  const steadyEnd = createSteadyEnd();
  return (latest, relaxationTime) => {
    const needed = 1.1 * latest;
    const wanted = roundUp(Math.max(needed, RELAXATIONS_SHOWN * relaxationTime));
    return steadyEnd(wanted, (held) => held >= latest && held <= 10 * wanted);
  };
}

/**
 * @param {number} end
 * @param {number} count
 * @returns {number[]} points from 0 to `end`, closer together near 0, where curves bend most
 */
export function samplePoints(end, count) {
  return Array.from({ length: count + 1 }, (_, index) => end * (index / count) ** 2);
}

/**
 * @param {number[]} range in powers of ten
 * @param {number} count
 * @returns {number[]} points that are evenly spaced on a log axis
 */
export function logSamplePoints([first, last], count) {
  const step = (last - first) / count;
  return Array.from({ length: count + 1 }, (_, index) => 10 ** (first + index * step));
}

/**
 * @param {"linear" | "log"} scale
 * @returns {object} the y axis for bits
 */
export function bitsAxis(scale) {
  const title = { text: "bits" };
  if (scale === "log") return { title, type: "log", range: [-7.3, 0.3], dtick: 1 };
  return { title, type: "linear", range: [-0.02, 1.06], dtick: 0.25 };
}
