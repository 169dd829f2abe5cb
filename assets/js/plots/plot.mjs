// A Plotly figure that redraws only what has changed.
import { config } from "../config.mjs";
import { offerDownloads } from "../export/figure-menu.mjs";
import { plotForPrint, plotSource } from "../export/plot-source.mjs";
import { offerPrintCopy } from "../export/print.mjs";
import { isDragging } from "../state/store.mjs";
import { onAppearanceChange } from "../ui/appearance.mjs";
import { byId, html } from "../ui/dom.mjs";
import { hasPlotly, onPlotlyArrival } from "../ui/plotly.mjs";
import { typesetSvg } from "../ui/svg-notation.mjs";
import { moveTrace } from "./move.mjs";
import { restyled } from "./restyle.mjs";

const PLOTLY_CONFIG = { displayModeBar: false, showSendToCloud: false, doubleClick: false };

/**
 * @param {string} name
 * @returns {string} that colour, in the light palette; a plot adapts it to the theme
 */
export function color(name) {
  return config.colors[name];
}

/**
 * @param {number[]} one
 * @param {number[]} other as long as `one`
 * @returns {boolean} whether they are equal
 */
function same(one, other) {
  return one === other || one.every((value, index) => value === other[index]);
}

/**
 * Plotly draws the figure whenever anything but the position of its points has changed.
 * @param {string} name
 * @param {(customdata: never) => void} [onPick] called when a point with `customdata` is clicked
 * @param {() => string[]} [getCaption] for downloads, if the figure is not of the state's circuit
 * @returns {(figure: {layout: object, traces: object[]}) => void} the drawing function
 */
export function createPlot(name, onPick, getCaption) {
  const graph = byId(`plot-${name}`).appendChild(html("div"));
  let [figure, outline, moved, stale] = [null, null, false, true];
  offerDownloads(
    graph.parentElement,
    () => figure && { ...plotSource(figure), caption: getCaption?.() },
  );
  offerPrintCopy(graph.parentElement, (size) =>
    hasPlotly() ? figure && plotForPrint(figure, size) : null,
  );
  // Plotly writes legends and hover labels. Moving points adds no nodes, so a drag never gets here.
  new MutationObserver(() => typesetSvg(graph)).observe(graph, { childList: true, subtree: true });

  const redraw = () => {
    // A hidden plot cannot be measured, so it waits until it is shown.
    stale = !figure || !hasPlotly() || !graph.offsetWidth;
    if (stale) return;
    const { layout, traces } = restyled({
      ...figure,
      layout: { ...figure.layout, template: config.template },
    });
    Object.assign(layout, { width: graph.offsetWidth, height: graph.offsetHeight });
    // A new revision makes Plotly recompute points that were moved behind its back.
    layout.datarevision = (graph.layout?.datarevision ?? 0) + 1;
    const isFirst = !graph.data;
    // If Plotly throws, the old figure stays marked as wrong, and the next drawing tries again.
    try {
      stale = true;
      Plotly.react(graph, traces, layout, PLOTLY_CONFIG);
      stale = false;
    } finally {
      graph.parentElement.classList.toggle("failed", stale);
    }
    if (isFirst && onPick) {
      graph.classList.add("pickable");
      graph.on("plotly_click", ({ points: [{ customdata }] }) => {
        if (customdata !== undefined) onPick(customdata);
      });
    }
    moved = false;
  };
  // Hover labels come from Plotly's own copy of the points. A finger presses as it arrives, and a
  // redraw then would remove the element under it, so that waits until it has left.
  const refresh = () => moved && !isDragging() && redraw();
  graph.addEventListener("pointerover", ({ pointerType }) => pointerType !== "touch" && refresh());
  graph.addEventListener("touchend", () => requestAnimationFrame(refresh));
  new ResizeObserver(() => {
    const { width, height } = graph.layout ?? {};
    if (stale || width !== graph.offsetWidth || height !== graph.offsetHeight) redraw();
  }).observe(graph);
  onAppearanceChange(redraw);
  onPlotlyArrival(redraw);

  const move = (trace, index) => {
    const drawn = graph.data[index];
    if (same(trace.x, drawn.x) && same(trace.y, drawn.y)) return true;
    Object.assign(drawn, { x: trace.x, y: trace.y });
    moved = true;
    return moveTrace(graph, index, trace);
  };

  return (next) => {
    const before = outline;
    figure = next;
    const styles = next.traces.map((trace) => ({ ...trace, x: trace.x.length, y: null }));
    outline = JSON.stringify([next.layout, styles]);
    const quick = outline === before && !stale && next.traces.every(move);
    if (!quick || (moved && !isDragging() && graph.matches(":hover"))) redraw();
  };
}
