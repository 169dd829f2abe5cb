// One curve of the Design view as Plotly's traces. Confirmed points are filled and joined by a solid
// line; drafts are hollow, and the line to them is dotted.
import { config } from "../config.mjs";
import { color } from "../plots/plot.mjs";
import { curve } from "../plots/traces.mjs";
import { bitsAlong } from "../state/reading.mjs";
import { answerTo } from "./answers.mjs";
import { draftOf } from "./drafts.mjs";

/** @typedef {import("../state/optima.mjs").Optimum} Circuit */
/** @typedef {{x: number, circuit: Circuit, isDraft: boolean}} Point */
/** @typedef {{x: number[], y: number[]}} Segment */

/** @type {WeakMap<number[], Segment & {to: number[]}>} by a point's rates, its segment to the next */
const segments = new WeakMap();

/**
 * @param {import("./problem.mjs").Problem[]} problems
 * @param {"tau" | "max_dissipation"} along the entry of the problems that varies
 * @returns {Point[]} those that have an optimum or a draft, from left to right
 */
export function pointsOf(problems, along) {
  const points = problems.flatMap((problem) => {
    const optimum = answerTo(problem)?.optimum;
    const circuit = optimum ?? draftOf(problem);
    return circuit ? [{ x: Number(problem[along]), circuit, isDraft: !optimum }] : [];
  });
  return points.sort((one, other) => one.x - other.x);
}

/**
 * @param {Point[]} points
 * @returns {boolean} whether any is a draft
 */
export function hasDrafts(points) {
  return points.some(({ isDraft }) => isDraft);
}

/**
 * @param {Point} left
 * @param {Point} right
 * @returns {Segment} a straight line
 */
export function straightBetween(left, right) {
  return { x: [left.x, right.x], y: [left.circuit.bits, right.circuit.bits] };
}

/**
 * Where the hull is convex, a straight line would promise more bits than any circuit carries.
 * @param {Point} left
 * @param {Point} right
 * @returns {Segment} at each delay between them, what the better of their two circuits carries
 */
export function reachedBetween(left, right) {
  const known = segments.get(left.circuit.rates);
  if (known?.to === right.circuit.rates) return known;
  const delays = config.tauGrid.filter(
    (/** @type {number} */ tau) => left.x < tau && tau < right.x,
  );
  const [early, late] = [left, right].map(({ circuit }) => bitsAlong(circuit, delays));
  const between = early.map((bits, at) => Math.max(bits, late[at]));
  const segment = {
    x: [left.x, ...delays, right.x],
    y: [left.circuit.bits, ...between, right.circuit.bits],
    to: right.circuit.rates,
  };
  segments.set(left.circuit.rates, segment);
  return segment;
}

/**
 * @param {Point[]} points
 * @param {(left: Point, right: Point) => Segment} join
 * @param {boolean} ofDrafts whether to take the segments that end at a draft, or the others
 * @returns {{x: Array<?number>, y: Array<?number>}} those segments, with a gap where one is left out
 */
function lineThrough(points, join, ofDrafts) {
  const parts = points.slice(1).map((right, at) => {
    const isTaken = hasDrafts([points[at], right]) === ofDrafts;
    return isTaken ? join(points[at], right) : { x: [null], y: [null] };
  });
  return { x: parts.flatMap(({ x }) => x), y: parts.flatMap(({ y }) => y) };
}

/**
 * @param {string} name
 * @param {Point[]} points
 * @param {(left: Point, right: Point) => Segment} join
 * @param {{color: string, width: number, symbol?: string}} style
 * @returns {object[]} the two lines and the two kinds of point; each point opens its circuit
 */
export function pointTraces(name, points, join, { color: ink, width, symbol = "circle" }) {
  const lines = [true, false].map((isDraft) => ({
    ...lineThrough(points, join, isDraft),
    meta: { isDraft },
    mode: "lines",
    line: { color: ink, simplify: false, ...(isDraft ? { width: 1.2, dash: "dot" } : { width }) },
    hoverinfo: "skip",
    showlegend: false,
  }));
  const markers = [true, false].map((isDraft) => {
    const shown = points.filter((point) => point.isDraft === isDraft);
    const [delays, circuits] = [shown.map(({ x }) => x), shown.map(({ circuit }) => circuit)];
    const bits = circuits.map((circuit) => circuit.bits);
    const fill = isDraft ? color("card") : ink;
    return {
      ...curve(isDraft ? `${name}, draft` : name, delays, bits, {}),
      meta: { isDraft },
      mode: "markers",
      marker: { size: 6, symbol, color: fill, line: { color: ink, width: 1.2 } },
      customdata: circuits.map((circuit) => ({ ...circuit, isDraft })),
      // Drafts stand in the legend only until a confirmed point can.
      showlegend: !isDraft || shown.length === points.length,
    };
  });
  return [...lines, ...markers];
}
