// The time axis of the plot of I(t).
import { createSteadyTimeEnd, logSamplePoints, samplePoints } from "../plots/axis.mjs";

const TITLE = { text: "delay <i>t</i>" };
const POINTS = 90;
// In powers of ten. The log axis only ever grows beyond this, so that a later peak is further right.
const [LOG_START, LOG_END] = [-2, 3];
const LAST_PLAIN_TICK = 4;
const ROOM_FOR_LAST_TICK = 0.2;

/**
 * @typedef {object} Times
 * @property {?number} readout the readout delay
 * @property {number} latest the latest delay that is marked
 * @property {number} slowest the slowest rate of decay
 */

/** @typedef {{xaxis: object, points: number[]}} TimeAxis */

/**
 * @param {Times} times
 * @returns {TimeAxis} an axis of whole decades
 */
function logAxis({ readout, latest, slowest }) {
  const range = [
    Math.min(LOG_START, Math.floor(Math.log10(readout ?? 1))),
    Math.max(LOG_END, Math.ceil(Math.log10(Math.max(latest, 1 / slowest)))),
  ];
  const ticks = range[1] <= LAST_PLAIN_TICK && { dtick: 1, tickformat: "~g" };
  return {
    xaxis: {
      title: TITLE,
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
    if (scale === "log") return logAxis(times);
    const end = steadyEnd(times.latest, 1 / times.slowest);
    return {
      xaxis: { title: TITLE, type: "linear", range: [0, end] },
      points: samplePoints(end, POINTS),
    };
  };
}
