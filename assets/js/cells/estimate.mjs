// The information estimated from the counts, with its band, against the exact I(t).
import { pretty } from "../format/numbers.mjs";
import { information } from "../kernel/information.mjs";
import { bitsAxis } from "../plots/axis.mjs";
import { color, createPlot } from "../plots/plot.mjs";
import { curve, markers, readoutGuide } from "../plots/traces.mjs";
import { timeTitle } from "../state/units.mjs";
import { byId, setText } from "../ui/dom.mjs";
import { setCaption } from "../ui/notation.mjs";
import { bias, estimate } from "./estimator.mjs";
import { NO_START, cellCount } from "./scene.mjs";

const exactCurves = new WeakMap();

/**
 * @param {import("./run.mjs").Run} run
 * @returns {number[]} I(t) on its grid
 */
function exactCurve(run) {
  const { rates, start } = run.setup;
  if (!exactCurves.has(run)) {
    exactCurves.set(
      run,
      run.grid.map((t) => information(rates, t, start)),
    );
  }
  return exactCurves.get(run);
}

/**
 * @param {import("./scene.mjs").Scene} scene
 * @returns {object[]} the traces
 */
function traces({ run, counts, reading, state }) {
  const now = run.time < run.setup.span ? { t: run.time, ...estimate(counts) } : run.samples.at(-1);
  // The present stands in for the samples to come: a plot is quick while its points only move.
  const points = run.grid.map((_, index) => run.samples[index] ?? now);
  const [times, bits, low, high] = ["t", "bits", "low", "high"].map((key) =>
    points.map((point) => point[key]),
  );
  const outline = [
    [...times, ...times.toReversed()],
    [...high, ...low.toReversed()],
  ];
  const readout = reading.t === null ? [] : [{ x: reading.t, y: reading.bits, text: "readout" }];
  const output = color("output");
  return [
    readoutGuide(reading.t, state.unit),
    // The style sheet fills this outline, since a filled trace cannot be moved quickly.
    { ...curve("95% band", ...outline, { color: output, width: 0.6 }), uid: "band" },
    curve("estimate", times, bits, { color: output }),
    curve("exact I(t)", run.grid, exactCurve(run), {
      color: color("ink"),
      width: 1.5,
      dash: "5px,4px",
    }),
    markers("readout", readout, { symbol: "diamond", size: 9, color: color("accent") }),
    markers("estimate", [{ x: now.t, y: now.bits }], { size: 10, color: output }),
  ];
}

/** @returns {(scene: import("./scene.mjs").Scene) => void} the drawing function */
export function mountEstimate() {
  const draw = createPlot("estimate");
  return (scene) =>
    draw({
      layout: {
        xaxis: {
          title: { text: timeTitle("delay <i>t</i>", scene.state.unit) },
          range: [0, scene.span],
        },
        yaxis: bitsAxis("linear"),
        showlegend: true,
        legend: { traceorder: "reversed" },
      },
      traces: scene.run ? traces(scene) : [],
    });
}

/**
 * @param {number} cells
 * @returns {string} the caption
 */
function caption(cells) {
  if (cells === 1) return "One cell always gives 0 bit. Information shows only across many cells.";
  return (
    "Small samples bias the estimate upward, because chance looks like a pattern: " +
    `by about ${pretty(bias(cells), 1)} bit with ${cellCount(cells)}.`
  );
}

/** @param {import("./scene.mjs").Scene} scene */
export function drawEstimateText({ state, reading, run, counts }) {
  const { bits, low, high } = run ? estimate(counts) : {};
  const exact = run && information(reading.rates, run.time, reading.start);
  const [value, from, to, truth] = [bits, low, high, exact].map((number) => number?.toFixed(3));
  const moment = run?.time === reading.t ? ", the headline" : " at this t";
  setText(byId("cells-estimate"), run ? `${value} bit` : "–");
  setText(byId("cells-exact"), run ? `95% band ${from} to ${to} · exact ${truth}${moment}` : "");
  setCaption("estimate", run ? caption(state.cells) : NO_START);
}
