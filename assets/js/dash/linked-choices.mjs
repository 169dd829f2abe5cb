// The choices of a view that stand in the link. The state has each under its component's id.
import { config } from "../config.mjs";
import { getState, update } from "../state/store.mjs";

/** @type {Map<string, unknown>} by id, the value that the component has */
const shown = new Map();

/**
 * @param {string} id
 * @returns {unknown} the value in the state
 */
function chosen(id) {
  return Object(getState())[id];
}

/** @param {Record<string, unknown>} props of any component, in the layout that Dash is about to draw */
export function fillChoice(props) {
  if (typeof props.id !== "string" || !Object.hasOwn(config.choices, props.id)) return;
  props.value = chosen(props.id);
  shown.set(props.id, props.value);
}

/**
 * @param {unknown} value that the component has now
 * @param {string} id
 */
export function setChoice(value, id) {
  if (value === shown.get(id)) return;
  // A link cannot say that a dropdown is cleared, so the state then has the default.
  const { values, range, default: first } = config.choices[id];
  shown.set(id, (range ? typeof value === "number" : values.includes(value)) ? value : first);
  update({ [id]: shown.get(id) });
}

/** Give the components what Back, Forward or an opened link has put in the state. */
export function showChoices() {
  for (const [id, value] of shown) {
    if (value === chosen(id)) continue;
    shown.set(id, chosen(id));
    dash_clientside.set_props(id, { value: chosen(id) });
  }
}
