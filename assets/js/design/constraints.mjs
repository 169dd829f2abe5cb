// The controls of the Design view.
import { config, rateNames } from "../config.mjs";
import { EVEN_START, chooseOptimumOf, setTau, withProbability } from "../state/actions.mjs";
import { NO_CONSTRAINTS, getState, update } from "../state/store.mjs";
import { bindCheckbox, bindChoices, byId, setText } from "../ui/dom.mjs";
import { bindNumberBox } from "../ui/number-box.mjs";
import { bindSlider } from "../ui/slider.mjs";
import { designedCircuit, rangeOf } from "./problem.mjs";

/** @typedef {(state: import("../state/store.mjs").State) => void} Draw */

const FIRST_BUDGET = 2;

/**
 * @param {string} name
 * @param {number} index
 * @returns {Draw} for the range of one rate
 */
function mountBounds(name, index) {
  const setRange = (range) => update({ bounds: { ...getState().bounds, [name]: range } });
  const ends = ["lower", "upper"].map((end, side) =>
    bindNumberBox(byId(`${end}-${name}`), {
      field: `The ${end} bound of ${name}`,
      range: config.rateRange,
      onChange: (value) => setRange(rangeOf(getState(), name).with(side, value)),
    }),
  );
  const showLock = bindCheckbox(`lock-${name}`, (locked) => {
    const rate = designedCircuit(getState()).optimum?.rates[index] ?? getState().rates[index];
    setRange(locked ? [rate, rate] : config.rateRange);
  });
  return (state) => {
    const range = rangeOf(state, name);
    ends.forEach((show, side) => show(range[side]));
    showLock(range[0] === range[1]);
  };
}

/** @returns {Draw} for what is known of the start */
function mountKnownStart() {
  const stops = config.probabilityStops;
  const showMode = bindChoices("known", (mode) =>
    update({
      known_p0: mode === "p0" ? EVEN_START : null,
      input_prior: mode === "prior" ? 0.5 : null,
    }),
  );
  const showPrior = bindSlider("input-prior", {
    field: "input_prior",
    stops,
    onChange: (value) => update({ input_prior: value }),
  });
  const sliders = config.stateNames.map((name, index) =>
    bindSlider(`known-p0-${index}`, {
      field: `p0${name}`,
      stops,
      onChange: (value) => update({ known_p0: withProbability(getState().known_p0, index, value) }),
    }),
  );
  return ({ known_p0: start, input_prior: prior }) => {
    showMode((start && "p0") ?? (prior === null ? "nothing" : "prior"));
    byId("input-prior").hidden = prior === null;
    byId("known-p0").hidden = !start;
    showPrior(prior);
    sliders.forEach((show, index) => show(start?.[index] ?? null));
  };
}

/** @returns {Draw} for the energy budget */
function mountBudget() {
  const setBudget = (value) => update({ max_dissipation: value });
  const showLimited = bindCheckbox("limit-energy", (on) => setBudget(on ? FIRST_BUDGET : null));
  const stops = config.design.budgetStops;
  const show = bindSlider("budget", { field: "max_dissipation", stops, onChange: setBudget });
  return ({ max_dissipation: budget }) => {
    showLimited(budget !== null);
    show(budget, budget === null);
  };
}

/** @returns {Draw} for all the controls */
export function mountConstraints() {
  const showModel = bindChoices("design-model", chooseOptimumOf);
  const showTau = bindSlider("design-tau", {
    field: "τ (tau)",
    stops: config.tauGrid,
    onChange: setTau,
  });
  const showFloor = bindSlider("floor", {
    field: "The leak floor",
    stops: config.rateStops,
    onChange: (floor) => update({ floor }),
  });
  const parts = [...rateNames.map(mountBounds), mountKnownStart(), mountBudget()];
  byId("clear-constraints").addEventListener("click", () => update(NO_CONSTRAINTS));

  return (state) => {
    showModel(state.model);
    setText(byId("design-model-description"), config.models[state.model].description);
    showTau(state.tau);
    showFloor(state.floor);
    parts.forEach((draw) => draw(state));
  };
}
