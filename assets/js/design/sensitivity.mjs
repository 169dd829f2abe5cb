// How many bits the best circuit loses when one rate changes a little, at the same τ.
import { rateNames } from "../config.mjs";
import { pretty } from "../format/numbers.mjs";
import { color, createPlot } from "../plots/plot.mjs";
import { openInExplore } from "../state/actions.mjs";
import { read } from "../state/reading.mjs";
import { getState, update } from "../state/store.mjs";
import { rateText } from "../state/units.mjs";
import { byId } from "../ui/dom.mjs";
import { setCaption } from "../ui/notation.mjs";
import { designedCircuit } from "./problem.mjs";

const STEP = 0.02;
// A rate of 0 has no 2%; it is raised to this share of the fastest rate.
const LEAK = 0.002;

/**
 * @param {import("../state/optima.mjs").Optimum} best
 * @param {number} sign −1 to lower each rate, 1 to raise it
 * @returns {Array<?number>} the bits lost for each rate; null where 0 cannot be lowered
 */
function losses(best, sign) {
  return best.rates.map((rate, index) => {
    const changed = rate ? rate * (1 + sign * STEP) : sign * LEAK * Math.max(...best.rates);
    if (changed < 0) return null;
    return read(best).bits - read({ ...best, rates: best.rates.with(index, changed) }).bits;
  });
}

/**
 * @param {Array<?number>} lowered
 * @param {Array<?number>} raised
 * @returns {string} the caption
 */
function caption(lowered, raised) {
  const all = [...lowered, ...raised];
  const worst = all.indexOf(Math.max(...all));
  if (!(all[worst] > 0)) return "No small change of one rate loses anything at this τ.";
  const change = `${worst < lowered.length ? "Lowering" : "Raising"} ${rateNames[worst % lowered.length]}`;
  const gain = all.some((loss) => loss < -0.01 * all[worst]);
  return `${change} hurts most at a fixed τ: ${pretty(all[worst], 2)} bit. At a fixed time it may not.${gain ? " Below 0 is a gain that the limits forbid." : ""}`;
}

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountSensitivity() {
  const draw = createPlot("design-sensitivity");
  // Landscape is about the sliders' circuit, so the link takes the best one along.
  byId("to-tolerances").addEventListener("click", () => {
    const best = designedCircuit({ ...getState(), view: "design" }).optimum;
    if (best) openInExplore(best);
    update({ view: "landscape" });
  });
  const ticktext = rateNames.map((name) => `<i>${name[0]}<sub>${name[2]}</sub></i>`);
  const bars = (name, y, marker) => {
    const hovertemplate = `%{y:.3~g} bit<extra>${name}</extra>`;
    return { type: "bar", name, x: y.length ? rateNames : [], y, marker, hovertemplate };
  };

  return (state) => {
    const best = designedCircuit(state).optimum;
    const [lowered, raised] = [-1, 1].map((sign) => (best ? losses(best, sign) : []));
    const leak = rateText(pretty(LEAK * Math.max(...(best?.rates ?? [state.ceiling]))), state.unit);
    const outline = { color: color("accent"), width: 1.5 };
    draw({
      layout: {
        xaxis: {
          title: { text: "rate" },
          type: "category",
          categoryarray: rateNames,
          range: [-0.5, rateNames.length - 0.5],
          tickvals: rateNames,
          ticktext,
          tickfont: { size: 14 },
        },
        yaxis: {
          title: { text: "bits lost" },
          zeroline: true,
          zerolinecolor: color("muted"),
          showticklabels: Boolean(best),
        },
        margin: { l: 68, t: 24 },
        showlegend: true,
        legend: { orientation: "h", y: 1, yanchor: "bottom" },
      },
      traces: [
        bars(`${100 * STEP}% lower`, lowered, { color: color("card"), line: outline }),
        bars(`${100 * STEP}% higher, or 0 → ${leak}`, raised, { color: color("accent") }),
      ],
    });
    setCaption(
      "design-sensitivity",
      best ? caption(lowered, raised) : "This needs the best circuit.",
    );
  };
}
