// Moves a run along with the clock. It asks for frames only while there is something to show.
import { createRun } from "./run.mjs";

const WORK_MS = 7;
// After a longer gap the run slows down instead of leaping.
const LONGEST_FRAME_MS = 100;
const PATIENCE_MS = 600;

/**
 * @typedef {object} Player
 * @property {?import("./run.mjs").Run} run
 * @property {boolean} playing
 * @property {?number} goal a time to reach as soon as possible, while not playing
 * @property {number} pace simulated time a second
 * @property {boolean} shown
 * @property {(time: number) => void} jumpTo pauses there; it is reached at once unless that is slow
 * @property {(changes: Partial<Player>) => void} set the only way to change the above
 */

/**
 * @param {{onFrame: () => void, onLag: (lagging: boolean) => void}} listeners
 * @returns {Player} a paused player with no run
 */
export function createPlayer({ onFrame, onLag }) {
  let [request, before, behindMs] = [null, null, 0];
  const isMoving = () => player.run && (player.playing || player.goal !== null);

  const schedule = () => {
    if (isMoving() && player.shown && !document.hidden) {
      request ??= requestAnimationFrame(frame);
      return;
    }
    if (request !== null) cancelAnimationFrame(request);
    [request, before, behindMs] = [null, null, 0];
    onLag(false);
  };
  const frame = (now) => {
    const { run, pace } = player;
    const elapsed = Math.min(now - (before ?? now), LONGEST_FRAME_MS);
    [request, before] = [null, now];
    const goal = player.goal ?? run.time + (pace * elapsed) / 1000;
    run.advance(goal, WORK_MS);
    const behind = run.time < goal;
    // Slow to rise and slow to fall, so that a warning does not flicker.
    behindMs = Math.min(Math.max(behindMs + (behind ? elapsed : -elapsed), 0), PATIENCE_MS);
    if (behindMs === 0 || behindMs === PATIENCE_MS) onLag(behindMs > 0);
    if (!behind) player.goal = null;
    if (isOver(run)) player.playing = false;
    onFrame();
    schedule();
  };
  const set = (changes) => {
    Object.assign(player, changes);
    schedule();
  };
  const jumpTo = (time) => {
    const run = player.run.time > time ? createRun(player.run.setup) : player.run;
    run.advance(time, WORK_MS);
    set({ run, playing: false, goal: run.time < time ? time : null });
  };
  const player = { run: null, playing: false, goal: null, pace: 1, shown: false, set, jumpTo };
  document.addEventListener("visibilitychange", schedule);
  return player;
}

/**
 * @param {import("./run.mjs").Run} run
 * @returns {boolean} whether its plot is complete and no cell can move again
 */
export function isOver(run) {
  return run.time >= run.setup.span && run.population.isStill();
}
