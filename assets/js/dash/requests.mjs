// Follows each request to a Python callback: which are in flight, and which circuit each output
// belongs to. An output of another circuit is dimmed, and a request that failed is made again.
import { config } from "../config.mjs";
import { publishedCircuit } from "../state/published-circuit.mjs";
import { getState, isDragging, refresh } from "../state/store.mjs";
import { hasFailed } from "./callback-errors.mjs";

/** @typedef {import("../state/store.mjs").State} State */
/** @typedef {{id: string | object, property: string, value?: unknown}} Property */

/**
 * @typedef {object} Payload of a request, as Dash sends it
 * @property {string} output the callback's key
 * @property {Property | Array<Property | Property[]>} outputs
 * @property {Array<Property | Property[]>} inputs
 * @property {string[]} changedPropIds
 * @property {string} [build]
 */

/** @typedef {{text: string, state: State}} Origin a published circuit, and the page's state then */

/**
 * @typedef {object} Request
 * @property {Property[]} inputs
 * @property {Property[]} outputs
 * @property {?Origin} origin of its inputs, if they depend on the circuit
 * @property {State} state of the page when it was sent
 * @property {number} sentAt
 */

const BUSY = 429;
// No answer at all, or a proxy whose server is away.
const AWAY = new Set([undefined, 502, 503, 504]);
// Writing one of these again repeats no action of the user's.
const STATE_STORE = /^(circuit(:.*)?|data-form|data-results)\.data$/;
const RETRY_MS = 1500;
// After this long, a request that has no answer no longer holds up the next.
const PATIENCE_MS = 15_000;

/** @type {Map<string, Request>} by a callback's key */
const inFlight = new Map();
/** @type {Map<string, Request>} the same, answered or not */
const latest = new Map();
/** @type {Map<string, State>} by a component's id, the state that it was last drawn for */
const drawnFor = new Map();
/** @type {Map<string, Origin>} by a property's key */
const origins = new Map();
/** @type {Set<string>} */
const retrying = new Set();

/**
 * @param {Property} of
 * @returns {string} its component's id
 */
function idOf(of) {
  return dash_component_api.stringifyId(of.id);
}

/**
 * @param {Property} of
 * @returns {string} its id and its name, as in `changedPropIds`
 */
function keyOf(of) {
  return `${idOf(of)}.${of.property.split("@")[0]}`;
}

/**
 * @param {string} id of a store of the circuit
 * @param {string} text what it is given now
 */
export function notePublished(id, text) {
  origins.set(`${id}.data`, { text, state: { ...getState() } });
}

/** @param {Payload} payload which gets the page's version too */
export function noteRequest(payload) {
  payload.build = config.build;
  const [inputs, outputs] = [payload.inputs.flat(), [payload.outputs ?? []].flat(2)];
  const origin = inputs.map((input) => origins.get(keyOf(input))).find(Boolean) ?? null;
  const request = { inputs, outputs, origin, state: { ...getState() }, sentAt: performance.now() };
  inFlight.set(payload.output, request);
  latest.set(payload.output, request);
}

/**
 * @param {string} key of a callback
 * @param {Request} request that has failed
 * @param {Property} input whose present value calls the callback again
 */
function retrySoon(key, request, input) {
  const [id, property] = [idOf(input), input.property];
  if (retrying.has(keyOf(input))) return;
  retrying.add(keyOf(input));
  const retry = () => {
    retrying.delete(keyOf(input));
    const props = dash_component_api.getLayout(id)?.props;
    if (!props || latest.get(key) !== request) return;
    dash_clientside.set_props(id, { [property]: structuredClone(props[property]) });
  };
  // Spread out, so that a class does not come back all at once.
  setTimeout(retry, RETRY_MS * (1 + Math.random()));
}

/**
 * @param {string} key of a callback
 * @param {import("./callback-errors.mjs").Outcome} outcome
 * @returns {Request | undefined} the request that it answers; a clientside callback has none
 */
export function noteAnswer(key, { data, error, payload }) {
  const request = inFlight.get(key);
  if (!request) return undefined;
  inFlight.delete(key);
  const { inputs, outputs, origin } = request;
  if (!error) {
    const derived = outputs.map(keyOf).filter((one) => !STATE_STORE.test(one));
    if (origin) derived.forEach((one) => origins.set(one, origin));
    if (origin) Object.keys(data ?? {}).forEach((id) => drawnFor.set(id, origin.state));
  } else if (error.status === BUSY || AWAY.has(error.status)) {
    const isState = (/** @type {Property} */ one) =>
      STATE_STORE.test(keyOf(one)) || origins.has(keyOf(one));
    // A request that was turned away has not run, so even a click can be repeated.
    const isTrigger = (/** @type {Property} */ one) =>
      error.status === BUSY && payload?.changedPropIds?.includes(keyOf(one));
    const input = inputs.find(isTrigger) ?? inputs.find(isState);
    if (input) retrySoon(key, request, input);
  }
  refresh();
  return request;
}

/**
 * @param {string} id of a store of the circuit
 * @returns {boolean} whether a request that it has caused, at once or in turn, is in flight
 */
export function isAwaitingAnswer(id) {
  const origin = origins.get(`${id}.data`);
  return [...inFlight.values()].some(
    (request) => request.origin === origin && performance.now() - request.sentAt < PATIENCE_MS,
  );
}

/**
 * @param {string} id of a dcc.Graph
 * @returns {State} the state of the page that its figure was computed for
 */
export function stateOfFigure(id) {
  return drawnFor.get(id) ?? getState();
}

/** Mark each figure and text that does not belong to the present circuit and choices. */
export function markStaleOutputs() {
  if (!latest.size) return;
  const present = JSON.stringify(publishedCircuit(getState()));
  /** @type {Map<Element, boolean>} */
  const marks = new Map();
  for (const { outputs } of latest.values()) {
    const isFailed = outputs.length > 0 && hasFailed(idOf(outputs[0]));
    for (const output of outputs.filter(({ property }) => /^(figure|children)/.test(property))) {
      const [element, origin] = [document.getElementById(idOf(output)), origins.get(keyOf(output))];
      if (!element) continue;
      // Under a drag, a live view would only flicker.
      const isExcused = isDragging() && element.closest('[data-live="true"]');
      const isOld = Boolean(origin && origin.text !== present && !isExcused);
      marks.set(element, Boolean(marks.get(element)) || isFailed || isOld);
    }
  }
  for (const [element, isStale] of marks) element.toggleAttribute("data-stale", isStale);
}
