// The controls of the Design view.
import { config, rateNames } from "../config.mjs";
import { mountCeiling } from "../controls/ceiling.mjs";
import { mountDelaySlider } from "../controls/delay-slider.mjs";
import { enterRate } from "../controls/typed-units.mjs";
import { EVEN_START, chooseOptimumOf, withProbability } from "../state/actions.mjs";
import { rateStops } from "../state/ceiling.mjs";
import { parseShare } from "../state/fields.mjs";
import { NO_UPPER_BOUND } from "../state/ranges.mjs";
import { NO_CONSTRAINTS, getState, update } from "../state/store.mjs";
import { ratesHeading } from "../state/units.mjs";
import { bindCheckbox, bindChoices, byId, setText } from "../ui/dom.mjs";
import { setRich } from "../ui/notation.mjs";
import { bindNumberBox } from "../ui/number-box.mjs";
import { bindSlider } from "../ui/slider.mjs";
import { REASONS_AGAINST, heldRates } from "./applicable.mjs";
import { designedCircuit, rangeOf } from "./problem.mjs";

/** @typedef {(state: import("../state/store.mjs").State) => void} Draw */

const FIRST_BUDGET = 2;
// The control that each reason speaks of.
const EXPLAINED = { floor: "floor", budget: "limit-energy", start: "known" };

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
      // An empty box means no bound.
      parse: (field, text) => (text.trim() ? enterRate(field, text) : config.rateRange[side]),
      onChange: (value) =>
        setRange((getState().bounds[name] ?? config.rateRange).with(side, value)),
    }),
  );
  const showLock = bindCheckbox(`lock-${name}`, (locked) => {
    const rate = designedCircuit(getState()).optimum?.rates[index] ?? getState().rates[index];
    setRange(locked ? [rate, rate] : config.rateRange);
  });
  return (state) => {
    const range = rangeOf(state, name);
    ends.forEach((show, side) => show(range[side]));
    const isOpen = (state.bounds[name] ?? config.rateRange)[1] === NO_UPPER_BOUND;
    byId(`upper-${name}`).classList.toggle("unset", isOpen);
    showLock(range[0] === range[1]);
    const isHeld = heldRates(state.model).includes(name);
    for (const part of ["lower", "upper", "lock"]) byId(`${part}-${name}`).disabled = isHeld;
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
    field: "The chance that z starts on",
    stops,
    parse: parseShare,
    onChange: (value) => update({ input_prior: value }),
  });
  const sliders = config.stateNames.map((name, index) =>
    bindSlider(`known-p0-${index}`, {
      field: `p0${name}`,
      stops,
      parse: parseShare,
      onChange: (value) => update({ known_p0: withProbability(getState().known_p0, index, value) }),
    }),
  );
  return ({ model, known_p0: start, input_prior: prior }) => {
    const disabled = Boolean(REASONS_AGAINST[model].start);
    for (const radio of byId("known").querySelectorAll("input")) radio.disabled = disabled;
    showMode((start && "p0") ?? (prior === null ? "nothing" : "prior"));
    byId("input-prior").hidden = disabled || prior === null || Boolean(start);
    byId("known-p0").hidden = disabled || !start;
    showPrior(prior);
    sliders.forEach((show, index) => show(start?.[index] ?? null));
  };
}

/** @returns {Draw} for the energy budget */
function mountBudget() {
  const setBudget = (value) => update({ max_dissipation: value });
  const showLimited = bindCheckbox("limit-energy", (on) => setBudget(on ? FIRST_BUDGET : null));
  const stops = config.design.budgetStops;
  const show = bindSlider("budget", { field: "The energy budget", stops, onChange: setBudget });
  return ({ model, max_dissipation: budget }) => {
    const disabled = Boolean(REASONS_AGAINST[model].budget);
    byId("limit-energy").disabled = disabled;
    showLimited(budget !== null);
    show(budget, disabled || budget === null);
  };
}

/** @returns {Draw} for all the controls */
export function mountConstraints() {
  const showModel = bindChoices("design-model", chooseOptimumOf);
  const showFloor = bindSlider("floor", {
    field: "The leak floor",
    stops: config.rateStops,
    parse: enterRate,
    onChange: (floor) => update({ floor }),
  });
  const parts = [
    mountDelaySlider("design-tau"),
    mountCeiling("max-rate"),
    ...rateNames.map(mountBounds),
    mountKnownStart(),
    mountBudget(),
  ];
  for (const [name, id] of Object.entries(EXPLAINED)) {
    for (const input of document.querySelectorAll(`input#${id}, #${id} input`)) {
      input.setAttribute("aria-describedby", `${name}-reason`);
    }
  }
  byId("clear-constraints").addEventListener("click", () => update(NO_CONSTRAINTS));

  return (state) => {
    showModel(state.model);
    setText(byId("design-model-description"), config.models[state.model].description);
    setText(byId("design-rates-heading"), ratesHeading(state.unit));
    const reasons = REASONS_AGAINST[state.model];
    for (const [name, reason] of Object.entries(reasons)) setRich(byId(`${name}-reason`), reason);
    showFloor(state.floor, Boolean(reasons.floor), rateStops(state.ceiling));
    parts.forEach((draw) => draw(state));
  };
}
