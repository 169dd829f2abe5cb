// The model selector, the presets and Reset.
import { config } from "../config.mjs";
import { loadCircuit, setModel } from "../state/actions.mjs";
import { bindChoices, byId, setText } from "../ui/dom.mjs";

const PRESETS = [
  ...config.presets.map((preset) => ({ ...preset, story: "" })),
  ...Object.entries(config.stories).map(([story, { preset }]) => ({ ...preset, story })),
];

/** @param {import("../state/store.mjs").Circuit & {story: string}} preset */
function loadPreset(preset) {
  loadCircuit(preset, { story: preset.story, names: null, read_at: null });
}

/**
 * @param {() => boolean} restartStep what Reset does in a lesson; false if none is open
 * @returns {(state: import("../state/store.mjs").State) => void} the drawing function
 */
export function mountModel(restartStep) {
  const showModel = bindChoices("model", setModel);
  const menu = byId("preset");
  menu.addEventListener("change", () => {
    const preset = PRESETS.find(({ name }) => name === menu.value);
    if (preset) loadPreset(preset);
  });
  byId("reset").addEventListener("click", () => restartStep() || loadPreset(PRESETS[0]));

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
