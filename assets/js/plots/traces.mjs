// The kinds of trace that the plots share.
import { config } from "../config.mjs";
import { timeText } from "../state/units.mjs";
import { color } from "./plot.mjs";

/**
 * @param {string} name
 * @param {number[]} x
 * @param {number[]} y
 * @param {object} style Plotly's `line`
 * @returns {object} a curve
 */
export function curve(name, x, y, style) {
  const hovertemplate = `%{y:.4~g} at %{x:.4~g}<extra>${name}</extra>`;
  return {
    name,
    x,
    y,
    mode: "lines",
    line: { width: 2.5, simplify: false, ...style },
    hovertemplate,
  };
}

/**
 * @param {string} name
 * @param {Array<{x: number, y: number, text?: string}>} points
 * @param {object} marker
 * @param {string} [textposition]
 * @returns {object} labelled points
 */
export function markers(name, points, marker, textposition = "top right") {
  return {
    name,
    x: points.map(({ x }) => x),
    y: points.map(({ y }) => y),
    text: points.map(({ text }) => text ?? ""),
    mode: "markers+text",
    marker,
    textposition,
    textfont: { size: 13 },
    cliponaxis: false,
    showlegend: false,
    hovertemplate: `%{y:.4~g} at %{x:.4~g}<extra>${name}</extra>`,
  };
}

/**
 * @param {?number} x
 * @param {number} low
 * @param {number} high
 * @param {string} quantity what `x` is; a file or a printout labels the line with it
 * @param {string} [suffix] the unit of `x`, as it follows the number in that label
 * @returns {object} a dotted vertical line, or an empty trace if `x` is null
 */
export function guide(x, low, high, quantity, suffix = "") {
  return {
    meta: { quantity, suffix },
    x: x === null ? [] : [x, x],
    y: x === null ? [] : [low, high],
    mode: "lines",
    line: { color: color("muted"), width: 1, dash: "dot" },
    hoverinfo: "skip",
    showlegend: false,
  };
}

/**
 * @param {object} line a guide
 * @returns {object} the same, marked as showing only where a slider stands; a bare figure has none
 */
function asCursor(line) {
  return { ...line, meta: { ...line.meta, isCursor: true } };
}

/**
 * @param {number} tau
 * @param {number} low
 * @param {number} high
 * @returns {object} the guide at the present τ
 */
export function cursorAt(tau, low, high) {
  return asCursor(guide(tau, low, high, "τ"));
}

/**
 * @param {?number} t
 * @param {string} unit
 * @returns {object} the guide at the readout, in a plot of bits against plain time
 */
export function readoutGuide(t, unit) {
  return asCursor(guide(t, 0, 1.06, "readout <i>t</i>", timeText("", unit)));
}

/**
 * @param {string} model
 * @returns {{color: string, dash: string}} the line style of a model
 */
export function modelLine(model) {
  return { color: color(config.models[model].color), dash: config.models[model].dash };
}

/**
 * @param {string} model
 * @param {number} [width]
 * @returns {object} the hull of a model
 */
export function hullCurve(model, width = 2.5) {
  const { label, hull } = config.models[model];
  return curve(`best ${label}`, config.tauGrid, hull.bits, { ...modelLine(model), width });
}

/**
 * @param {Array<{x: number, y: number}>} points
 * @returns {object} a grip that points both ways behind each; no file or printout has it
 */
export function dragHandle(points) {
  const marker = { symbol: "diamond-wide", size: 22, color: color("accent"), opacity: 0.35 };
  return {
    ...markers("", points, marker),
    meta: { isHandle: true },
    hovertemplate: "",
    hoverinfo: "skip",
  };
}
