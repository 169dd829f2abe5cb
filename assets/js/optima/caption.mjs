// The captions of Optima's downloaded figures.
import { circuitCaption, modelInWords, number } from "../export/caption.mjs";
import { shownOptimum } from "./points.mjs";

/** @typedef {import("../state/store.mjs").State} State */

/**
 * @param {string} figure
 * @param {State} state
 * @returns {string[]} paragraphs
 */
export function optimaCaption(figure, state) {
  const delay = `The dotted line is at τ = ${number(state.tau)}.`;
  const compared = figure.match(/^uneven-(.+)/)?.[1];
  if (compared) {
    return [
      `Model ${modelInWords(compared)}: the best known circuits against the symmetric ones. ${delay}`,
    ];
  }
  const tilde = "A tilde marks a model whose start is optimized too.";
  if (figure.endsWith("-gain")) {
    const twin = "A twin is the same circuit with an input that flips as often, but ignores x.";
    const lead = `The best known circuits of the models in the legend, compared. ${tilde} ${delay}`;
    return figure === "feedback-gain" ? [lead, twin] : [lead];
  }
  const model = modelInWords(state.model);
  if (figure === "hulls") {
    return [
      `The best known circuits of each model; the thick curve is model ${model}. ${tilde} ${delay}`,
    ];
  }
  const best = circuitCaption(shownOptimum(state));
  return [`The best known circuits of model ${model}. ${delay}`, best];
}
