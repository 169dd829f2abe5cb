// What the figures of this view share: a still backdrop, a cursor at τ, and curves that open.
import { config } from "../config.mjs";
import { createSteadyEnd, delayAxisEnd } from "../plots/axis.mjs";
import { color, createPlot } from "../plots/plot.mjs";
import { cursorAt } from "../plots/traces.mjs";
import { openAtChosenSpeed, openOptimum } from "../state/actions.mjs";
import { hullPoint } from "../state/optima.mjs";

const DELAY_TITLE = { text: "delay τ, in relaxation times" };
const [LOG_START, LOG_END] = config.tauRange.map(Math.log10);
const LOG_RANGE = [LOG_START, LOG_END + 0.05];

/** As `customdata`, opens the optimum at the chosen delay, whichever that is. */
export const SHOWN = "shown";

/** A log axis, on which the narrow regimes at short delays can be seen. */
export const LOG_DELAYS = {
  title: DELAY_TITLE,
  type: "log",
  range: LOG_RANGE,
  tickvals: [0.01, 0.03, 0.1, 0.3, 1, 3, 10],
};

/** A click on a legend would hide a curve until the next drawing, so it does nothing. */
export const LEGEND = { font: { size: 13 }, itemclick: false, itemdoubleclick: false };

/** On such a screen a legend has room only above its plot. */
export const narrow = matchMedia("(max-width: 599.98px)");
export const LEGEND_ABOVE = {
  ...LEGEND,
  orientation: "h",
  x: 0,
  xanchor: "left",
  y: 1.02,
  yanchor: "bottom",
};

/**
 * @param {"linear" | "log"} scale
 * @returns {object} a legend in the corner that falling curves of bits leave empty
 */
export function cornerLegend(scale) {
  return { ...LEGEND, ...(scale === "log" ? { x: 0.02, xanchor: "left", y: 0.02 } : { y: 0.95 }) };
}

/**
 * @param {number} index
 * @returns {number} how far along `LOG_DELAYS` the border before that point of the hulls lies
 */
export function borderBefore(index) {
  const { tauGrid } = config;
  if (index === 0 || index === tauGrid.length) return Math.sign(index);
  const middle = Math.log10((tauGrid[index - 1] + tauGrid[index]) / 2);
  return (middle - LOG_RANGE[0]) / (LOG_RANGE[1] - LOG_RANGE[0]);
}

/**
 * @param {number} first
 * @param {number} last
 * @returns {object} a shaded band behind those points of the hulls
 */
export function band(first, last) {
  const [x0, x1] = [borderBefore(first), borderBefore(last + 1)];
  const paint = { fillcolor: color("tint"), opacity: 0.4, line: { width: 0 }, layer: "below" };
  return { type: "rect", xref: "paper", yref: "paper", x0, x1, y0: 0, y1: 1, ...paint };
}

/**
 * @param {number} shortEnd where the axis ends while that shows all that matters
 * @returns {(state: import("../state/store.mjs").State) => object} a linear axis that holds τ
 */
export function createLinearDelays(shortEnd) {
  const steadyEnd = createSteadyEnd();
  return (state) => {
    const wanted = delayAxisEnd(state, shortEnd);
    return { title: DELAY_TITLE, range: [0, steadyEnd(wanted, (held) => held >= state.tau)] };
  };
}

/**
 * @param {object} trace
 * @param {string} model
 * @param {Array<?number>} [points] for each of its points, the index of the optimum that it opens
 * @returns {object} the trace, made clickable
 */
export function opening(trace, model, points = [...config.tauGrid.keys()]) {
  return { ...trace, customdata: points.map((index) => `${model} ${index}`) };
}

/**
 * The backdrop is built again only when its arguments change, so that under a drag
 * `createPlot` finds the same curves and moves the cursor alone.
 * @param {string} name
 * @param {(...settings: never[]) => {layout: object, traces: object[]}} buildBackdrop
 * @returns {(tau: number, settings: unknown[], moving?: object[]) => void} the drawing function
 */
export function createFigure(name, buildBackdrop) {
  const draw = createPlot(name, (key) => {
    const [model, index] = key.split(" ");
    if (key === SHOWN) openOptimum();
    else openAtChosenSpeed(hullPoint(model, Number(index)));
  });
  let [built, backdrop] = [null, null];

  return (tau, settings, moving = []) => {
    const wanted = JSON.stringify(settings);
    if (wanted !== built) [built, backdrop] = [wanted, buildBackdrop(...settings)];
    const { layout, traces } = backdrop;
    const { type, range } = layout.yaxis;
    const [low, high] = range.map((edge) => (type === "log" ? 10 ** edge : edge));
    const cursor = cursorAt(tau, low, high);
    Object.assign(cursor.line, { color: color("accent"), width: 1.5 });
    draw({ layout, traces: [cursor, ...traces, ...moving] });
  };
}
