// The four states and eight arrows. z changes from left to right, and x from bottom to top.
import { config } from "../config.mjs";
import { offerDownloads } from "../export/figure-menu.mjs";
import { networkSource } from "../export/network-source.mjs";
import { percent, typeable } from "../format/numbers.mjs";
import { NO_UNIT, ratesHeading } from "../state/units.mjs";
import { setAttributes, setText, svg } from "../ui/dom.mjs";
import { actor, withNames } from "../ui/names.mjs";

const RADIUS = 35;
const LANE = 12;

/**
 * @param {number} state
 * @returns {number[]} its centre in the diagram
 */
export function statePosition(state) {
  return [state & 1 ? 290 : 80, state & 2 ? 52 : 208];
}

/**
 * @param {{source: number, target: number}} jump
 * @returns {{along: number[], tail: number, tip: number, transform: string}} the
 *   frame of its arrow, which runs along the x axis from `tail` to `tip`
 */
export function arrowFrame({ source, target }) {
  const [[x0, y0], [x1, y1]] = [statePosition(source), statePosition(target)];
  const length = Math.hypot(x1 - x0, y1 - y0);
  const [alongX, alongY] = [(x1 - x0) / length, (y1 - y0) / length];
  return {
    along: [alongX, alongY],
    tail: RADIUS + 5,
    tip: length - RADIUS - 4,
    transform: `matrix(${alongX} ${alongY} ${-alongY} ${alongX} ${x0} ${y0}) translate(0 ${LANE})`,
  };
}

/**
 * @param {{tail: number, tip: number}} frame
 * @param {number} share of the ceiling
 * @returns {string} an arrow along the x axis; its width goes with the root of that share
 */
function arrowPath({ tail, tip }, share) {
  const half = 0.6 + 4.6 * Math.sqrt(share);
  const [neck, wing] = [tip - 8 - 1.6 * half, half + 4];
  return `M${tail},${-half}H${neck}V${-wing}L${tip},0L${neck},${wing}V${half}H${tail}Z`;
}

/**
 * @param {{name: string, source: number, target: number, variable: string}} jump
 * @returns {{group: SVGElement, draw: (rate: number, ceiling: number, lit: boolean) => void}} its arrow and label
 */
function createArrow({ name, source, target, variable }) {
  const [[x0, y0], [x1, y1]] = [statePosition(source), statePosition(target)];
  const frame = arrowFrame({ source, target });
  const [alongX, alongY] = frame.along;
  const shaft = svg("path", { transform: frame.transform });
  const value = svg("tspan", { dy: -3 });
  const place = {
    x: (x0 + x1) / 2 - alongY * (LANE + 11),
    y: (y0 + y1) / 2 + alongX * (LANE + 17) + 4,
    "text-anchor": ["start", "middle", "end"][alongY + 1],
  };
  const verb = svg("text", { ...place, class: "verb", y: place.y + (alongX < 0 ? -19 : 16) });
  const label = svg(
    "text",
    place,
    svg("tspan", { class: "symbol" }, name[0]),
    svg("tspan", { class: "subscript", dy: 3 }, name[2]),
    value,
  );
  const kind = variable === "z" ? "input" : "output";
  const group = svg("g", { class: `arrow ${kind}`, "data-rate": name }, shaft, label, verb);
  const draw = (rate, ceiling, lit) => {
    setAttributes(shaft, { d: arrowPath(frame, rate / ceiling) });
    setText(value, ` ${typeable(rate, 2)}`);
    setText(
      verb,
      (rate > 0 && actor(variable)?.[target > source ? "turns_on" : "turns_off"]) || "",
    );
    group.classList.toggle("absent", rate === 0);
    group.classList.toggle("lit", lit);
  };
  return { group, draw };
}

/**
 * @param {number} state
 * @returns {{group: SVGElement, draw: (probability: ?number, mark: string) => void}} its node
 */
function createNode(state) {
  const disc = svg("circle", { class: "occupancy" });
  const [output, input] = [svg("tspan", { class: "output" }), svg("tspan", { class: "input" })];
  const name = svg("text", { class: "name" }, output, input);
  const share = svg("text", { class: "probability", y: 17 });
  const note = svg("text", { class: "mark", y: state & 2 ? -RADIUS - 6 : RADIUS + 15 });
  const group = svg(
    "g",
    { class: "state", "data-state": state, transform: `translate(${statePosition(state)})` },
    svg("circle", { class: "rim", r: RADIUS }),
    disc,
    name,
    share,
    note,
  );
  const draw = (probability, mark) => {
    // Names take a line each; the two letters share one.
    const named = Boolean(actor("x"));
    const level = (variable, on) => `${withNames(variable)}${named ? " " : ""}${on ? "+" : "−"}`;
    setText(output, level("x", state & 2));
    setText(input, level("z", state & 1));
    setAttributes(name, { y: named ? -12 : -4, class: named ? "name named" : "name" });
    setAttributes(input, named ? { x: 0, dx: 0, dy: 13 } : { dx: 4, dy: 0 });
    if (!named) input.removeAttribute("x");
    setAttributes(disc, { r: ((RADIUS - 1) * Math.sqrt(probability ?? 0)).toFixed(2) });
    setText(share, probability === null ? "" : percent(probability));
    setText(note, mark);
    setAttributes(group, { "data-mark": mark });
  };
  return { group, draw };
}

/**
 * @param {import("../state/reading.mjs").Reading} reading
 * @param {string} heading of the rates
 * @returns {string} the diagram in words
 */
function describe({ rates, occupancy }, heading) {
  const arrows = config.jumps.map(({ name }, index) => `${name} ${typeable(rates[index], 2)}`);
  const states = occupancy?.map((p, state) => `${config.stateNames[state]} ${percent(p)}`);
  return `Four-state network of ${withNames("(x, z)")}. ${heading}: ${arrows.join(", ")}. ${states?.join(", ") ?? ""}`;
}

/**
 * @param {HTMLElement} container
 * @param {() => string[]} [getCaption] for downloads, if the circuit is not that of the view
 * @returns {(reading: import("../state/reading.mjs").Reading,
 *   options?: {lit?: number[], ceiling?: number, unit?: string}) => void} its drawing
 */
export function createNetwork(container, getCaption) {
  const arrows = config.jumps.map(createArrow);
  const nodes = config.stateNames.map((_, state) => createNode(state));
  const groups = [...arrows, ...nodes].map(({ group }) => group);
  const unitNote = svg("text", { class: "unit", x: -24, y: 260 });
  const diagram = svg("svg", { class: "network", viewBox: "-26 -6 422 272" }, ...groups, unitNote);
  container.append(diagram);
  let shown = null;
  offerDownloads(
    container,
    () =>
      shown && { ...networkSource(diagram, shown.reading, shown.unit), caption: getCaption?.() },
  );

  return (reading, { lit = [], ceiling = 1, unit = NO_UNIT } = {}) => {
    shown = { reading, unit };
    setText(unitNote, unit === NO_UNIT ? "" : `rates per ${unit}`);
    const { rates, occupancy, absorbing, unvisited } = reading;
    arrows.forEach(({ draw }, index) => draw(rates[index], ceiling, lit.includes(index)));
    nodes.forEach(({ draw }, state) => {
      const idle = unvisited.includes(state) ? "never visited" : "";
      draw(occupancy?.[state] ?? null, absorbing.includes(state) ? "absorbing" : idle);
    });
    setAttributes(container, { role: "img", "aria-label": describe(reading, ratesHeading(unit)) });
  };
}
