// The optimum at the chosen delay, and the circuits that renaming + and − makes of it.
import { config } from "../config.mjs";
import { pretty } from "../format/numbers.mjs";
import { modelThatFits } from "../state/models.mjs";
import { byId } from "../ui/dom.mjs";
import { setCaption } from "../ui/notation.mjs";
import { labelOf, shownOptimum } from "./points.mjs";
import { createSpecimen } from "./specimen.mjs";
import { same } from "./ties.mjs";

/**
 * @param {import("../state/store.mjs").Circuit} circuit
 * @param {{rates: number[], states: number[]}} relabelling
 * @returns {import("../state/store.mjs").Circuit} its twin; a repressor no longer fits model A
 */
function relabel({ model, tau, rates: given, start }, relabelling) {
  const rates = relabelling.rates.map((index) => given[index]);
  return {
    model: modelThatFits(model, rates),
    tau,
    rates,
    start: start === "stationary" ? start : relabelling.states.map((state) => start[state]),
  };
}

/**
 * @param {import("../state/store.mjs").Circuit} one
 * @param {import("../state/store.mjs").Circuit} other
 * @returns {boolean} whether they have the same rates and start
 */
function alike(one, other) {
  const equal = (key) => one[key].every((value, index) => same(value, other[key][index]));
  return equal("rates") && (one.start === "stationary" || equal("start"));
}

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountRelabellings() {
  const { relabellings } = config.optima;
  const titles = relabellings.map(({ name }, at) => (at ? `With ${name}` : "The optimum"));
  const cards = titles.map((title) => createSpecimen(byId("relabellings"), title));

  return (state) => {
    const optimum = shownOptimum(state);
    const twins = relabellings.map((relabelling) => relabel(optimum, relabelling));
    const isNew = twins.map((twin, at) => !twins.slice(0, at).some((other) => alike(twin, other)));
    cards.forEach((draw, at) => draw(isNew[at] ? twins[at] : null));
    byId("relabellings").classList.toggle("few", isNew.includes(false));
    setCaption(
      "relabellings",
      `Model ${labelOf(optimum.model)} at τ = ${pretty(optimum.tau, 4)}: ` +
        `${isNew.filter(Boolean).length} distinct circuits, each with ${pretty(optimum.bits, 4)} bit. ` +
        "Discs show where cells are at the readout.",
    );
  };
}
