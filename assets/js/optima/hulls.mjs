// The six hulls together.
import { config } from "../config.mjs";
import { pretty } from "../format/numbers.mjs";
import { bitsAxis } from "../plots/axis.mjs";
import { hullCurve } from "../plots/traces.mjs";
import { modelNames } from "../state/models.mjs";
import { setCaption } from "../ui/notation.mjs";
import { cornerLegend, createFigure, createLinearDelays, opening } from "./figure.mjs";
import { labelOf, shownOptimum } from "./points.mjs";

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountHulls() {
  const delayAxis = createLinearDelays(5);
  // B's symmetric family is model A.
  const [[firstApart]] = config.optima.symmetric.B.beaten;
  const draw = createFigure("hulls", (chosen, scale, xaxis) => ({
    layout: {
      xaxis,
      yaxis: bitsAxis(scale),
      showlegend: true,
      legend: { ...cornerLegend(scale), traceorder: "reversed", itemwidth: 44 },
    },
    traces: modelNames.map((model) => opening(hullCurve(model, model === chosen ? 4 : 2), model)),
  }));

  return (state) => {
    draw(state.tau, [state.model, state.scale, delayAxis(state)]);
    const { model, tau, bits } = shownOptimum(state);
    setCaption(
      "hulls",
      `At τ = ${pretty(tau, 4)}, the best known circuit of model ${labelOf(model)} ` +
        `carries ${pretty(bits, 4)} bit. The hulls of A and B coincide up to ` +
        `τ = ${config.tauGrid[firstApart - 1]}. A tilde marks a model whose start is optimized too.`,
    );
  };
}
