// The eigenvalues of L in the complex plane.
import { rateInHand } from "../controls/pointing.mjs";
import { pretty, roundUp } from "../format/numbers.mjs";
import { createSteadyEnd } from "../plots/axis.mjs";
import { color, createPlot } from "../plots/plot.mjs";
import { guide, markers } from "../plots/traces.mjs";
import { impliedCeiling } from "../state/ceiling.mjs";
import { read } from "../state/reading.mjs";
import { NO_UNIT, rateText, rateTitle, timeText } from "../state/units.mjs";
import { setCaption } from "../ui/notation.mjs";
import { createRootLocus } from "./root-locus.mjs";

// Rounding the rates splits a triple root by about 1e-5 of its size, so closer ones count as one.
const COINCIDENT = 1e-4;
// In units of the axes' scale.
const HEIGHT = 1.25;
const ZOOM_STEP = 4;
const WIDTH_OF_A_DIGIT = 7;

/**
 * @param {import("../kernel/spectrum.mjs").Complex[]} eigenvalues
 * @returns {Array<{x: number, y: number, count: number}>} the distinct roots and their multiplicity
 */
function distinctRoots(eigenvalues) {
  const roots = [];
  for (const { re, im } of eigenvalues) {
    const twin = roots.find(({ x, y }) => Math.hypot(x - re, y - im) <= COINCIDENT * re);
    if (twin) twin.count += 1;
    else roots.push({ x: re, y: Math.abs(im) > (COINCIDENT * re) / 2 ? im : 0, count: 1 });
  }
  return roots;
}

/**
 * @param {import("../state/reading.mjs").Reading} reading
 * @param {Array<{x: number, y: number, count: number}>} roots
 * @param {string} unit
 * @returns {string} the caption
 */
function caption({ lambda, classes }, roots, unit) {
  if (classes.length > 1) return "Zero is a repeated root: nothing sets a relaxation rate λ.";
  if (lambda === null) return "The slowest root is too near zero to compute with.";
  const rate = `λ = ${rateText(pretty(lambda), unit)}`;
  if (roots.some(({ y }) => y !== 0)) return `${rate}. A complex pair: the circuit oscillates.`;
  const { count } = roots[1];
  if (count > 1) return `${rate} is a ${count > 2 ? "triple" : "double"} root: timescales match.`;
  const memory = timeText(pretty(1 / lambda, 2), unit);
  return `${rate}, the slowest decay: memory lasts about ${memory}.`;
}

/**
 * @param {import("../state/store.mjs").State} state
 * @returns {number} the ceiling, or a part of it if the roots of a slow circuit would merge
 */
function scaleOf(state) {
  const steps = Math.floor(Math.log(state.ceiling / impliedCeiling(state)) / Math.log(ZOOM_STEP));
  return state.ceiling / ZOOM_STEP ** Math.max(steps, 0);
}

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountSpectrum() {
  const draw = createPlot("spectrum");
  const rootLocus = createRootLocus();
  const [steadyScale, steadyEnd] = [createSteadyEnd(), createSteadyEnd()];

  return (state) => {
    const { eigenvalues, lambda } = read(state);
    const roots = distinctRoots(eigenvalues);
    const largest = eigenvalues[3].re;
    const { unit, rates } = state;
    const scale = steadyScale(scaleOf(state), (held) => held >= Math.max(...rates));
    const end = steadyEnd(scale * (largest > 2.1 * scale ? 4.2 : 2.2), (held) => held > largest);
    const height = HEIGHT * scale;
    // Round numbers are at most a factor of 2.5 apart, so this one lies on the axis.
    const dtick = roundUp(height / 2.49);
    // The plot is too small for the whole titles and a unit.
    const [real, imaginary] =
      unit === NO_UNIT ? ["real part: decay", "imaginary part"] : ["real part", "imag."];
    const multiple = roots.filter(({ count }) => count > 1);
    const ring = { size: 19, color: "rgba(0,0,0,0)", line: { color: color("accent"), width: 2 } };
    const locus = rootLocus(state, rateInHand());

    draw({
      layout: {
        xaxis: { title: { text: rateTitle(real, unit) }, range: [-0.08 * end, end] },
        yaxis: {
          title: { text: rateTitle(imaginary, unit) },
          range: [-height, height],
          dtick,
        },
        margin: { l: 42 + WIDTH_OF_A_DIGIT * (pretty(dtick).length - 1) },
        annotations: locus.annotations,
      },
      traces: [
        ...locus.traces,
        guide(lambda, -height, height, "λ", rateText("", unit)),
        markers("λ", lambda === null ? [] : [{ x: lambda, y: -height, text: "λ" }], {
          symbol: "triangle-up",
          size: 9,
          color: color("muted"),
        }),
        markers("eigenvalue", roots, {
          size: 10,
          color: color("accent"),
          line: { color: color("card"), width: 1 },
        }),
        markers(
          "multiple root",
          multiple.map((root) => ({ ...root, text: `×${root.count}` })),
          ring,
        ),
      ],
    });
    setCaption("spectrum", caption(read(state), roots, unit));
  };
}
