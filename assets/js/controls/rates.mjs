// The eight rate sliders, and which of them is being pointed at.
import { config, rateNames } from "../config.mjs";
import { setRate } from "../state/actions.mjs";
import { rateStops } from "../state/ceiling.mjs";
import { tiedRates } from "../state/models.mjs";
import { refresh } from "../state/store.mjs";
import { byId, setAttributes } from "../ui/dom.mjs";
import { bindSlider } from "../ui/slider.mjs";
import { enterRate } from "./typed-units.mjs";

const pointed = { hover: null, focus: null };

/**
 * @param {string} model
 * @returns {number[]} the rate under the pointer or in focus, with those that are tied to it
 */
export function pointedRates(model) {
  const index = pointed.hover ?? pointed.focus;
  return index === null ? [] : [...new Set([index, ...tiedRates(model, index)])];
}

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountRates() {
  const sliders = rateNames.map((name, index) => {
    const row = byId(`rate-${name}`);
    const on = (type, changes) =>
      row.addEventListener(type, () => {
        Object.assign(pointed, changes);
        refresh();
      });
    on("pointerenter", { hover: index });
    on("pointerleave", { hover: null });
    on("focusin", { hover: null, focus: index });
    on("focusout", { focus: null });
    const onChange = (value) => setRate(index, value);
    const options = { field: name, stops: config.rateStops, onChange, parse: enterRate };
    return { row, show: bindSlider(row.id, options) };
  });

  return (state) => {
    const { model, rates } = state;
    const [lit, stops] = [pointedRates(model), rateStops(state.ceiling)];
    sliders.forEach(({ row, show }, index) => {
      const held = !tiedRates(model, index).length;
      show(rates[index], held, stops);
      row.classList.toggle("lit", lit.includes(index));
      const title = held ? "This model holds this rate at 0." : "";
      setAttributes(row, { title });
    });
  };
}
