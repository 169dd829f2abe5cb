// The model selector, the presets and Reset.
import { config } from "../config.mjs";
import { loadCircuit, setModel } from "../state/actions.mjs";
import { bindChoices, byId, setText } from "../ui/dom.mjs";

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountModel() {
  const showModel = bindChoices("model", setModel);
  const menu = byId("preset");
  menu.addEventListener("change", () => {
    const preset = config.presets.find(({ name }) => name === menu.value);
    if (preset) loadCircuit(preset);
  });
  byId("reset").addEventListener("click", () => loadCircuit(config.presets[0]));

  return (state) => {
    showModel(state.model);
    setText(byId("model-description"), config.models[state.model].description);
    const matches = (preset) =>
      ["model", "rates", "start"].every((key) => String(preset[key]) === String(state[key]));
    const name = config.presets.find(matches)?.name ?? "";
    if (menu.value !== name) menu.value = name;
  };
}
