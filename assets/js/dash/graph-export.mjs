// A dcc.Graph gets a copy for printing; and if it is alone in its panel, the download menu.
import { config } from "../config.mjs";
import { liveCaption } from "../export/caption.mjs";
import { offerDownloads } from "../export/figure-menu.mjs";
import { plotForPrint, plotSource } from "../export/plot-source.mjs";
import { offerPrintCopy } from "../export/print.mjs";
import { recolored } from "../plots/restyle.mjs";
import { merged } from "../plots/templates.mjs";
import { stateOfFigure } from "./requests.mjs";

const ARRAY_TYPES = new Map(
  Object.entries({
    f8: Float64Array,
    f4: Float32Array,
    i4: Int32Array,
    u4: Uint32Array,
    i2: Int16Array,
    u2: Uint16Array,
    i1: Int8Array,
    u1: Uint8Array,
  }),
);

/**
 * @param {string} _key
 * @param {{bdata?: string, dtype?: string, shape?: string}} value of a figure
 * @returns {unknown} the value; for one of Plotly's typed arrays, its numbers or its rows
 */
function unpacked(_key, value) {
  const Numbers = ARRAY_TYPES.get(value?.dtype ?? "");
  if (!Numbers || !value.bdata) return value;
  const bytes = Uint8Array.from(atob(value.bdata), (character) => character.charCodeAt(0));
  const numbers = [...new Numbers(bytes.buffer)];
  const [rows, columns, ...more] = String(value.shape).split(",").map(Number);
  if (more.length) return value;
  if (!columns) return numbers;
  return Array.from({ length: rows }, (_, at) => numbers.slice(at * columns, (at + 1) * columns));
}

/**
 * @param {Plotly.PlotlyHTMLElement} graph
 * @returns {{layout: object, traces: object[]}} its figure, in the light palette and the usual type
 */
function figureOf({ data, layout }) {
  const copy = JSON.parse(JSON.stringify({ traces: data, layout }), unpacked);
  const figure = recolored(copy, undefined, "light");
  const template = merged(figure.layout.template, config.graphTemplate);
  return { ...figure, layout: { ...figure.layout, template } };
}

/** @param {Plotly.PlotlyHTMLElement} graph that Dash has drawn for the first time */
export function offerExports(graph) {
  const [container, panel] = [graph.parentElement, graph.closest(".panel")];
  if (!container) return;
  offerPrintCopy(container, (size) =>
    graph.isConnected ? plotForPrint(figureOf(graph), size) : null,
  );
  if (panel?.querySelectorAll(".dash-graph").length !== 1) return;
  offerDownloads(container, () => {
    const words = panel.querySelector(".caption")?.textContent;
    const state = stateOfFigure(graph.closest(".dash-graph")?.id ?? "");
    const source = Object(Object(graph.layout).meta).caption ?? liveCaption("", state);
    const caption = [...source, ...(words ? [words] : [])];
    return { ...plotSource(figureOf(graph)), caption, hasPicture: Boolean(graph.data.length) };
  });
}
