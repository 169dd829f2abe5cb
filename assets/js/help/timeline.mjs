// A sketch of the model's question: z switches, x follows late, and each is read once.
import { setText, svg } from "../ui/dom.mjs";
import { withNames } from "../ui/names.mjs";

const [LEFT, RIGHT, HEIGHT_OF_ON, AXIS] = [34, 412, 34, 222];
const GENES = [
  {
    variable: "z",
    role: "input",
    off: 84,
    switches: [84, 196, 318],
    readAt: 160,
    reading: "z now",
  },
  {
    variable: "x",
    role: "output",
    off: 178,
    switches: [120, 264, 352],
    readAt: 236,
    reading: "x later",
  },
];

/**
 * @param {number} off the height of the off level
 * @param {number[]} switches where the gene turns on and off in turn
 * @returns {string} the path of its trace
 */
function tracePath(off, switches) {
  const steps = switches.map((x, index) => `H${x}V${index % 2 ? off : off - HEIGHT_OF_ON}`);
  return `M${LEFT},${off}${steps.join("")}H${RIGHT}`;
}

/**
 * @param {HTMLElement} container
 * @returns {() => void} a function that gives z and x their present names
 */
export function createTimeline(container) {
  /** @type {Array<[SVGElement, string]>} */
  const labels = [];
  /** @type {(text: string, attributes: Record<string, string | number>) => SVGElement} */
  const label = (text, attributes) => {
    const element = svg("text", attributes);
    labels.push([element, text]);
    return element;
  };
  const genes = GENES.map(({ variable, role, off, switches, readAt, reading }) => {
    const on = off - HEIGHT_OF_ON;
    return svg(
      "g",
      { class: role },
      label(`${role} ${variable}`, { x: 0, y: on - 18, class: "name" }),
      label("on", { x: 0, y: on + 5, class: "note" }),
      label("off", { x: 0, y: off + 5, class: "note" }),
      svg("path", { d: tracePath(off, switches), class: "level" }),
      svg("path", { d: `M${readAt},${on}V${AXIS}`, class: "guide" }),
      svg("circle", { cx: readAt, cy: on, r: 7 }),
      label(reading, { x: readAt + 8, y: on - 12, class: "name" }),
    );
  });
  const [from, to] = GENES.map(({ readAt }) => readAt);
  container.append(
    svg(
      "svg",
      { class: "timeline", viewBox: "0 0 422 272" },
      svg("path", { d: `M${LEFT},${AXIS}H${RIGHT}m-8,-5l8,5l-8,5`, class: "axis" }),
      ...genes,
      svg("path", { d: `M${from},${AXIS}H${to}`, class: "wait" }),
      label("the delay", { x: (from + to) / 2, y: AXIS + 24, "text-anchor": "middle" }),
      label("time", { x: RIGHT, y: AXIS + 24, "text-anchor": "end", class: "note" }),
    ),
  );
  return () => labels.forEach(([element, text]) => setText(element, withNames(text)));
}
