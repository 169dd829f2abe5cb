// What feedback and a free start add: in bits, or on the log scale as a factor.
import { config } from "../config.mjs";
import { pretty } from "../format/numbers.mjs";
import { color } from "../plots/plot.mjs";
import { curve, modelLine } from "../plots/traces.mjs";
import { listed, setCaption } from "../ui/notation.mjs";
import { LEGEND, LEGEND_ABOVE, LOG_DELAYS, createFigure, narrow, opening } from "./figure.mjs";
import { gridIndex, labelOf } from "./points.mjs";

/** @typedef {{model: string, name: string, baseline: number[], line: object}} Comparison */

/**
 * @param {string} model
 * @param {string} poorer
 * @returns {Comparison} of their hulls
 */
function overHull(model, poorer) {
  const name = `${labelOf(model)} over ${labelOf(poorer)}`;
  return { model, name, baseline: config.models[poorer].hull.bits, line: modelLine(model) };
}

/**
 * @param {"tau" | "t"} clock
 * @param {object} line
 * @returns {Comparison} of C's optima with their open-loop twins
 */
function overTwin(clock, line) {
  const name = `C over its twin, equal ${clock === "tau" ? "τ" : "t"}`;
  return { model: "C", name, baseline: config.optima.openLoop[clock], line };
}

/** For each plot, its curves, and its caption from their gains at the present τ. */
const PLOTS = {
  "feedback-gain": {
    comparisons: [
      overTwin("tau", { color: color("ink") }),
      overTwin("t", { color: color("ink"), dash: "dot" }),
      overHull("C", "B"),
      overHull("C~", "B~"),
    ],
    describe: ([atTau, atTime]) =>
      `against its twin, the same circuit with no feedback, C’s optimum has ${atTau} at equal τ, ` +
      `but ${atTime} at equal t. It wins by being read earlier`,
  },
  "start-gain": {
    comparisons: ["A", "B", "C"].map((model) => overHull(`${model}~`, model)),
    describe: (gains, comparisons) =>
      listed(
        gains.map((size, at) => `${size} for ${labelOf(comparisons[at].model)}`),
        "and",
      ),
  },
};

/**
 * @param {Comparison} comparison
 * @param {"linear" | "log"} scale
 * @param {number} index
 * @returns {number} the gain at that point of the hulls
 */
function gain({ model, baseline }, scale, index) {
  const [more, less] = [config.models[model].hull.bits[index], baseline[index]];
  return scale === "log" ? more / less : more - less;
}

/**
 * @param {Comparison[]} comparisons
 * @param {"linear" | "log"} scale
 * @returns {{layout: object, traces: object[]}} the figure
 */
function backdrop(comparisons, scale) {
  const traces = comparisons.map((comparison) => {
    const values = config.tauGrid.map((_, index) => gain(comparison, scale, index));
    const { name, line, model } = comparison;
    return opening(curve(name, config.tauGrid, values, line), model);
  });
  const heights = traces.flatMap(({ y }) => (scale === "log" ? y.map(Math.log10) : y));
  const range = [Math.min(0, ...heights), Math.max(...heights)].map((end) => 1.08 * end);
  const yaxis = {
    title: { text: scale === "log" ? "times the bits" : "extra bits" },
    type: scale,
    range,
    ...(scale === "log" && range[1] > 2 && { dtick: 1 }),
  };
  const legend = narrow.matches ? LEGEND_ABOVE : { ...LEGEND, x: 0.01, xanchor: "left" };
  return { layout: { xaxis: LOG_DELAYS, yaxis, showlegend: true, legend }, traces };
}

/** @returns {Array<(state: import("../state/store.mjs").State) => void>} the drawing functions */
export function mountGains() {
  return Object.entries(PLOTS).map(([name, { comparisons, describe }]) => {
    const draw = createFigure(name, (scale) => backdrop(comparisons, scale));
    return ({ tau, scale }) => {
      draw(tau, [scale, narrow.matches]);
      const index = gridIndex(tau);
      const gains = comparisons.map((comparison) => {
        const size = gain(comparison, scale, index);
        return scale === "log"
          ? `×${pretty(size)}`
          : `${size > 0 ? "+" : ""}${pretty(size, 2)} bit`;
      });
      setCaption(name, `At τ = ${config.tauGrid[index]}: ${describe(gains, comparisons)}.`);
    };
  });
}
