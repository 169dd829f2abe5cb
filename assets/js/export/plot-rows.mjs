// The numbers of a plot, one row a point.

/**
 * @param {unknown} value
 * @returns {unknown} the same; text loses Plotly's markup and escapes
 */
function plain(value) {
  if (typeof value !== "string") return value;
  const marks = { "<sub>": "_", "<sup>": "^", "<br>": " " };
  const entities = { "&lt;": "<", "&gt;": ">", "&amp;": "&", "&#37;": "%" };
  return value
    .replace(/<\/?[a-z][^>]*>/g, (tag) => marks[tag] ?? "")
    .replace(/&#?\w+;/g, (entity) => entities[entity] ?? entity)
    .trim();
}

/**
 * @param {object} trace
 * @returns {boolean} whether it shows data; a guide has no hover label and no legend entry
 */
export function isSeries(trace) {
  return trace.hoverinfo !== "skip" || (Boolean(trace.name) && trace.showlegend !== false);
}

/**
 * @param {object} layout
 * @param {object} trace
 * @param {"x" | "y"} letter
 * @returns {object} the axis that the trace is drawn against
 */
function axisOf(layout, trace, letter) {
  return layout[`${letter}axis${trace[`${letter}axis`]?.slice(1) ?? ""}`] ?? {};
}

/**
 * @param {object} trace
 * @param {object[]} series all of the plot
 * @returns {string} its name, which tells markers from a curve of the same name
 */
function seriesName(trace, series) {
  const name = plain(trace.name) || `series ${series.indexOf(trace) + 1}`;
  const isCurve = ({ mode }) => mode?.includes("lines");
  const shared = series.some((other) => other.name === trace.name && isCurve(other));
  return shared && !isCurve(trace) ? `${name} (marker)` : name;
}

/**
 * @param {{layout: object, traces: object[]}} figure
 * @returns {import("./csv.mjs").Row[]} its points; a gap in a curve is a row with an empty cell
 */
export function plotRows({ layout, traces }) {
  const series = traces.filter((trace) => isSeries(trace) && trace.visible !== false);
  return series.flatMap((trace) => {
    const [xAxis, yAxis] = [axisOf(layout, trace, "x"), axisOf(layout, trace, "y")];
    const xName = plain(xAxis.title?.text) || "x";
    const yName = plain(yAxis.title?.text) || "y";
    const name = seriesName(trace, series);
    if (Array.isArray(trace.z?.[0])) {
      return trace.z.flatMap((values, row) =>
        values.map((z, column) => ({
          series: name,
          [xName]: plain(trace.x?.[column] ?? column),
          [yName === xName ? `${yName} (y)` : yName]: plain(trace.y?.[row] ?? row),
          value: z,
        })),
      );
    }
    if (!trace.y) return [];
    return Array.from(trace.x ?? trace.y.keys(), (x, at) => {
      const label = plain(Array.isArray(trace.text) ? trace.text[at] : trace.text);
      // A marker that stands on the x axis to name a place there has no y of its own.
      const namesPlace = label === name && trace.y[at] === yAxis.range?.[0];
      return {
        series: name,
        [xName]: plain(x),
        [yName === xName ? `${yName} (y)` : yName]: namesPlace ? null : plain(trace.y[at]),
        ...(label && { label }),
      };
    });
  });
}
