// Moves the points of a drawn scatter trace, without asking Plotly.
//
// Even `Plotly.animate` validates the whole figure again, which alone overruns a frame. This is
// the one place that relies on Plotly's insides; a test holds its result to Plotly's own drawing.
// Each use has a fallback, in case those change.

const FAR_OUTSIDE = 1e4;

/**
 * @param {object} axis one of Plotly's computed axes
 * @param {number} value
 * @returns {string} its position in pixels
 */
function pixel(axis, value) {
  const linear = axis.type === "log" ? Math.log10(value) : value;
  const position = Math.min(Math.max(axis.l2p(linear), -FAR_OUTSIDE), FAR_OUTSIDE);
  if (Number.isNaN(position)) throw new RangeError("Plotly gave no position.");
  return position.toFixed(2);
}

/**
 * @param {HTMLElement} graph
 * @param {number} index
 * @param {{x: number[], y: number[], mode: string}} trace as many points as are drawn
 * @returns {boolean} false if the drawing is not as expected, and Plotly must redraw it
 */
function moveDrawnPoints(graph, index, { x, y, mode }) {
  const { xaxis, yaxis } = graph._fullLayout;
  const group = graph.querySelector(`.scatterlayer .trace${graph._fullData[index].uid}`);
  if (!group || !["lines", "markers+text"].includes(mode) || y.includes(null)) return false;
  const points = x.map((value, at) => [pixel(xaxis, value), pixel(yaxis, y[at])]);

  if (mode === "lines") {
    const paths = group.querySelectorAll(".js-line");
    if (paths.length === 1) paths[0].setAttribute("d", `M${points.join("L")}`);
    return paths.length === 1;
  }
  const [dots, labels] = [".point", ".textpoint text"].map((part) => group.querySelectorAll(part));
  if (dots.length !== points.length || ![0, dots.length].includes(labels.length)) return false;
  points.forEach(([left, top], at) => {
    dots[at].setAttribute("transform", `translate(${left},${top})`);
    labels[at]?.setAttribute("x", left);
    labels[at]?.setAttribute("y", top);
  });
  return true;
}

/** @type {typeof moveDrawnPoints} */
export const moveTrace = (graph, index, trace) => {
  try {
    return moveDrawnPoints(graph, index, trace);
  } catch {
    return false;
  }
};

/**
 * @param {HTMLElement} graph
 * @returns {{left: number, right: number}} the ends of its x axis in the window. The margins of
 *   the layout are the fallback; they miss only the room that a legend takes beside the plot.
 */
export function axisEnds(graph) {
  const area = graph.querySelector(".nsewdrag")?.getBoundingClientRect();
  if (area?.width) return area;
  const { left, right } = graph.getBoundingClientRect();
  const margin = { ...graph.layout.template.layout.margin, ...graph.layout.margin };
  return { left: left + margin.l, right: right - margin.r };
}
