// The circuit that a jump has replaced: its faint curve, and why the optimum tells more.
import { pretty } from "../format/numbers.mjs";
import { information } from "../kernel/information.mjs";
import { color } from "../plots/plot.mjs";
import { curve, markers } from "../plots/traces.mjs";
import { read } from "../state/reading.mjs";
import { timeText } from "../state/units.mjs";

/** @typedef {import("../state/store.mjs").State} State */

const ROUNDING = 1e-6;
// Timing is named as a cause only if it gives this share of the gain.
const MIN_TIMING_SHARE = 0.1;

/**
 * @param {State} state
 * @param {number[]} points of the time axis
 * @returns {object[]} the previous I(t) and its readout, if there are any
 */
export function previousTraces({ previous, unit }, points) {
  if (!previous) return [];
  const { rates, start, t, bits } = read(previous.circuit);
  if (!start) return [];
  const faint = { opacity: 0.45 };
  const values = points.map((delay) => information(rates, delay, start));
  const isOnAxis = t !== null && points[0] <= t && t <= points[points.length - 1];
  const name = t === null || isOnAxis ? "before" : `before, read at ${timeText(pretty(t), unit)}`;
  const readout = isOnAxis ? [{ x: t, y: Number(bits) }] : [];
  return [
    { ...curve(name, points, values, { color: color("muted"), width: 2 }), ...faint },
    { ...markers("readout before", readout, { size: 11, color: color("muted") }), ...faint },
  ];
}

/**
 * The gain is split at the old circuit's information at the new readout time: the part up to there
 * is due to timing, and the rest to a higher curve. Scaling all rates changes no bits, so the old
 * circuit is first scaled to the optimum's fastest rate.
 * @param {State} state
 * @returns {?string} after a jump to an optimum, one sentence on why it wins
 */
export function explainOptimum(state) {
  if (!state.previous?.isBeforeOptimum || state.seeking) return null;
  const [old, best] = [read(state.previous.circuit), read(state)];
  if (best.t === null || best.bits === null) return null;
  const now = timeText(pretty(best.t), state.unit);
  if (old.t === null || old.bits === null || !old.start) {
    return `The old circuit had no relaxation time, and so no readout; the optimum is read at t = ${now}.`;
  }
  const before = timeText(pretty(old.t), state.unit);
  const when = now === before ? `at t = ${now} as before` : `at t = ${now} instead of ${before}`;
  if (best.bits <= old.bits * (1 + ROUNDING)) {
    const outcome = best.bits < old.bits * (1 - ROUNDING) ? "less than" : "as much as";
    return `This optimum is read ${when}, and tells ${outcome} the old circuit did: ${pretty(old.bits)} bit.`;
  }

  const speed = Math.max(...best.rates) / Math.max(...old.rates);
  const isSameSpeed = Math.abs(speed - 1) < ROUNDING;
  const rival = information(old.rates, best.t * speed, old.start);
  const subject = isSameSpeed ? "the old circuit" : "the old circuit, given the same fastest rate,";
  const then = `at ${now} ${subject} would tell`;
  const bits = `${pretty(rival)} bit`;
  const timingShare = (rival - old.bits) / (best.bits - old.bits);
  if (timingShare < MIN_TIMING_SHARE || (isSameSpeed && now === before)) {
    const degree = timingShare > ROUNDING ? "mostly " : "";
    return `The optimum wins ${degree}by a higher curve: it is read ${when}, and ${then} ${bits}.`;
  }
  const pace = old.t > best.t ? `${pretty(old.t / best.t)} times as fast` : "more slowly";
  const timing = isSameSpeed ? `it relaxes ${pace}, so it is read ${when}` : `it is read ${when}`;
  return rival > best.bits
    ? `The optimum wins by timing alone: ${timing}, though ${then} more, ${bits}.`
    : `The optimum wins by timing and by a higher curve: ${timing}, and ${then} ${bits}.`;
}
