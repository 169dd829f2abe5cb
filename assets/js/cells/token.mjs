// One cell, as a token that hops on the network.
import { config } from "../config.mjs";
import { createNetwork, statePosition } from "../diagrams/network.mjs";
import { byId, setAttributes, svg } from "../ui/dom.mjs";
import { setCaption } from "../ui/notation.mjs";
import { NO_START } from "./scene.mjs";

// The token rests under the name of its state.
const DROP = 20;

/**
 * @param {import("./scene.mjs").Scene} scene
 * @param {?number} state
 * @returns {string} the caption
 */
function caption({ reading }, state) {
  if (state === null) return NO_START;
  if (reading.absorbing.includes(state))
    return "No arrow leads out: this cell stays here for ever.";
  return "It hops at random times, more often along thick arrows.";
}

/** @returns {(scene: import("./scene.mjs").Scene) => void} the drawing function */
export function mountToken() {
  const container = byId("cell-network");
  const drawNetwork = createNetwork(container);
  const diagram = container.querySelector("svg");
  const token = svg(
    "g",
    { id: "cell-token" },
    svg("circle", { class: "halo", r: 14 }),
    svg("circle", { class: "body", r: 10.5 }),
  );
  const layer = svg("svg", { class: "token-layer", viewBox: diagram.getAttribute("viewBox") });
  layer.append(token);
  container.append(layer);
  let shown = {};

  return (scene) => {
    const [{ reading, run }, { ceiling }] = [scene, scene.state];
    const isNew = reading !== shown.reading || ceiling !== shown.ceiling;
    const state = run ? run.population.states[0] : null;
    if (!isNew && run === shown.run && state === shown.state) return;
    if (isNew) {
      drawNetwork({ ...reading, occupancy: null }, { ceiling, unit: scene.state.unit });
      shown.label = container.getAttribute("aria-label");
    }
    if (state !== null) {
      // After a restart or two quick jumps there is no one arrow to glide along.
      token.classList.toggle("gliding", run === shown.run && (state ^ shown.state) !== 3);
      const [left, top] = statePosition(state);
      token.style.transform = `translate(${left}px, ${top + DROP}px)`;
      const label = `The cell is in state ${config.stateNames[state]}. ${shown.label}`;
      container.setAttribute("aria-label", label);
    }
    setAttributes(token, { "data-state": state ?? "" });
    setCaption("cell", caption(scene, state));
    shown = { ...shown, reading, ceiling, run, state };
  };
}
