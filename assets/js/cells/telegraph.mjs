// Paints z(t) and x(t) of one cell, and the delay from a reading of z to the later reading of x.
import { pretty, roundUp } from "../format/numbers.mjs";
import { NO_UNIT, timeText } from "../state/units.mjs";
import { withNames } from "../ui/names.mjs";

export const LANES = [
  { name: "z", role: "input", bit: 1 },
  { name: "x", role: "output", bit: 2 },
];

/**
 * The picture scrolls once the run has filled it.
 * @param {import("./scene.mjs").Scene} scene
 * @returns {{from: number, earlier: number}} the first time shown, and when z is read
 */
export function timesShown({ run, span, reading }) {
  const now = run?.time ?? 0;
  return { from: Math.max(now - span, 0), earlier: Math.max(now - (reading.t ?? Infinity), 0) };
}

/**
 * @param {import("./run.mjs").Run} run
 * @param {number} bit of the state
 * @param {number} from
 * @returns {Array<{time: number, on: boolean}>} the variable at `from`, after each flip, and now
 */
export function flips({ history, time: now }, bit, from) {
  const points = [{ time: from, on: Boolean(history.stateAt(from) & bit) }];
  for (const { time, state } of history.jumps) {
    const on = Boolean(state & bit);
    if (time > from && on !== points.at(-1).on) points.push({ time, on });
  }
  return [...points, { time: now, on: points.at(-1).on }];
}

/**
 * @param {import("./canvas.mjs").Surface} surface
 * @param {import("./scene.mjs").Scene} scene
 * @returns {object} where things go, and short ways to draw them
 */
function createSketch({ context, width, height, rem, font, colors }, scene) {
  const { from } = timesShown(scene);
  const setFont = (style) => (context.font = `${style} ${0.88 * rem}px ${font}`);
  setFont("600");
  const names = LANES.map(({ name }) => context.measureText(withNames(name)).width);
  const left = Math.max(...names, 0.8 * rem) + 2.5 * rem;
  const [right, top, bottom] = [width - 0.9 * rem, 0.6 * rem, height - 1.9 * rem];
  const lane = Math.max((bottom - top - 2.4 * rem) / 2, 0.3 * rem);
  const across = (time) => left + ((right - left) * (time - from)) / scene.span;
  const level = (index, on) => (index ? bottom - lane : top) + (on ? 0 : lane);
  const line = (points, color, thickness, dash = []) => {
    context.beginPath();
    for (const [x, y] of points) context.lineTo(x, y);
    Object.assign(context, { strokeStyle: colors[color], lineWidth: thickness * rem });
    context.setLineDash(dash.map((length) => length * rem));
    context.stroke();
  };
  const text = (words, x, y, color, align, style = "") => {
    setFont(style);
    Object.assign(context, { fillStyle: colors[color], textAlign: align, textBaseline: "middle" });
    context.fillText(words, x, y);
  };
  return { context, rem, colors, left, right, top, bottom, across, level, line, text };
}

/**
 * @param {object} sketch
 * @param {import("./scene.mjs").Scene} scene
 */
function paintAxes({ rem, left, right, top, bottom, across, level, line, text }, scene) {
  const { from } = timesShown(scene);
  const step = roundUp(scene.span / (right - left > 24 * rem ? 6 : 3));
  const first = Math.ceil(from / step);
  // Counted, because very late in a run adding 1 to a tick no longer changes it.
  for (let index = 0; index <= scene.span / step + 1; index++) {
    const tick = first + index;
    if (tick * step > from + scene.span * 1.001) break;
    const x = across(tick * step);
    const ends = [top, bottom + 0.5 * rem].map((y) => [x, y]);
    line(ends, "grid", 0.07);
    const align = x > right - rem && tick * step >= 1000 ? "right" : "center";
    text(pretty(tick * step, 4), x, bottom + 1.2 * rem, "muted", align);
  }
  // There is room for one short word.
  text(
    scene.state.unit === NO_UNIT ? "time" : scene.state.unit,
    0,
    bottom + 1.2 * rem,
    "muted",
    "left",
  );
  LANES.forEach(({ name, role }, index) => {
    for (const on of [false, true]) {
      const ends = [left, right].map((x) => [x, level(index, on)]);
      line(ends, "grid", 0.07);
      text(on ? "on" : "off", left - 0.6 * rem, level(index, on), "muted", "right");
    }
    text(withNames(name), 0, (level(index, true) + level(index, false)) / 2, role, "left", "600");
  });
}

/**
 * @param {object} sketch
 * @param {import("./scene.mjs").Scene} scene
 */
function paintTraces({ context, colors, across, level, line }, scene) {
  LANES.forEach(({ role, bit }, index) => {
    const points = flips(scene.run, bit, timesShown(scene).from);
    const corners = points.flatMap(({ time, on }, at) => [
      [across(time), level(index, points[Math.max(at - 1, 0)].on)],
      [across(time), level(index, on)],
    ]);
    line(corners, role, 0.16);
    for (const [x] of [corners.at(-1), corners[0]]) context.lineTo(x, level(index, false));
    Object.assign(context, { fillStyle: colors[role], globalAlpha: 0.16 });
    context.fill();
    context.globalAlpha = 1;
  });
}

/**
 * @param {object} sketch
 * @param {import("./scene.mjs").Scene} scene
 */
function paintDelay({ context, rem, colors, left, right, across, level, line, text }, scene) {
  const times = [timesShown(scene).earlier, scene.run.time];
  const readings = LANES.map(({ bit }, index) => {
    const on = Boolean(scene.run.history.stateAt(times[index]) & bit);
    return { on, x: across(times[index]), y: level(index, on) };
  });
  const [{ x: begin }, { x: end }] = readings;
  const middle = (level(0, false) + level(1, true)) / 2;
  for (const { x, y } of readings) {
    const ends = [y, middle].map((height) => [x, height]);
    line(ends, "accent", 0.08, [0.2, 0.2]);
  }
  const head = Math.min(0.45 * rem, end - begin);
  const tip = [end, middle];
  line([[begin, middle], tip], "accent", 0.14);
  line([[end - head, middle - head], tip, [end - head, middle + head]], "accent", 0.14);
  const label = `delay ${timeText(pretty(times[1] - times[0], 3), scene.state.unit)}`;
  if (right - end > 7 * rem) text(label, end + 0.5 * rem, middle, "accent", "left", "600");
  else if (begin - left > 7 * rem) text(label, begin - 0.5 * rem, middle, "accent", "right", "600");
  else text(label, (begin + end) / 2, middle - 0.6 * rem, "accent", "center", "600");
  readings.forEach(({ on, x, y }, index) => {
    const paint = colors[LANES[index].role];
    context.beginPath();
    context.arc(x, y, 0.38 * rem, 0, 2 * Math.PI);
    Object.assign(context, { fillStyle: on ? paint : colors.card, strokeStyle: paint });
    context.fill();
    context.stroke();
  });
}

/**
 * @param {import("./canvas.mjs").Surface} surface
 * @param {import("./scene.mjs").Scene} scene
 */
export function paintTelegraph(surface, scene) {
  surface.context.clearRect(0, 0, surface.width, surface.height);
  surface.context.lineJoin = "round";
  const sketch = createSketch(surface, scene);
  paintAxes(sketch, scene);
  if (!scene.run) return;
  paintTraces(sketch, scene);
  paintDelay(sketch, scene);
}
