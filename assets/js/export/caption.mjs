// The caption of a downloaded figure: what a reader needs to draw it again.
import { config, rateNames } from "../config.mjs";
import { pretty } from "../format/numbers.mjs";
import { read } from "../state/reading.mjs";
import { NO_UNIT, ratesHeading, timeText } from "../state/units.mjs";

/** @typedef {import("../state/store.mjs").State} State */
/** @typedef {import("../state/store.mjs").Circuit} Circuit */
/** @typedef {(figure: string, state: State) => string[]} Caption */

const DIGITS = 4;
const WITH_PINS = ["time", "hull"];

/** @type {Map<string, Caption>} */
const viewCaptions = new Map();

/**
 * @param {number} value
 * @returns {string} with as many digits as its box on the page shows
 */
export function number(value) {
  return pretty(value, DIGITS);
}

/**
 * @param {string} model
 * @returns {string} its name and its description
 */
export function modelInWords(model) {
  const { label, description } = config.models[model];
  return `${label} (${description})`;
}

/**
 * @param {number[]} start
 * @returns {string} each state's probability
 */
export function probabilities(start) {
  return start.map((p, state) => `p₀${config.stateNames[state]} = ${number(p)}`).join(", ");
}

/**
 * @param {Pick<Circuit, "rates" | "start">} circuit
 * @param {string} unit
 * @param {?number[]} [inForce] what the start "best" or "worst" comes to
 * @returns {string} two sentences
 */
function ratesAndStart({ rates, start }, unit, inForce) {
  const given = rates.flatMap((rate, at) => (rate ? `${rateNames[at]} = ${number(rate)}` : []));
  const rest = given.length < rates.length ? "; the rest are 0" : "";
  const first = given.length
    ? `${ratesHeading(unit)}: ${given.join(", ")}${rest}.`
    : "All rates are 0.";
  if (Array.isArray(start)) return `${first} Start (x, z): ${probabilities(start)}.`;
  if (start !== "stationary" && inForce)
    return `${first} Start (x, z): ${start}, ${probabilities(inForce)}.`;
  return `${first} Start: ${start}.`;
}

/**
 * @param {Circuit} circuit
 * @param {string} [unit] of time
 * @returns {string} its model, delay, bits, rates and start
 */
export function circuitCaption(circuit, unit = NO_UNIT) {
  const { bits, start, t } = read(circuit);
  const result = bits === null ? "no relaxation time" : `${number(bits)} bit`;
  const model = `Model ${config.models[circuit.model].label} at τ = ${number(circuit.tau)}`;
  const time = unit === NO_UNIT || t === null ? "" : ` (t = ${timeText(number(t), unit)})`;
  return `${model}${time}: ${result}. ${ratesAndStart(circuit, unit, start)}`;
}

/**
 * @param {string} figure
 * @param {State} state
 * @returns {string[]} paragraphs
 */
export function liveCaption(figure, state) {
  const story = config.stories[state.story];
  const pins = WITH_PINS.includes(figure) ? state.pins : [];
  const previous = figure === "time" && state.previous?.circuit;
  return [
    circuitCaption(state, state.unit),
    ...(previous ? [`Before: ${circuitCaption(previous, state.unit)}`] : []),
    ...(story ? [`Input z: ${story.z.name}. Output x: ${story.x.name}.`] : []),
    ...pins.map((pin, at) => `Pin ${at + 1}. ${ratesAndStart(pin, state.unit)}`),
  ];
}

/**
 * @param {string} view
 * @param {Caption} caption of its figures, in place of `liveCaption`
 */
export function setViewCaption(view, caption) {
  viewCaptions.set(view, caption);
}

/**
 * @param {string} figure its name, as in the name of its file
 * @param {State} state
 * @returns {string[]} the paragraphs of its caption
 */
export function viewCaption(figure, state) {
  return (viewCaptions.get(state.view) ?? liveCaption)(figure, state);
}
