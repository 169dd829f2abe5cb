// Figures are written once, in the light palette and for 14 px type. This adapts them to the page.
import { config } from "../config.mjs";
import { appearance } from "../ui/appearance.mjs";

const BASE_TYPE = 14;
const PRESENTED_LINES = 1.4;
const DATA = new Set(["x", "y", "text", "customdata"]);
const DARK = new Map(
  Object.keys(config.colors).map((name) => [config.colors[name], config.darkColors[name]]),
);

/**
 * @template T
 * @param {T} figure
 * @returns {T} a copy in the present theme and type size; it shares the figure's points
 */
export function restyled(figure) {
  const { theme, present } = appearance();
  const scale = parseFloat(getComputedStyle(document.documentElement).fontSize) / BASE_TYPE;
  const factor = (key, parent) => {
    if (key === "width" && parent === "line") return scale * (present ? PRESENTED_LINES : 1);
    return key === "size" || key === "standoff" || parent === "margin" ? scale : 1;
  };
  const copy = (value, key, parent) => {
    if (typeof value === "number") return value * factor(key, parent);
    if (typeof value === "string") return (theme === "dark" && DARK.get(value)) || value;
    if (value === null || typeof value !== "object" || DATA.has(key)) return value;
    if (Array.isArray(value)) return value.map((item) => copy(item, key, parent));
    return Object.fromEntries(
      Object.entries(value).map(([name, item]) => [name, copy(item, name, key)]),
    );
  };
  return copy(figure);
}
