// Circuits pinned for comparison, and their ghost curves.
import { config } from "../config.mjs";
import { information } from "../kernel/information.mjs";
import { color } from "../plots/plot.mjs";
import { curve } from "../plots/traces.mjs";
import { loadCircuit } from "../state/actions.mjs";
import { modelThatFits } from "../state/models.mjs";
import { read } from "../state/reading.mjs";
import { getState, update } from "../state/store.mjs";
import { byId, html } from "../ui/dom.mjs";
import { notify } from "../ui/notices.mjs";

const DASHES = ["dash", "dot", "dashdot"];

/**
 * @param {boolean} rescaled whether the axis is τ, and not plain time
 * @returns {(pins: import("../state/store.mjs").State["pins"], points: number[]) => object[]}
 *   a function that gives their curves at `points`, and remembers the last ones
 */
export function createGhosts(rescaled) {
  let last = {};
  const ghost = (pin, index, points) => {
    const { rates, start, lambda } = read({ ...pin, tau: 0 });
    const unit = rescaled ? lambda : 1;
    const delays = start && unit ? points : [];
    const bits = delays.map((delay) => information(rates, delay / unit, start));
    return curve(`pin ${index + 1}`, delays, bits, {
      color: color("muted"),
      width: 1.5,
      dash: DASHES[index],
    });
  };
  return (pins, points) => {
    const ends = String([points[0], points.at(-1)]);
    if (last.pins !== pins || last.ends !== ends) {
      last = { pins, ends, curves: pins.map((pin, index) => ghost(pin, index, points)) };
    }
    return last.curves;
  };
}

/** Pin the live circuit, with the start that it has now. */
function pinCircuit() {
  const state = getState();
  const start = state.start === "stationary" ? state.start : read(state).start;
  if (!read(state).start) {
    notify("This circuit has no curve to pin. Choose a Custom start first.", "entry");
  } else if (state.pins.length === config.mostPins) {
    notify(`${config.mostPins} circuits are pinned already. Remove one with its × first.`, "entry");
  } else {
    const pin = { rates: state.rates, start, ...(state.lesson && { origin: state.origin }) };
    update({ pins: [...state.pins, pin] });
  }
}

/**
 * @param {import("../state/store.mjs").State["pins"][number]} pin
 * @param {number} index
 * @returns {HTMLElement} the buttons that load and remove it
 */
function chip(pin, index) {
  const button = (text, label, onClick) => {
    const element = html("button", { type: "button", "aria-label": label, title: label }, text);
    element.addEventListener("click", onClick);
    return element;
  };
  const load = () => {
    const model = modelThatFits(getState().model, pin.rates);
    loadCircuit({ ...getState(), ...pin, model }, { origin: pin.origin ?? null });
  };
  const remove = () => {
    update({ pins: getState().pins.toSpliced(index, 1) });
    byId("pin").focus();
  };
  const name = `pin ${index + 1}`;
  return html(
    "span",
    { class: "chip" },
    button(`${index + 1}`, `Load ${name}`, load),
    button("×", `Remove ${name}`, remove),
  );
}

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountPins() {
  byId("pin").addEventListener("click", pinCircuit);
  let shown = null;
  return ({ pins }) => {
    if (pins !== shown) byId("pins").replaceChildren(...pins.map(chip));
    shown = pins;
  };
}
