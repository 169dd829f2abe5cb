// A plot, drawn again for a slide or a paper.
import { config } from "../config.mjs";
import { isSeries, plotRows } from "./plot-rows.mjs";

// Small, because the picture is then enlarged as a whole: type, lines and markers alike.
const SIZE = { width: 520, height: 320 };
const LEGEND_BESIDE = { orientation: "v", x: 1.02, xanchor: "left", y: 0.5, yanchor: "middle" };

/**
 * @param {object} figure
 * @param {(name: string) => string} color the present theme
 * @returns {object} a copy in the light palette
 */
function inLightPalette(figure, color) {
  const light = new Map(Object.entries(config.colors).map(([name, value]) => [color(name), value]));
  const copy = (value) => {
    if (value === null || typeof value !== "object") return light.get(value) ?? value;
    if ("length" in value) return Array.from(value, copy);
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copy(item)]));
  };
  return copy(figure);
}

/**
 * @param {{layout: object, traces: object[]}} figure
 * @returns {Promise<SVGElement>} its drawing
 */
async function draw({ layout, traces }) {
  // The page may explain its series outside the plot, but a file stands alone.
  const listed = traces.filter((trace) => isSeries(trace) && trace.showlegend !== false);
  const looks = new Set(listed.map(({ line, marker }) => JSON.stringify([line, marker])));
  const legend = !layout.showlegend && looks.size > 1 && LEGEND_BESIDE;
  const text = await Plotly.toImage(
    {
      data: traces.map((trace) => (trace.name ? trace : { ...trace, showlegend: false })),
      layout: {
        ...layout,
        ...(legend && { showlegend: true, legend }),
        template: config.template,
      },
    },
    { format: "svg", imageDataOnly: true, ...SIZE },
  );
  return new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
}

/**
 * @param {{layout: object, traces: object[]}} figure
 * @param {(name: string) => string} color the present theme
 * @returns {import("./figure-menu.mjs").Source} its picture and its numbers
 */
export function plotSource(figure, color) {
  return { draw: () => draw(inLightPalette(figure, color)), rows: () => plotRows(figure) };
}
