// The two panels of curves, drafted and then confirmed: the constrained hull, and bits against energy.
import { config, singleFile } from "../config.mjs";
import { pretty } from "../format/numbers.mjs";
import { bitsAxis, delayAxisEnd } from "../plots/axis.mjs";
import { color, createPlot } from "../plots/plot.mjs";
import { cursorAt, guide, hullCurve, modelLine } from "../plots/traces.mjs";
import { update } from "../state/store.mjs";
import { bindChoices } from "../ui/dom.mjs";
import { setCaption } from "../ui/notation.mjs";
import { answerTo } from "./answers.mjs";
import {
  hasDrafts,
  pointsOf,
  pointTraces,
  reachedBetween,
  straightBetween,
} from "./curve-traces.mjs";
import { openDesigned } from "./opening.mjs";
import { BUDGETS, BUDGET_MODELS, budgetProblems, hullProblems, refusalOf } from "./plan.mjs";
import { problemOf } from "./problem.mjs";

const DRAFTS = "Hollow points are drafts: real circuits, which the search may still beat.";
// The constraints can put a curve anywhere in the plot.
const LEGEND_ABOVE = {
  showlegend: true,
  legend: { orientation: "h", x: 1, xanchor: "right", y: 1, yanchor: "bottom" },
  margin: { t: 24 },
};
const FREE_KEYS = ["model", "tau", "max_rate"];
const BUDGET_SYMBOLS = { C: "circle", B: "diamond" };

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountConstrainedHull() {
  const draw = createPlot("design-hull", openDesigned);
  const showScale = bindChoices("design-scale", (scale) => update({ scale }));
  return (state) => {
    const points = pointsOf(refusalOf(state) ? [] : hullProblems(state), "tau");
    const free = {
      ...hullCurve(state.model, 3.5),
      name: `free ${config.models[state.model].label}`,
    };
    draw({
      layout: {
        xaxis: {
          title: { text: "delay τ, in relaxation times" },
          range: [0, 1.01 * delayAxisEnd(state)],
        },
        yaxis: bitsAxis(state.scale),
        ...LEGEND_ABOVE,
      },
      traces: [
        cursorAt(state.tau, 1e-8, 2),
        free,
        ...pointTraces("constrained", points, reachedBetween, { color: color("ink"), width: 1.5 }),
      ],
    });
    showScale(state.scale);
    const isFree = Object.keys(problemOf(state)).every((key) => FREE_KEYS.includes(key));
    const gaps = isFree
      ? "With no constraint the two curves coincide. Try one of the questions above."
      : "A point’s gap is the price of the constraints. Click it to explore its circuit.";
    const caption = hasDrafts(points) ? DRAFTS : gaps;
    const onlyFree = `Only the free hull can be drawn ${singleFile ? "without Python" : "for now"}.`;
    setCaption(
      "design-hull",
      (singleFile && !points.length) || refusalOf(state) ? onlyFree : caption,
    );
  };
}

/**
 * @param {import("../state/store.mjs").State} state
 * @param {import("./curve-traces.mjs").Point[][]} curves with feedback, and without
 * @returns {string} the caption
 */
function budgetCaption(state, curves) {
  if (singleFile && curves.some(({ length }) => length < BUDGETS.length)) return config.needsPython;
  const scope = `Stationary circuits at τ = ${state.tau}, within your bounds.`;
  const refused = budgetProblems(state, "B").every((problem) => answerTo(problem)?.refusal);
  if (refused) return `${scope} No circuit without feedback meets them.`;
  if (curves.some(hasDrafts)) return `${scope} Hollow points are drafts.`;
  const [looped, plain] = curves.map((points) => points.find(({ x }) => x === 1)?.circuit.bits);
  if (looped === undefined || plain === undefined) return scope;
  return `${scope} One nat buys ${pretty(looped)} bit with feedback, ${pretty(plain)} without.`;
}

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountBudgetCurves() {
  const draw = createPlot("design-budget", openDesigned);
  const range = [Math.log10(Math.min(...BUDGETS)) - 0.1, Math.log10(Math.max(...BUDGETS)) + 0.1];
  return (state) => {
    const curves = Object.keys(BUDGET_MODELS).map((model) =>
      pointsOf(refusalOf(state) ? [] : budgetProblems(state, model), "max_dissipation"),
    );
    const traces = Object.entries(BUDGET_MODELS).flatMap(([model, meaning], at) => {
      const style = { color: modelLine(model).color, width: 2.5, symbol: BUDGET_SYMBOLS[model] };
      return pointTraces(`${meaning} (${model})`, curves[at], straightBetween, style);
    });
    // No budget buys more than the free hull, so the axis is known before any point is.
    const above = config.tauGrid.findLastIndex((tau) => tau <= state.tau);
    const top = 1.1 * config.models.C.hull.bits[above];
    draw({
      layout: {
        xaxis: {
          title: { text: "energy budget, in nats per relaxation time" },
          type: "log",
          range,
          dtick: 1,
        },
        yaxis: { title: { text: "bits" }, range: [0, top] },
        ...LEGEND_ABOVE,
      },
      traces: [guide(problemOf(state).max_dissipation || null, 0, top, "budget"), ...traces],
    });
    setCaption("design-budget", budgetCaption(state, curves));
  };
}
