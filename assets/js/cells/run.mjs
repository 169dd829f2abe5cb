// One run of the simulation: the population, the history of its first cell, and the estimates so far.
import { exitRates } from "../kernel/propagator.mjs";
import { samplePoints } from "../plots/axis.mjs";
import { estimate } from "./estimator.mjs";
import { createPopulation } from "./gillespie.mjs";
import { createHistory } from "./history.mjs";

// Time advances in slices of at most this many jumps, so that no circuit can freeze the page.
const SLICE_JUMPS = 40_000;
const SAMPLES = 100;

/**
 * @typedef {object} Setup
 * @property {number[]} rates
 * @property {number[]} start
 * @property {number} seed
 * @property {number} cells
 * @property {number} span the stretch of time that the plots show
 */

/**
 * @typedef {object} Run
 * @property {Setup} setup
 * @property {number} time
 * @property {import("./gillespie.mjs").Population} population
 * @property {import("./history.mjs").History} history of the first cell
 * @property {number[]} grid the times at which an estimate is kept
 * @property {Array<{t: number, bits: number, low: number, high: number}>} samples those so far
 * @property {(goal: number, milliseconds: number) => void} advance stops short if it takes longer
 */

/**
 * @param {Setup} setup
 * @returns {Run} the run at t = 0
 */
export function createRun(setup) {
  const population = createPopulation(setup);
  // A twin of the first cell follows each slice that succeeds, so a history is never taken back.
  const twin = createPopulation({ ...setup, cells: 1 });
  const history = createHistory(twin.firsts[0], setup.span);
  const grid = samplePoints(setup.span, SAMPLES);
  const samples = [{ t: 0, ...estimate(population.count()) }];
  const safeStride = SLICE_JUMPS / (2 * setup.cells * Math.max(...exitRates(setup.rates)));
  let stride = safeStride;

  const slice = (goal) => {
    const nextSample = grid[samples.length] ?? Infinity;
    const time = Math.min(goal, nextSample, run.time + stride);
    const jumps = population.advance(time, SLICE_JUMPS);
    if (jumps === null) {
      stride = safeStride;
      return;
    }
    // Where cells seldom visit the fast states, much longer slices are just as cheap.
    if (time === run.time + stride && jumps < SLICE_JUMPS / 4) stride *= 2;
    twin.advance(time, Infinity, history.add);
    run.time = time;
    if (time === nextSample) samples.push({ t: time, ...estimate(population.count()) });
  };
  const advance = (goal, milliseconds) => {
    const deadline = performance.now() + milliseconds;
    while (run.time < goal) {
      slice(goal);
      if (performance.now() > deadline) break;
    }
  };
  const run = { setup, time: 0, population, history, grid, samples, advance };
  return run;
}
