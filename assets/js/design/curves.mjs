// The two curves that fill in point by point: the constrained hull, and bits against energy.
import { config } from "../config.mjs";
import { bitsAxis, delayAxisEnd } from "../plots/axis.mjs";
import { color, createPlot } from "../plots/plot.mjs";
import { curve, guide, hullCurve, modelLine } from "../plots/traces.mjs";
import { openInExplore } from "../state/actions.mjs";
import { update } from "../state/store.mjs";
import { bindChoices } from "../ui/dom.mjs";
import { setCaption } from "../ui/notation.mjs";
import { pretty } from "../ui/numbers.mjs";
import { answerTo } from "./answers.mjs";
import { BUDGETS, BUDGET_MODELS, budgetProblems, hullProblems, refusalOf } from "./plan.mjs";
import { problemOf } from "./problem.mjs";

/**
 * @param {string} name
 * @param {import("./problem.mjs").Problem[]} problems
 * @param {string} along the entry of the problems that varies
 * @param {object} line
 * @returns {object} a curve through those that are solved; each point opens its circuit
 */
function solvedCurve(name, problems, along, line) {
  const solved = problems
    .filter((one) => answerTo(one)?.optimum)
    .sort((a, b) => a[along] - b[along]);
  const optima = solved.map((problem) => answerTo(problem).optimum);
  const [x, y] = [solved.map((problem) => problem[along]), optima.map(({ bits }) => bits)];
  return {
    ...curve(name, x, y, line),
    mode: "lines+markers",
    marker: { size: 6 },
    customdata: optima,
  };
}

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountConstrainedHull() {
  const draw = createPlot("design-hull", openInExplore);
  const showScale = bindChoices("design-scale", (scale) => update({ scale }));
  return (state) => {
    const problems = refusalOf(state) ? [] : hullProblems(state);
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
        showlegend: true,
      },
      traces: [
        guide(state.tau, 1e-8, 2, "τ"),
        free,
        solvedCurve("constrained", problems, "tau", { color: color("ink"), width: 1.5 }),
      ],
    });
    showScale(state.scale);
    const caption = refusalOf(state)
      ? "Only the free hull can be drawn for now."
      : "The gap is the price of the constraints. Click a point to explore its circuit.";
    setCaption("design-hull", caption);
  };
}

/**
 * @param {import("../state/store.mjs").State} state
 * @param {object[]} curves with feedback, and without
 * @returns {string} the caption
 */
function budgetCaption(state, curves) {
  const scope = `Stationary circuits at τ = ${state.tau}, within your bounds.`;
  const refused = budgetProblems(state, "B").every((problem) => answerTo(problem)?.refusal);
  if (refused) return `${scope} No circuit without feedback meets them.`;
  const [looped, plain] = curves.map(({ x, y }) => y[x.indexOf(1)]);
  if (looped === undefined || plain === undefined) return scope;
  return `${scope} One nat buys ${pretty(looped)} bit with feedback, ${pretty(plain)} without.`;
}

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountBudgetCurves() {
  const draw = createPlot("design-budget", openInExplore);
  const range = [Math.log10(Math.min(...BUDGETS)) - 0.1, Math.log10(Math.max(...BUDGETS)) + 0.1];
  return (state) => {
    const curves = Object.entries(BUDGET_MODELS).map(([model, meaning]) => {
      const problems = refusalOf(state) ? [] : budgetProblems(state, model);
      return solvedCurve(`${meaning} (${model})`, problems, "max_dissipation", modelLine(model));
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
        showlegend: true,
        legend: { x: 0.01, xanchor: "left" },
      },
      traces: [guide(problemOf(state).max_dissipation || null, 0, top, "budget"), ...curves],
    });
    setCaption("design-budget", budgetCaption(state, curves));
  };
}
