// A plot, drawn again for a slide, a paper or a printout.
import { config } from "../config.mjs";
import { pretty } from "../format/numbers.mjs";
import { html, setAttributes } from "../ui/dom.mjs";
import { requirePlotly } from "../ui/plotly.mjs";
import { typesetSvg } from "../ui/svg-notation.mjs";
import { isSeries, plotRows } from "./plot-rows.mjs";

// Small, because the picture is then enlarged as a whole: type, lines and markers alike.
const SIZE = { width: 520, height: 320 };
const LEGEND_BESIDE = { orientation: "v", x: 1.02, xanchor: "left", y: 0.5, yanchor: "middle" };
const ROOM_FOR_LABEL = 34;
const DRAFTS = "Hollow points on a dotted line are drafts, which the search may still beat.";

/**
 * @param {object} trace
 * @returns {boolean} whether it has points that the search has not confirmed
 */
function isDraft(trace) {
  return Boolean(trace.meta?.isDraft) && isSeries(trace) && trace.x.length > 0;
}

/**
 * @param {{x: number[], meta: {quantity: string, suffix: string}}} guide
 * @param {{type?: string, range: number[]}} axis
 * @returns {object} a label above the line, which stays inside the figure at either end of the axis
 */
function guideLabel({ x: [value], meta }, { type, range: [start, end] }) {
  const x = type === "log" ? Math.log10(value) : value;
  const along = (x - start) / (end - start);
  return {
    text: `${meta.quantity} = ${pretty(value, 4)}${meta.suffix}`,
    x,
    xanchor: along < 0.1 ? "left" : along > 0.85 ? "right" : "center",
    y: 1,
    yref: "paper",
    yanchor: "bottom",
    // A short stem lifts it clear of the labels of points at the top of the plot.
    ax: 0,
    ay: -10,
    arrowhead: 0,
    arrowwidth: 0.6,
    arrowcolor: config.colors.muted,
  };
}

/**
 * The page may explain its series and guide lines outside the plot, but a file stands alone.
 * @param {{layout: object, traces: object[]}} figure
 * @returns {{layout: object, data: object[]}} a copy with a legend and labels, for Plotly
 */
function standingAlone(figure) {
  const layout = structuredClone(figure.layout);
  const traces = structuredClone(figure.traces.filter(({ meta }) => !meta?.isHandle));
  // A reader must not take a draft for a result.
  for (const trace of traces) {
    if (isDraft(trace) || trace.meta?.isListedInFiles) trace.showlegend = true;
  }
  const listed = traces.filter((trace) => isSeries(trace) && trace.showlegend !== false);
  const looks = new Set(listed.map(({ line, marker }) => JSON.stringify([line, marker])));
  if (!layout.showlegend && looks.size > 1) {
    Object.assign(layout, { showlegend: true, legend: LEGEND_BESIDE });
  }
  for (const guide of traces.filter(({ meta, x }) => meta?.quantity && x?.length)) {
    layout.annotations = [...(layout.annotations ?? []), guideLabel(guide, layout.xaxis)];
    layout.margin = { ...layout.margin, t: ROOM_FOR_LABEL };
    // On a phone the legend may stand where the label goes.
    if (layout.legend?.orientation === "h") Object.assign(layout.legend, LEGEND_BESIDE);
  }
  return {
    data: traces.map((trace) => (trace.name ? trace : { ...trace, showlegend: false })),
    layout: { template: config.template, ...layout },
  };
}

/**
 * @param {string} text
 * @returns {SVGElement} the drawing in it
 */
function parse(text) {
  return new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
}

/**
 * @param {{layout: object, traces: object[]}} figure
 * @returns {Promise<SVGElement>} its drawing
 */
async function draw(figure) {
  await requirePlotly();
  const options = { format: "svg", imageDataOnly: true, ...SIZE };
  return parse(await Plotly.toImage(standingAlone(figure), options));
}

/**
 * Printing does not wait for the promise of `Plotly.toImage`, so this takes the same steps at once.
 * @param {{layout: object, traces: object[]}} figure
 * @param {import("./print.mjs").Size} size
 * @returns {SVGElement} its drawing, which scales with its box
 */
export function plotForPrint(figure, size) {
  const { data, layout } = standingAlone(figure);
  const graph = document.body.appendChild(html("div", { style: "position: fixed; top: 100%" }));
  Plotly.newPlot(graph, data, { ...layout, ...size }, { staticPlot: true });
  const drawing = parse(Plotly.Snapshot.toSVG(graph));
  graph.remove();
  // Plotly's own follow-up still needs the graph.
  setTimeout(() => Plotly.purge(graph));
  typesetSvg(drawing);
  return setAttributes(drawing, { viewBox: `0 0 ${size.width} ${size.height}` });
}

/**
 * @param {{layout: object, traces: object[]}} figure
 * @returns {import("./figure-menu.mjs").Source} its picture, and its points or the rows that it names
 */
export function plotSource(figure) {
  const withoutCursor = { ...figure, traces: figure.traces.filter(({ meta }) => !meta?.isCursor) };
  return {
    draw: (isBare) => draw(isBare ? withoutCursor : figure),
    rows: () => figure.layout.meta?.rows ?? plotRows(figure),
    footnotes: figure.traces.some(isDraft) ? [DRAFTS] : [],
  };
}
