// What feedback and a free start add: in bits, or on the log scale as a factor.
import { config } from "../config.mjs";
import { pretty } from "../format/numbers.mjs";
import { curve, modelLine } from "../plots/traces.mjs";
import { listed, setCaption } from "../ui/notation.mjs";
import { LEGEND, LOG_DELAYS, createFigure, opening } from "./figure.mjs";
import { gridIndex, labelOf } from "./points.mjs";

/** For each plot, the richer models and the ones that they are measured against. */
const BASELINES = {
  "feedback-gain": { C: "B", "C~": "B~" },
  "start-gain": { "A~": "A", "B~": "B", "C~": "C" },
};

/**
 * @param {string[]} pair the richer model and its baseline
 * @param {"linear" | "log"} scale
 * @param {number} index
 * @returns {number} the gain at that point of the hulls
 */
function gain(pair, scale, index) {
  const [more, less] = pair.map((model) => config.models[model].hull.bits[index]);
  return scale === "log" ? more / less : more - less;
}

/**
 * @param {string[][]} pairs
 * @param {"linear" | "log"} scale
 * @returns {{layout: object, traces: object[]}} the figure
 */
function backdrop(pairs, scale) {
  const traces = pairs.map((pair) => {
    const values = config.tauGrid.map((_, index) => gain(pair, scale, index));
    const name = pair.map(labelOf).join(" over ");
    return opening(curve(name, config.tauGrid, values, modelLine(pair[0])), pair[0]);
  });
  const top = Math.max(...traces.flatMap(({ y }) => y));
  const yaxis =
    scale === "log"
      ? { title: { text: "times the bits" }, type: "log", range: [0, Math.log10(top) * 1.08] }
      : { title: { text: "extra bits" }, type: "linear", range: [0, top * 1.08] };
  if (scale === "log" && top > 100) yaxis.dtick = 1;
  const legend = { ...LEGEND, x: 0.01, xanchor: "left" };
  return { layout: { xaxis: LOG_DELAYS, yaxis, showlegend: true, legend }, traces };
}

/** @returns {Array<(state: import("../state/store.mjs").State) => void>} the drawing functions */
export function mountGains() {
  return Object.entries(BASELINES).map(([name, baselines]) => {
    const pairs = Object.entries(baselines);
    const draw = createFigure(name, backdrop);
    return ({ tau, scale }) => {
      draw(tau, [pairs, scale]);
      const index = gridIndex(tau);
      const gains = pairs.map((pair) => {
        const size = pretty(gain(pair, scale, index), scale === "log" ? 3 : 2);
        return `${scale === "log" ? `×${size}` : `${size} bit`} for ${labelOf(pair[0])}`;
      });
      setCaption(name, `At τ = ${config.tauGrid[index]}: ${listed(gains, "and")}.`);
    };
  });
}
