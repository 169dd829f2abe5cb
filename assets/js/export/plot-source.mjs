// A plot, drawn again for a slide or a paper.
import { config } from "../config.mjs";
import { isSeries, plotRows } from "./plot-rows.mjs";

// Small, because the picture is then enlarged as a whole: type, lines and markers alike.
const SIZE = { width: 520, height: 320 };
const LEGEND_BESIDE = { orientation: "v", x: 1.02, xanchor: "left", y: 0.5, yanchor: "middle" };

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
 * @returns {import("./figure-menu.mjs").Source} its picture and its numbers
 */
export function plotSource(figure) {
  return { draw: () => draw(structuredClone(figure)), rows: () => plotRows(figure) };
}
