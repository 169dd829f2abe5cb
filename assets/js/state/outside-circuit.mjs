// A circuit from a file or a fit, which comes with its own unit of time and names.
import { typeable } from "../format/numbers.mjs";
import { loadCircuit } from "./actions.mjs";
import { impliedCeiling } from "./ceiling.mjs";
import { isOnPapersScale } from "./ranges.mjs";
import { noteSideEffect } from "./side-effects.mjs";
import { getState } from "./store.mjs";
import { convertedSurroundings } from "./unit-change.mjs";
import { NO_UNIT, rateText } from "./units.mjs";

/** @typedef {import("./store.mjs").State} State */
/** @typedef {import("./store.mjs").Circuit & Pick<State, "unit" | "story" | "names"> & Partial<Pick<State, "ceiling" | "read_at">>} OutsideCircuit */

/**
 * It throws if the user's settings cannot be converted to the circuit's unit.
 * @param {OutsideCircuit} circuit
 */
export function openOutsideCircuit(circuit) {
  const [state, { unit, story, names, read_at = null }] = [getState(), circuit];
  const converted = convertedSurroundings(state, unit);
  // The paper's ceiling of 1 is nobody's setting, and may be far from a circuit with a unit.
  const isUsers = !isOnPapersScale(state);
  const ceiling = circuit.ceiling ?? (isUsers ? converted.ceiling : impliedCeiling(circuit));
  if (isUsers && ceiling && ceiling !== converted.ceiling) {
    noteSideEffect(`The ceiling is now the file’s, ${rateText(typeable(ceiling), unit)}.`);
  }
  if (state.unit !== NO_UNIT && unit !== state.unit) {
    noteSideEffect(
      unit === NO_UNIT
        ? "This circuit has no unit of time, so now the page has none."
        : `This circuit’s unit of time is ${unit}, so now the page’s is too.`,
    );
  }
  const settings = { ...converted, ceiling, story, names, read_at };
  loadCircuit(circuit, { ...settings, origin: null, view: "explore" });
}
