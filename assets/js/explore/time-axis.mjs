// The time axis of the plot of I(t).
import { createSteadyTimeEnd, logSamplePoints, samplePoints } from "../plots/axis.mjs";
import { timeTitle } from "../state/units.mjs";

const POINTS = 90;
// In powers of ten of 1/ceiling. The log axis only ever grows beyond this, so that a later peak is
// further right.
const [LOG_START, LOG_END] = [-2, 3];
const LAST_PLAIN_TICK = 4;
const ROOM_FOR_LAST_TICK = 0.2;
// A linear axis is stretched by at most this factor for the previous curve, lest the present one vanish.
const MAX_STRETCH = 10;

/**
 * @typedef {object} Times
 * @property {?number} readout the readout delay
 * @property {number} latest the latest delay that is marked
 * @property {number} slowest the slowest rate of decay
 * @property {?number} previous the readout delay before the last jump
 * @property {number} previousSlowest
 * @property {number} ceiling
 * @property {string} unit
 */

/** @typedef {{xaxis: object, points: number[]}} TimeAxis */

/**
 * @param {Times} times
 * @param {{text: string}} title
 * @returns {TimeAxis} an axis of whole decades
 */
function logAxis({ readout, latest, slowest, previous, ceiling }, title) {
  const decade = Math.round(Math.log10(ceiling));
  const earliest = Math.min(readout ?? 1 / ceiling, previous ?? Infinity);
  const range = [
    Math.min(LOG_START - decade, Math.floor(Math.log10(earliest))),
    Math.max(LOG_END - decade, Math.ceil(Math.log10(Math.max(latest, 1 / slowest, previous ?? 0)))),
  ];
  const ticks = range[0] >= -LAST_PLAIN_TICK &&
    range[1] <= LAST_PLAIN_TICK && { dtick: 1, tickformat: "~g" };
  return {
    xaxis: {
      title,
      type: "log",
      range: [range[0], range[1] + ROOM_FOR_LAST_TICK],
      ...ticks,
    },
    points: logSamplePoints(range, POINTS),
  };
}

/** @returns {(scale: "linear" | "log", times: Times) => TimeAxis} a function that gives the axis */
export function createTimeAxis() {
  const steadyEnd = createSteadyTimeEnd();
  return (scale, times) => {
    const title = { text: timeTitle("delay <i>t</i>", times.unit) };
    if (scale === "log") return logAxis(times, title);
    const { latest, slowest, previous, previousSlowest } = times;
    const widened = (/** @type {number} */ own, /** @type {number} */ other) =>
      other > own && other <= MAX_STRETCH * Math.max(latest, 1 / slowest) ? other : own;
    const end = steadyEnd(
      widened(latest, previous ?? 0),
      widened(1 / slowest, 1 / previousSlowest),
    );
    return {
      xaxis: { title, type: "linear", range: [0, end] },
      points: samplePoints(end, POINTS),
    };
  };
}
