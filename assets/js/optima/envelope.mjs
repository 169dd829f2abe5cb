// How a hull is built: the curves of several optima, each touching it at its own delay.
import { config } from "../config.mjs";
import { pretty } from "../format/numbers.mjs";
import { bitsAxis, samplePoints } from "../plots/axis.mjs";
import { color } from "../plots/plot.mjs";
import { curve, hullCurve, markers } from "../plots/traces.mjs";
import { hullPoint } from "../state/optima.mjs";
import { bitsAlong } from "../state/reading.mjs";
import { setCaption } from "../ui/notation.mjs";
import { SHOWN, cornerLegend, createFigure, createLinearDelays, opening } from "./figure.mjs";
import { gridIndex, labelOf, shownOptimum } from "./points.mjs";
import { same } from "./ties.mjs";

const EXAMPLE_DELAYS = [0.05, 0.15, 0.3, 0.55, 1, 2, 7];

/**
 * @param {string} model
 * @param {"linear" | "log"} scale
 * @param {object} xaxis
 * @returns {{layout: object, traces: object[]}} the hull and the examples under it
 */
function backdrop(model, scale, xaxis) {
  const { tauGrid } = config;
  const examples = EXAMPLE_DELAYS.filter((tau) => tau < xaxis.range[1]).map(gridIndex);
  const optima = examples.map((index) => hullPoint(model, index));
  const curves = optima.map((optimum, at) => {
    const style = { color: color("muted"), width: 1 };
    const trace = curve(`best at τ = ${optimum.tau}`, tauGrid, bitsAlong(optimum, tauGrid), style);
    const points = tauGrid.map(() => examples[at]);
    return { ...opening(trace, model, points), showlegend: false };
  });
  const touches = markers(
    "where each touches",
    optima.map(({ tau, bits }) => ({ x: tau, y: bits })),
    { size: 8, color: color("card"), line: { color: color("ink"), width: 1.5 } },
  );
  const envelope = { ...opening(hullCurve(model, 8), model), opacity: 0.35 };
  envelope.line.dash = "solid";
  return {
    layout: { xaxis, yaxis: bitsAxis(scale), showlegend: true, legend: cornerLegend(scale) },
    traces: [envelope, ...curves, opening(touches, model, examples)],
  };
}

/**
 * @param {import("../state/optima.mjs").Optimum} optimum
 * @returns {string} the caption
 */
function caption({ model, tau }) {
  const { rates } = config.models[model].hull;
  if (rates.every((row) => row.every((rate, index) => same(rate, rates[0][index])))) {
    return `In model ${labelOf(model)} the same rates win at every delay, so the curves run together.`;
  }
  return `Each thin curve is one circuit. The one with the dot wins at τ = ${pretty(tau, 4)}.`;
}

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountEnvelope() {
  const delayAxis = createLinearDelays(3);
  const draw = createFigure("envelope", backdrop);
  return (state) => {
    const [optimum, xaxis] = [shownOptimum(state), delayAxis(state)];
    const delays = samplePoints(xaxis.range[1], 60);
    const ink = color("ink");
    const own = [
      curve("best at your delay", delays, bitsAlong(optimum, delays), { color: ink, width: 2 }),
      markers("your delay", [{ x: optimum.tau, y: optimum.bits }], { size: 11, color: ink }),
    ];
    const moving = own.map((trace) => ({ ...trace, customdata: trace.x.map(() => SHOWN) }));
    draw(state.tau, [state.model, state.scale, xaxis], moving);
    setCaption("envelope", caption(optimum));
  };
}
