// The network of the live circuit, whose arrows can be dragged like the sliders of their rates.
import { config } from "../config.mjs";
import { arrowFrame, createNetwork } from "../diagrams/network.mjs";
import { setRate } from "../state/actions.mjs";
import { rateStops } from "../state/ceiling.mjs";
import { tiedRates } from "../state/models.mjs";
import { read } from "../state/reading.mjs";
import { getState } from "../state/store.mjs";
import { byId, setAttributes, svg } from "../ui/dom.mjs";
import { bindDrag, claimPress } from "../ui/drag.mjs";
import { stopOf } from "../ui/slider.mjs";
import { bindPointing, pointedRates } from "./pointing.mjs";

/** @typedef {import("../state/store.mjs").State} State */

// Lengths are in the diagram's units. A drag this long crosses all stops, on a short arrow too.
const FULL_DRAG = 110;
const KNOB_RADIUS = 6.5;
const ROOM_FOR_HEAD = 17;
// Each of two opposite arrows takes the pointer up to the line between them.
const REACH = { y: -12, height: 38 };
const GRIP_RADIUS = 17;

/**
 * @param {PointerEvent} press
 * @param {SVGSVGElement} diagram
 * @param {number} index of the rate
 * @returns {import("../ui/drag.mjs").Follow} moves the rate by the distance along its arrow
 */
function startDrag(press, diagram, index) {
  claimPress(press);
  const { rates, ceiling } = getState();
  const [stops, [alongX, alongY]] = [rateStops(ceiling), arrowFrame(config.jumps[index]).along];
  const first = stopOf(stops, rates[index]);
  const stopsPerPixel = (stops.length - 1) / FULL_DRAG / (diagram.getScreenCTM()?.a ?? 1);
  let shown = first;
  return ({ clientX, clientY }) => {
    const pixels = (clientX - press.clientX) * alongX + (clientY - press.clientY) * alongY;
    const stop = Math.min(
      Math.max(first + Math.round(pixels * stopsPerPixel), 0),
      stops.length - 1,
    );
    // Back at its start, a rate between two stops has all its digits again.
    if (stop !== shown) setRate(index, stop === first ? rates[index] : stops[stop]);
    shown = stop;
  };
}

/**
 * @param {SVGSVGElement} diagram
 * @param {number} index of the rate
 * @returns {(state: State) => void} draws the handle of its arrow
 */
function mountHandle(diagram, index) {
  const jump = config.jumps[index];
  const arrow = /** @type {SVGElement} */ (diagram.querySelector(`[data-rate="${jump.name}"]`));
  const { along, tail, tip, transform } = arrowFrame(jump);
  const isVertical = along[0] === 0;
  const grip = svg("circle", { class: "reach", cy: REACH.y + GRIP_RADIUS, r: GRIP_RADIUS });
  const knob = svg("g", {}, svg("circle", { class: "knob", r: KNOB_RADIUS }), grip);
  const handle = svg(
    "g",
    { class: "handle", transform },
    svg("rect", { class: "reach", x: tail, width: tip - tail, ...REACH }),
    svg("polyline", {
      class: "track",
      points: `${tail},0 ${tip},0 ${tip - 6},-4 ${tip},0 ${tip - 6},4`,
    }),
    knob,
  );
  arrow.append(handle);
  bindPointing(arrow, index);
  bindDrag(arrow, {
    accepts: () => arrow.classList.contains("draggable"),
    start: (press) => startDrag(press, diagram, index),
    // Anywhere else on a vertical arrow, a finger scrolls the page.
    grip: isVertical ? grip : undefined,
  });

  return ({ model, rates, ceiling }) => {
    const isOffered = !byId(`rate-${jump.name}`).classList.contains("unused");
    arrow.classList.toggle("draggable", isOffered && tiedRates(model, index).length > 0);
    const stops = rateStops(ceiling);
    const share = stopOf(stops, rates[index]) / (stops.length - 1);
    const x = tail + KNOB_RADIUS + share * (tip - tail - ROOM_FOR_HEAD - 2 * KNOB_RADIUS);
    setAttributes(knob, { transform: `translate(${x.toFixed(1)})` });
  };
}

/**
 * @param {HTMLElement} container
 * @returns {(state: State) => void} the drawing function
 */
export function mountLiveNetwork(container) {
  const drawNetwork = createNetwork(container);
  const diagram = /** @type {SVGSVGElement} */ (container.querySelector("svg"));
  container.classList.add("draggable");
  const handles = [...config.jumps.keys()].map((index) => mountHandle(diagram, index));
  return (state) => {
    const { model, ceiling, unit } = state;
    drawNetwork(read(state), { lit: pointedRates(model), ceiling, unit });
    handles.forEach((draw) => draw(state));
  };
}
