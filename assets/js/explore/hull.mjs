// 𝓘(τ) of this circuit under the hull of its model.
import { config } from "../config.mjs";
import { pretty } from "../format/numbers.mjs";
import { bitsAxis, createSteadyEnd, delayAxisEnd, samplePoints } from "../plots/axis.mjs";
import { color, createPlot } from "../plots/plot.mjs";
import { curve, cursorAt, dragHandle, hullCurve, markers } from "../plots/traces.mjs";
import { modelNames, referenceModel } from "../state/models.mjs";
import { knownOptimum } from "../state/optima.mjs";
import { bitsAlong, read } from "../state/reading.mjs";
import { update } from "../state/store.mjs";
import { bindCheckbox, bindChoices } from "../ui/dom.mjs";
import { setCaption } from "../ui/notation.mjs";
import { createGhosts } from "./pins.mjs";
import { bindReadoutDrag } from "./readout-drag.mjs";

/**
 * The legend has room for six entries, and that of I(t) names these curves already.
 * @param {object} trace
 * @returns {object} the same, in the legend of a download only
 */
function unlisted(trace) {
  return { ...trace, showlegend: false, meta: { isListedInFiles: true } };
}

/**
 * @param {import("../state/store.mjs").State} state
 * @returns {string} the caption
 */
function caption(state) {
  const model = referenceModel(state);
  const hull = `The hull is the best that model ${config.models[model].label} is known to do`;
  const [{ bits }, best] = [read(state), knownOptimum(model, state.tau)];
  if (bits === null) return `${hull}. With no λ, this circuit has no curve.`;
  if (!best) return `${hull}.`;
  if (bits >= best.bits * (1 - 1e-6)) return `${hull}; this circuit touches it.`;
  return `${hull}; this circuit is ${pretty(best.bits - bits, 2)} bit below.`;
}

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountHull() {
  const draw = createPlot("hull");
  const offerDrag = bindReadoutDrag("hull", () => config.tauGrid);
  const steadyEnd = createSteadyEnd();
  const ghosts = createGhosts(true);
  const showAll = bindCheckbox("all-hulls", (all) => update({ hulls: all ? "all" : "own" }));
  const showScale = bindChoices("scale", (scale) => update({ scale }));

  return (state) => {
    const { tau, scale, hulls } = state;
    const { lambda, bits } = read(state);
    const own = referenceModel(state);
    const models = hulls === "all" ? modelNames : [own];
    const end = steadyEnd(delayAxisEnd(state), (held) => held >= tau);
    const points = samplePoints(end, 80);
    const delays = lambda === null ? [] : points;
    const values = bitsAlong(state, delays);
    const yaxis = bitsAxis(scale);
    const [low, high] = yaxis.range.map((edge) => (scale === "log" ? 10 ** edge : edge));
    const point = bits !== null && bits >= low ? [{ x: tau, y: bits }] : [];

    const live = curve("this circuit", delays, values, { color: color("ink"), width: 2 });
    draw({
      layout: {
        xaxis: { title: { text: "delay τ, in relaxation times" }, range: [0, end] },
        yaxis,
        showlegend: true,
        // Six entries would cover the curves, so they stand beside the plot.
        legend: hulls === "all" ? { x: 1.01, xanchor: "left", y: 0.5, font: { size: 11 } } : {},
      },
      traces: [
        cursorAt(tau, low, high),
        ...models.map((model) => hullCurve(model, model === own ? 3.5 : 1.8)),
        ...ghosts(state.pins, points).map(unlisted),
        hulls === "all" ? unlisted(live) : live,
        dragHandle(offerDrag(true) ? point : []),
        markers("this circuit", point, { size: 11, color: color("accent") }),
      ],
    });
    showAll(hulls === "all");
    showScale(scale);
    setCaption("hull", caption(state));
  };
}
