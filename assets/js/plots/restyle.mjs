// Figures are written once, in the light palette and for 14 px type. This adapts them to the page.
import { config } from "../config.mjs";
import { appearance } from "../ui/appearance.mjs";

const BASE_TYPE = 14;
const PRESENTED_LINES = 1.4;
const DATA = new Set(["x", "y", "z", "text", "customdata"]);
// By a colour of either palette, its name.
const NAMES = new Map(
  [config.darkColors, config.colors].flatMap((palette) =>
    Object.entries(palette).map(([name, value]) => [value, name]),
  ),
);

/**
 * @template T
 * @param {T} figure
 * @param {(key: string, parent: string) => number} [factor] for each of its numbers
 * @param {"light" | "dark"} [theme]
 * @returns {T} a copy in that theme, or in the present one; it shares the figure's points
 */
export function recolored(figure, factor = () => 1, theme = appearance().theme) {
  const palette = theme === "dark" ? config.darkColors : config.colors;
  const copy = (value, key, parent) => {
    if (typeof value === "number") return value * factor(key, parent);
    if (typeof value === "string") return palette[NAMES.get(value)] ?? value;
    if (value === null || typeof value !== "object" || DATA.has(key)) return value;
    if (ArrayBuffer.isView(value)) return value;
    if (Array.isArray(value)) return value.map((item) => copy(item, key, parent));
    return Object.fromEntries(
      Object.entries(value).map(([name, item]) => [name, copy(item, name, key)]),
    );
  };
  return copy(figure);
}

/**
 * @template T
 * @param {T} figure
 * @returns {T} a copy in the present theme and type size; it shares the figure's points
 */
export function restyled(figure) {
  const { present } = appearance();
  const scale = parseFloat(getComputedStyle(document.documentElement).fontSize) / BASE_TYPE;
  return recolored(figure, (key, parent) => {
    if (key === "width" && parent === "line") return scale * (present ? PRESENTED_LINES : 1);
    return key === "size" || key === "standoff" || parent === "margin" ? scale : 1;
  });
}
