// The root locus: the paths of the three non-zero eigenvalues while one slider runs over its range.
import { config } from "../config.mjs";
import { typeable } from "../format/numbers.mjs";
import { spectrum } from "../kernel/spectrum.mjs";
import { color } from "../plots/plot.mjs";
import { rateStops } from "../state/ceiling.mjs";
import { tiedRates } from "../state/models.mjs";

/** @typedef {import("../kernel/spectrum.mjs").Complex} Complex */
/** @typedef {import("../state/store.mjs").State} State */
/** @typedef {{traces: object[], annotations: object[]}} Overlay */

// Near a collision the roots move as a square root, so long steps are bisected. The longest step is
// a fraction of the ceiling.
const MAX_STEP = 0.02;
const MAX_BISECTIONS = 10;
const PERMUTATIONS = [
  [0, 1, 2],
  [0, 2, 1],
  [1, 0, 2],
  [1, 2, 0],
  [2, 0, 1],
  [2, 1, 0],
];

/**
 * @param {Complex[]} roots
 * @param {Complex[]} others
 * @returns {number} the Euclidean distance between the two triples
 */
function distance(roots, others) {
  return Math.hypot(...roots.flatMap(({ re, im }, at) => [re - others[at].re, im - others[at].im]));
}

/**
 * @param {(value: number) => Complex[]} rootsAt
 * @param {number[]} stops
 * @returns {Complex[][]} triples of roots along the stops, each in the order that continues the last
 */
function traceRoots(rootsAt, stops) {
  const triples = [rootsAt(stops[0])];
  const longest = MAX_STEP * stops[stops.length - 1];
  /** @type {(from: number, to: number, depth: number) => void} */
  const advance = (from, to, depth) => {
    const [last, roots] = [triples[triples.length - 1], rootsAt(to)];
    const next = PERMUTATIONS.map((order) => order.map((at) => roots[at])).reduce((one, other) =>
      distance(other, last) < distance(one, last) ? other : one,
    );
    if (distance(next, last) <= longest || depth === MAX_BISECTIONS) {
      triples.push(next);
      return;
    }
    advance(from, (from + to) / 2, depth + 1);
    advance((from + to) / 2, to, depth + 1);
  };
  stops.slice(1).forEach((stop, at) => advance(stops[at], stop, 0));
  return triples;
}

/**
 * @param {State} state
 * @param {number} index of the rate
 * @returns {Overlay} its locus, with the rates that the model ties to it, and a label
 */
function drawLocus({ model, rates, ceiling }, index) {
  const [tied, { name, variable }] = [tiedRates(model, index), config.jumps[index]];
  const rootsAt = (/** @type {number} */ value) =>
    spectrum(rates.map((rate, at) => (tied.includes(at) ? value : rate))).slice(1);
  const triples = traceRoots(rootsAt, rateStops(ceiling));
  // A null lifts the pen between two branches.
  const points = [0, 1, 2].flatMap((branch) => [...triples.map((roots) => roots[branch]), null]);
  const ink = color(variable === "z" ? "input" : "output");
  const trace = {
    name: "root locus",
    x: points.map((point) => point && point.re),
    y: points.map((point) => point && point.im),
    mode: "lines",
    line: { color: ink, width: 3, simplify: false },
    opacity: 0.5,
    hoverinfo: "skip",
    showlegend: false,
  };
  const label = {
    text: `${name} from 0 to ${typeable(ceiling, 3)}`,
    ...{ xref: "paper", yref: "paper", x: 1, y: 1, xanchor: "right", yanchor: "top" },
    font: { size: 13, color: ink },
    showarrow: false,
  };
  return { traces: [trace], annotations: [label] };
}

/**
 * The locus does not depend on the rate in hand, so a drag computes and draws it once.
 * @returns {(state: State, index: ?number) => Overlay} what to add to the spectrum for that rate
 */
export function createRootLocus() {
  let [key, overlay] = ["", /** @type {Overlay} */ ({ traces: [], annotations: [] })];
  return (state, index) => {
    const tied = index === null ? [] : tiedRates(state.model, index);
    if (index === null || !tied.length) return { traces: [], annotations: [] };
    const others = state.rates.map((rate, at) => (tied.includes(at) ? "free" : rate));
    const wanted = String([index, others, state.ceiling]);
    if (wanted !== key) [key, overlay] = [wanted, drawLocus(state, index)];
    return overlay;
  };
}
