// The generator L as a table. Its symbols are in infodyn/dashboard/explore.py.
import { config } from "../config.mjs";
import { bindPointing, pointedRates } from "../controls/pointing.mjs";
import { pretty } from "../format/numbers.mjs";
import { exitRates } from "../kernel/propagator.mjs";
import { byId, setText } from "../ui/dom.mjs";

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountMatrix() {
  /** @type {HTMLElement[]} in the order of the rates */
  const entries = config.jumps.map((/** @type {{source: number, target: number}} */ jump) =>
    byId(`generator-${jump.target}${jump.source}`),
  );
  const cells = entries.map((entry) => /** @type {HTMLElement} */ (entry.parentElement));
  cells.forEach(bindPointing);
  return ({ model, rates }) => {
    const lit = pointedRates(model);
    rates.forEach((rate, index) => {
      setText(entries[index], pretty(-rate + 0));
      cells[index].classList.toggle("lit", lit.includes(index));
    });
    exitRates(rates).forEach((exit, at) => setText(byId(`generator-${at}${at}`), pretty(exit)));
  };
}
