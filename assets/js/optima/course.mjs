// The optimal rates, start and eigenvalues against τ.
import { config, rateNames } from "../config.mjs";
import { pretty } from "../format/numbers.mjs";
import { stationary } from "../kernel/exact.mjs";
import { spectrum } from "../kernel/spectrum.mjs";
import { color } from "../plots/plot.mjs";
import { curve } from "../plots/traces.mjs";
import { hullPoint } from "../state/optima.mjs";
import { refresh } from "../state/store.mjs";
import { byId } from "../ui/dom.mjs";
import { setCaption } from "../ui/notation.mjs";
import { LEGEND, LEGEND_ABOVE, LOG_DELAYS, createFigure, narrow, opening } from "./figure.mjs";
import { labelOf, shownOptimum } from "./points.mjs";
import { regimeMarks } from "./regimes.mjs";
import { tiedColumns, tiedCurves } from "./ties.mjs";

const DASHES = ["solid", "16px,3px", "dash", "dot", "dashdot", "9px,3px,2px,3px,2px,3px"];
const COLORS = ["accent", "model-A-free", "model-C-free", "model-B-free", "model-A", "muted"];

/**
 * @param {number[]} columns
 * @returns {string} the colour of the variable that those rates switch
 */
function rateColor(columns) {
  const variables = new Set(columns.map((column) => config.jumps[column].variable));
  if (variables.size > 1) return "ink";
  return variables.has("z") ? "input" : "output";
}

/** @returns {object} the legend beside the plot, so that the three τ axes line up, or else above */
function legendPlace() {
  if (narrow.matches) return { legend: LEGEND_ABOVE };
  return { legend: { ...LEGEND, xanchor: "left", x: 1.01, itemwidth: 44 }, margin: { r: 200 } };
}

const QUANTITIES = {
  "best-rates": {
    title: "rate",
    names: rateNames,
    of: ({ rates }) => rates,
    colorOf: rateColor,
  },
  "best-start": {
    title: "probability",
    names: config.stateNames.map((name) => `p${name}`),
    of: ({ rates, start }) => (start === "stationary" ? stationary(rates) : start),
    remark: ({ start }) => (start === "stationary" ? " This start is the stationary state." : ""),
  },
  "best-spectrum": {
    title: "real part",
    names: ["λ₂", "λ₃", "λ₄"],
    of: ({ rates }) =>
      spectrum(rates)
        .slice(1)
        .map(({ re }) => re),
    remark: () => " The slowest is λ, which sets the unit of τ.",
  },
};

/**
 * @param {string} title
 * @param {number[]} values
 * @param {"linear" | "log"} scale
 * @returns {object} an axis with room above the values for the numbers of the regimes
 */
function valueAxis(title, values, scale) {
  const [least, most] = [Math.min(...values.filter(Boolean)), Math.max(...values)];
  const axis = { title: { text: title }, type: scale };
  if (scale === "linear") return { ...axis, range: [-0.02 * most, 1.17 * most] };
  const [low, high] = [Math.min(Math.log10(least) - 0.1, -1.05), Math.log10(most)];
  return { ...axis, range: [low, high + 0.17 * (high - low)], dtick: 1 };
}

/**
 * @param {object} quantity one of `QUANTITIES`
 * @param {string} model
 * @param {"linear" | "log"} scale
 * @returns {{layout: object, traces: object[]}} its figure
 */
function backdrop({ title, names, of, colorOf }, model, scale) {
  const rows = config.tauGrid.map((_, index) => of(hullPoint(model, index)));
  const ties = tiedCurves(rows, config.optima.regimes[model]);
  const colors = ties.map(({ columns }, at) => colorOf?.(columns) ?? COLORS[at % COLORS.length]);

  const traces = ties.flatMap(({ columns, points, ends }, at) => {
    const label = columns.map((column) => names[column]).join(" = ");
    const name = label.replaceAll("_m", "ₘ").replaceAll("_p", "ₚ");
    const line = { color: color(colors[at]), dash: DASHES[at % DASHES.length] };
    const through = (chosen, named) => {
      const x = chosen.map((index) => config.tauGrid[index] ?? null);
      const y = chosen.map((index) => rows[index]?.[columns[0]] ?? null);
      return opening(curve(named, x, y, line), model, chosen);
    };
    const dots = { mode: "markers", marker: { size: 6, color: line.color }, showlegend: false };
    const whole = through(points, name);
    return ends.length ? [whole, { ...through(ends, `${name}, at a jump`), ...dots }] : [whole];
  });
  const layout = {
    xaxis: LOG_DELAYS,
    yaxis: valueAxis(title, rows.flat(), scale),
    showlegend: true,
    ...legendPlace(),
    ...regimeMarks(model),
  };
  return { layout, traces };
}

/**
 * @param {object} quantity one of `QUANTITIES`
 * @param {import("../state/optima.mjs").Optimum} optimum
 * @returns {string} the caption
 */
function caption({ names, of, remark }, optimum) {
  const values = of(optimum);
  const ties = tiedColumns([values]).map((columns) =>
    [...columns.map((column) => names[column]), pretty(values[columns[0]])].join(" = "),
  );
  const rest = values.includes(0) ? "; the rest are 0" : "";
  const place = `${labelOf(optimum.model)} at τ = ${pretty(optimum.tau, 4)}`;
  return `${place}: ${ties.join(", ")}${rest}.${remark?.(optimum) ?? ""}`;
}

/** @returns {Array<(state: import("../state/store.mjs").State) => void>} the drawing functions */
export function mountCourse() {
  narrow.addEventListener("change", refresh);
  return Object.entries(QUANTITIES).map(([name, quantity]) => {
    const draw = createFigure(name, (model, scale) => backdrop(quantity, model, scale));
    return (state) => {
      const title = byId(`title-${name}`).textContent;
      byId(`plot-${name}`).dataset.title = `${title}, model ${config.models[state.model].label}`;
      draw(state.tau, [state.model, state.scale, narrow.matches]);
      setCaption(name, caption(quantity, shownOptimum(state)));
    };
  });
}
