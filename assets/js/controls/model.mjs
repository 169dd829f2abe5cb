// The model selector, the presets and Reset.
import { config } from "../config.mjs";
import { loadCircuit, setModel } from "../state/actions.mjs";
import { update } from "../state/store.mjs";
import { bindChoices, byId, setText } from "../ui/dom.mjs";

const PRESETS = [
  ...config.presets.map((preset) => ({ ...preset, story: "" })),
  ...Object.entries(config.stories).map(([story, { preset }]) => ({ ...preset, story })),
];

/** @param {import("../state/store.mjs").Circuit & {story: string}} preset */
function loadPreset(preset) {
  loadCircuit(preset);
  update({ story: preset.story, names: null });
}

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountModel() {
  const showModel = bindChoices("model", setModel);
  const menu = byId("preset");
  menu.addEventListener("change", () => {
    const preset = PRESETS.find(({ name }) => name === menu.value);
    if (preset) loadPreset(preset);
  });
  byId("reset").addEventListener("click", () => loadPreset(PRESETS[0]));

  return (state) => {
    showModel(state.model);
    setText(byId("model-description"), config.models[state.model].description);
    const matches = (preset) =>
      ["model", "rates", "start", "story"].every(
        (key) => String(preset[key]) === String(state[key]),
      );
    const name = PRESETS.find(matches)?.name ?? "";
    if (menu.value !== name) menu.value = name;
  };
}
