// A Plotly figure that redraws only what has changed.
import { config } from "../config.mjs";
import { offerDownloads } from "../export/figure-menu.mjs";
import { plotSource } from "../export/plot-source.mjs";
import { isDragging } from "../state/store.mjs";
import { byId, html } from "../ui/dom.mjs";
import { moveTrace } from "./move.mjs";

const PLOTLY_CONFIG = { displayModeBar: false, showSendToCloud: false, doubleClick: false };

/**
 * @param {string} name
 * @returns {string} that colour of the theme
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
 * @returns {(figure: {layout: object, traces: object[]}) => void} the drawing function
 */
export function createPlot(name, onPick) {
  const graph = byId(`plot-${name}`).appendChild(html("div"));
  let [figure, outline, moved] = [null, null, false];
  offerDownloads(graph.parentElement, () => figure && plotSource(figure, color));

  const redraw = () => {
    if (!figure || !graph.offsetWidth) return;
    const size = { width: graph.offsetWidth, height: graph.offsetHeight };
    const layout = { ...structuredClone(figure.layout), ...size, template: config.template };
    // A new revision makes Plotly recompute points that were moved behind its back.
    layout.datarevision = (graph.layout?.datarevision ?? 0) + 1;
    const isFirst = !graph.data;
    Plotly.react(graph, figure.traces, layout, PLOTLY_CONFIG);
    if (isFirst && onPick) {
      graph.classList.add("pickable");
      graph.on("plotly_click", ({ points: [{ customdata }] }) => {
        if (customdata !== undefined) onPick(customdata);
      });
    }
    moved = false;
  };
  // Hover labels come from Plotly's own copy of the points.
  graph.addEventListener("pointerover", () => moved && !isDragging() && redraw());
  new ResizeObserver(() => {
    const { width, height } = graph.layout ?? {};
    if (width !== graph.offsetWidth || height !== graph.offsetHeight) redraw();
  }).observe(graph);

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
    const quick = outline === before && graph.data && next.traces.every(move);
    if (!quick || (moved && !isDragging() && graph.matches(":hover"))) redraw();
  };
}
