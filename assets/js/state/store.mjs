// The one state of the page, and the loop that redraws from it at most once a frame.
import { config } from "../config.mjs";
import { callEach } from "../format/faults.mjs";
import { typeable } from "../format/numbers.mjs";
import { leastCeiling } from "./ceiling.mjs";
import { originOf } from "./origin.mjs";
import { noteSideEffect } from "./side-effects.mjs";
import { NO_UNIT, rateText } from "./units.mjs";

/**
 * @typedef {object} Circuit
 * @property {string} model
 * @property {number} tau
 * @property {number[]} rates at full precision; a slider only displays them
 * @property {"stationary" | "best" | "worst" | number[]} start
 */

/**
 * @typedef {object} Options
 * @property {string} view
 * @property {string} unit of time, for every rate and time in the state: "none", or a symbol as "min"
 * @property {number} ceiling no rate is above it
 * @property {?number} read_at the plain time that was typed for τ; optima are slowed to be read then
 * @property {boolean} follow whether τ carries the rates along the hull
 * @property {false | "rates" | "all"} seeking what an optimum that the server is finding will replace
 * @property {?import("./origin.mjs").Origin} origin of the rates; null if the user or a lesson set them
 * @property {?{circuit: Circuit, isBeforeOptimum: boolean}} previous what the last jump replaced, until the next edit
 * @property {boolean} matrix whether the circuit is shown as its generator
 * @property {"own" | "all"} hulls
 * @property {"linear" | "log"} scale
 * @property {"linear" | "log"} time_scale of the plot of I(t)
 * @property {number} seed of the simulation
 * @property {number} cells the size of the simulated population
 * @property {string} lesson the name of the open lesson, or empty
 * @property {number} step of the lesson, from 1
 * @property {?boolean} revealed whether the step's prediction is answered; null if it has none
 * @property {boolean} isRetry whether the challenge was restarted, and has not been met since
 * @property {?string} beforeLesson the link to the user's own work, which closing the lesson restores
 * @property {number} sceneCount rises whenever a lesson, Back or Forward sets the page anew
 * @property {string} story the biological preset whose names the page uses, or empty
 * @property {?{z: string, x: string}} names of the channels of a fitted table; never in a link
 * @property {Array<Pick<Circuit, "rates" | "start"> & Partial<Pick<Options, "origin">>>} pins circuits kept for comparison
 * @property {"auto" | "light" | "dark"} theme
 * @property {string[]} panels the panels to show; empty for all
 * @property {boolean} present
 * @property {boolean} embed
 */

/**
 * Those of the Design view, named as in a link.
 * @typedef {object} Constraints
 * @property {number} floor
 * @property {Record<string, number[]>} bounds an upper one at the top of `rateRange` follows the ceiling
 * @property {?number[]} known_p0
 * @property {?number} input_prior
 * @property {?number} max_dissipation
 */

/** @typedef {Circuit & Options & Constraints} State */

/** @type {Constraints} */
export const NO_CONSTRAINTS = {
  floor: 0,
  bounds: {},
  known_p0: null,
  input_prior: null,
  max_dissipation: null,
};

const { model, tau, rates, start } = config.presets[0];

/** @type {State} */
export const DEFAULTS = {
  view: config.views[0],
  model,
  tau,
  rates,
  start,
  unit: NO_UNIT,
  ceiling: 1,
  read_at: null,
  follow: false,
  seeking: false,
  origin: originOf("page", rates),
  previous: null,
  matrix: false,
  hulls: "own",
  scale: "linear",
  time_scale: "linear",
  seed: 2,
  cells: 1000,
  lesson: "",
  step: 1,
  revealed: null,
  isRetry: false,
  beforeLesson: null,
  sceneCount: 0,
  story: "",
  names: null,
  pins: [],
  theme: "auto",
  panels: [],
  present: false,
  embed: false,
  ...NO_CONSTRAINTS,
  // Those of a view that is written in Python, each under the id of its component.
  ...Object.fromEntries(Object.entries(config.choices).map(([id, choice]) => [id, choice.default])),
};

let state = DEFAULTS;
let [dragging, stale, drawnThisFrame] = [false, false, false];
const listeners = [];

/** Draw at once if this frame has had no drawing yet, so that a key press waits for nothing. */
function flush() {
  if (!stale || drawnThisFrame) return;
  [stale, drawnThisFrame] = [false, true];
  requestAnimationFrame(() => {
    drawnThisFrame = false;
    flush();
  });
  callEach(listeners, state);
}

/** Redraw, because something that the state does not hold has changed. */
export function refresh() {
  stale = true;
  queueMicrotask(flush);
}

/** @returns {State} the present state, which is never changed in place */
export function getState() {
  return state;
}

/** @param {Partial<State>} changes which raise the ceiling too, if they must */
export function update(changes) {
  const before = state;
  state = { ...state, ...changes };
  // A change of the circuit that brings no `previous` of its own is an edit.
  const isEdit = (key) => String(state[key]) !== String(before[key]);
  if (state.previous === before.previous && ["model", "tau", "rates", "start"].some(isEdit)) {
    state.previous = null;
  }
  const least = leastCeiling(state);
  if (least > state.ceiling) {
    const [from, to] = [state.ceiling, least].map((rate) => rateText(typeable(rate), state.unit));
    noteSideEffect(`The ceiling on the rates rose from ${from} to ${to}.`);
    state.ceiling = least;
  }
  refresh();
}

/** @param {(state: State) => void} listener */
export function subscribe(listener) {
  listeners.push(listener);
}

/** @returns {boolean} whether a slider or a handle is held; axes keep still and no request is made meanwhile */
export function isDragging() {
  return dragging;
}

/** @param {boolean} held */
export function setDragging(held) {
  if (held === dragging) return;
  dragging = held;
  if (!held) refresh();
}
