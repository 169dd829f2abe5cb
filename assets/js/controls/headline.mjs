// The bits at this delay, and their share of the best known; or why there are none.
import { config, singleFile } from "../config.mjs";
import { headlineBits, pretty } from "../format/numbers.mjs";
import { mendingRates } from "../kernel/structure.mjs";
import { referenceModel, tiedRates } from "../state/models.mjs";
import { knownOptimum } from "../state/optima.mjs";
import { read } from "../state/reading.mjs";
import { byId, setAttributes, setText } from "../ui/dom.mjs";
import { listed, setRich } from "../ui/notation.mjs";
import { seekingFailed } from "./seeker.mjs";

/**
 * @param {import("../state/store.mjs").State} state
 * @returns {string} why the circuit has no λ, and which slider mends that
 */
function explainUndefined(state) {
  const { classes } = read(state);
  if (classes.length === 1) {
    return "This circuit relaxes too slowly to compute with. Raise its smallest rates.";
  }
  const movable = mendingRates(state.rates).filter(
    (name) =>
      tiedRates(
        state.model,
        config.jumps.findIndex((jump) => jump.name === name),
      ).length,
  );
  const remedy = movable.length > 4 ? `a rate such as ${movable[0]}` : listed(movable, "or");
  return (
    `No relaxation time: the circuit can get trapped in ${classes.length} separate places, ` +
    `so it never forgets its start. Raise ${remedy} above 0.`
  );
}

/**
 * @param {import("../state/store.mjs").State} state
 * @returns {{share: number, text: string}} how the circuit compares with the best known one
 */
function compare(state) {
  const model = referenceModel(state);
  const { label } = config.models[model];
  const best = knownOptimum(model, state.tau);
  if (!best) {
    const text = seekingFailed()
      ? `The best value for model ${label} at this τ needs ${singleFile ? "Python" : "the server"}.`
      : `Searching for the best circuit of model ${label} at this τ…`;
    return { share: 0, text };
  }
  const share = read(state).bits / best.bits;
  // Rounded down, so that 100% means the optimum itself.
  const shown = Math.floor(share * 1000 + 1e-3) / 10;
  const reason = model === state.model ? "" : " with its free start";
  return {
    share,
    // Two fixed lines, so that the words stay put while the digits change.
    text: `${shown}% of the best known\nfor model ${label}${reason}: ${pretty(best.bits)} bit`,
  };
}

/** @param {import("../state/store.mjs").State} state */
export function drawHeadline(state) {
  const { bits } = read(state);
  const defined = bits !== null;
  const { share, text } = defined ? compare(state) : { share: 0, text: explainUndefined(state) };
  setAttributes(byId("bits"), { "data-value": bits ?? "" });
  setText(byId("bits"), headlineBits(bits));
  setRich(byId("bits-unit"), defined ? "bit" : "");
  setRich(byId("share"), text);
  byId("readout").classList.toggle("undefined", !defined);
  byId("share-bar").style.transform = `scaleX(${Math.min(share, 1)})`;
  setAttributes(byId("share-bar"), { "data-value": referenceModel(state) });
}
