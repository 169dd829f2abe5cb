// Gives the figure of each dcc.Graph the page's theme and size of type.
import { config } from "../config.mjs";
import { recolored, restyled } from "../plots/restyle.mjs";
import { merged } from "../plots/templates.mjs";
import { onAppearanceChange } from "../ui/appearance.mjs";
import { typesetSvg } from "../ui/svg-notation.mjs";
import { offerExports } from "./graph-export.mjs";

/** @typedef {{data?: Array<{type?: string}>, layout?: {template?: object}}} Figure */

// These compile code as they run, which a strict policy forbids. SVG draws the same, more slowly.
const WITHOUT_EVAL = new Map(
  config.allowsEval
    ? []
    : [
        ["scattergl", "scatter"],
        ["scatterpolargl", "scatterpolar"],
      ],
);

// A graph that zooms by a drag would take the swipes that are meant to scroll the page.
const ON_THIS_DEVICE = matchMedia("(pointer: coarse)").matches ? { dragmode: false } : {};

/** @type {Set<Plotly.PlotlyHTMLElement>} */
const graphs = new Set();

/**
 * Done twice, this gives the same as once.
 * @param {Figure} figure
 * @returns {Figure} the figure as the page looks now; it shares the points
 */
export function withPageLook(figure) {
  const { data = [], layout = {} } = recolored({ data: figure.data, layout: figure.layout });
  const template = Object(merged(layout.template, restyled(config.graphTemplate)));
  const drawable = (/** @type {{type?: string}} */ trace) =>
    WITHOUT_EVAL.has(trace.type ?? "")
      ? { ...trace, type: WITHOUT_EVAL.get(trace.type ?? "") }
      : trace;
  return {
    ...figure,
    data: data.map(drawable),
    layout: { ...ON_THIS_DEVICE, ...layout, template },
  };
}

/**
 * Most figures get their look on their way to Dash. This is for the rest, and for a new theme.
 * @param {Plotly.PlotlyHTMLElement} graph
 */
function redrawIfNeeded(graph) {
  if (!graph.isConnected || !graph.data) {
    graphs.delete(graph);
    return;
  }
  const { height, template } = graph.layout;
  if (height) graph.parentElement?.style.setProperty("min-height", `${height}px`);
  const { data = [], layout } = withPageLook({ data: graph.data, layout: graph.layout });
  if (JSON.stringify(layout?.template) === JSON.stringify(template)) return;
  data.forEach((trace, at) => Object.assign(graph.data[at], trace));
  // Neither `react`, which forgets a zoom, nor `relayout`, which calls the program's callbacks.
  const before = Object(graph.layout);
  const isNew = (/** @type {[string, unknown]} */ [key, value]) =>
    JSON.stringify(value) !== JSON.stringify(before[key]);
  Plotly.update(graph, {}, Object.fromEntries(Object.entries(layout ?? {}).filter(isNew)));
}

/** @param {HTMLElement} container into which Dash draws */
export function followGraphsIn(container) {
  new MutationObserver(() => {
    for (const element of container.querySelectorAll(".js-plotly-plot")) {
      const graph = /** @type {Plotly.PlotlyHTMLElement} */ (element);
      typesetSvg(graph);
      if (graphs.has(graph) || !graph.on) continue;
      graphs.add(graph);
      offerExports(graph);
      graph.on("plotly_afterplot", () => queueMicrotask(() => redrawIfNeeded(graph)));
      redrawIfNeeded(graph);
    }
  }).observe(container, { childList: true, subtree: true });
}

onAppearanceChange(() => graphs.forEach(redrawIfNeeded));
