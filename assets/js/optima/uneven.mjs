// The paper's symmetric circuits beside the best known ones.
import { config } from "../config.mjs";
import { pretty } from "../format/numbers.mjs";
import { color } from "../plots/plot.mjs";
import { curve, modelLine } from "../plots/traces.mjs";
import { setTau } from "../state/actions.mjs";
import { hullPoint } from "../state/optima.mjs";
import { byId, html } from "../ui/dom.mjs";
import { setCaption } from "../ui/notation.mjs";
import { LOG_DELAYS, band, borderBefore, createFigure, opening } from "./figure.mjs";
import { delaysInWords, gridIndex, indices } from "./points.mjs";
import { createSpecimen } from "./specimen.mjs";

/**
 * @param {string} model
 * @param {number} index
 * @returns {number} by how many percent the best known circuit leads the symmetric one
 */
function lead(model, index) {
  const symmetric = config.optima.symmetric[model].bits[index];
  return 100 * (config.models[model].hull.bits[index] / symmetric - 1);
}

/**
 * @param {string} model
 * @returns {{layout: object, traces: object[]}} the lead, in the ranges where there is one
 */
function backdrop(model) {
  const { beaten } = config.optima.symmetric[model];
  const traces = beaten.map((range) => {
    const points = indices(...range);
    const x = points.map((index) => config.tauGrid[index]);
    const y = points.map((index) => lead(model, index));
    const style = { ...modelLine(model), dash: "solid" };
    return opening(curve(`lead in %, ${delaysInWords(...range)}`, x, y, style), model, points);
  });
  const yaxis = {
    title: { text: "lead of the best known, %" },
    type: "log",
    range: [-2, 2.7],
    tickvals: [0.01, 0.1, 1, 10, 100],
  };
  const shapes = beaten.map((range) => band(...range));
  const note = {
    text: "no lead:<br>symmetric is<br>the best known",
    xref: "paper",
    yref: "paper",
    x: borderBefore(beaten[0]?.[0] ?? config.tauGrid.length) / 2,
    y: 0.5,
    xanchor: "center",
    font: { size: 13, color: color("muted") },
    showarrow: false,
  };
  return {
    layout: { xaxis: LOG_DELAYS, yaxis, shapes, annotations: [note], margin: { t: 26 } },
    traces,
  };
}

/**
 * @param {string} model
 * @param {number[]} range
 * @returns {HTMLElement} a button that moves τ to the middle of the range
 */
function createRangeButton(model, [first, last]) {
  const most = Math.max(...indices(first, last).map((index) => lead(model, index)));
  const text = `${delaysInWords(first, last)}: up to ${pretty(most, 2)}% more`;
  const button = html("button", { type: "button", class: "button" }, text);
  button.addEventListener("click", () => setTau(config.tauGrid[(first + last) >> 1]));
  return button;
}

/**
 * @param {string} model
 * @returns {(state: import("../state/store.mjs").State) => void} the drawing function
 */
export function mountUneven(model) {
  const { bits, rates, beaten } = config.optima.symmetric[model];
  const draw = createFigure(`uneven-${model}`, backdrop);
  const [drawSymmetric, drawBest] = ["Symmetric", "Best known"].map((title) =>
    createSpecimen(byId(`rivals-${model}`), title),
  );
  byId(`ranges-${model}`).append(...beaten.map((range) => createRangeButton(model, range)));

  return ({ tau }) => {
    draw(tau, [model]);
    const index = gridIndex(tau);
    const best = hullPoint(model, index);
    drawSymmetric({ ...best, rates: rates[index] }, `${pretty(bits[index], 5)} bit`);
    drawBest(best, `${pretty(best.bits, 5)} bit`);
    const outcome = beaten.some(([first, last]) => first <= index && index <= last)
      ? `an uneven circuit carries ${pretty(lead(model, index), 2)}% more than the symmetric one.`
      : "the symmetric circuit is the best known. Choose a range above to see it beaten.";
    setCaption(`uneven-${model}`, `At τ = ${best.tau}, ${outcome}`);
  };
}
