// The network diagram, freed from the page's style sheets.
import { config } from "../config.mjs";
import { NO_UNIT } from "../state/units.mjs";
import { html, setAttributes } from "../ui/dom.mjs";

const WIDTH = 480;
const PAINT = ["fill", "opacity", "stroke", "stroke-width", "stroke-dasharray", "stroke-linejoin"];
const TYPE = ["fill", "opacity", "font-family", "font-size", "font-style", "font-weight"];
const STYLES = { path: PAINT, circle: PAINT, text: [...TYPE, "text-anchor"], tspan: TYPE };

/**
 * @param {SVGElement} diagram
 * @returns {SVGElement} a copy in the light palette, with its styles written into attributes
 */
function draw(diagram) {
  const copy = diagram.cloneNode(true);
  const holder = html("div", { hidden: "" }, copy);
  for (const [name, value] of Object.entries(config.colors)) {
    holder.style.setProperty(`--${name}`, value);
  }
  for (const arrow of copy.querySelectorAll(".lit")) arrow.classList.remove("lit");
  for (const handle of copy.querySelectorAll(".handle")) handle.remove();
  document.body.append(holder);
  for (const element of copy.querySelectorAll(Object.keys(STYLES).join())) {
    const style = getComputedStyle(element);
    for (const name of STYLES[element.tagName]) {
      element.setAttribute(name, style.getPropertyValue(name).replace(/(?<=\d)px/g, ""));
    }
  }
  holder.remove();
  const { width, height } = diagram.viewBox.baseVal;
  return setAttributes(copy, { width: WIDTH, height: Math.round((WIDTH * height) / width) });
}

/**
 * @param {import("../state/reading.mjs").Reading} reading
 * @param {string} unit of time
 * @returns {import("./csv.mjs").Row[]} its rates, and the probabilities that are defined
 */
function rows({ rates, start, occupancy }, unit) {
  const states = config.stateNames;
  const row = (quantity, name, value) => ({ quantity, name, value });
  const shares = (quantity, values) => (values ?? []).map((p, at) => row(quantity, states[at], p));
  return [
    ...config.jumps.map(({ name, source, target }, at) => ({
      ...row("rate", name, rates[at]),
      ...(unit !== NO_UNIT && { unit: `1/${unit}` }),
      "from (x,z)": states[source],
      "to (x,z)": states[target],
    })),
    ...shares("state probability", occupancy),
    ...shares("start probability", start),
  ];
}

/**
 * @param {SVGElement} diagram
 * @param {import("../state/reading.mjs").Reading} reading what it shows
 * @param {string} unit of time
 * @returns {import("./figure-menu.mjs").Source} its picture and its numbers
 */
export function networkSource(diagram, reading, unit) {
  return { draw: async () => draw(diagram), rows: () => rows(reading, unit) };
}
