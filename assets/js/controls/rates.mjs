// The eight rate sliders.
import { config, rateNames } from "../config.mjs";
import { setRate } from "../state/actions.mjs";
import { rateStops } from "../state/ceiling.mjs";
import { tiedRates } from "../state/models.mjs";
import { byId, setAttributes } from "../ui/dom.mjs";
import { bindSlider } from "../ui/slider.mjs";
import { bindPointing, pointedRates } from "./pointing.mjs";
import { enterRate } from "./typed-units.mjs";

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountRates() {
  const sliders = rateNames.map((name, index) => {
    const row = byId(`rate-${name}`);
    bindPointing(row, index);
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
