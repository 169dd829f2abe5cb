// The regimes of the chosen model: as marks in a plot, and as a list that moves τ.
import { config } from "../config.mjs";
import { color } from "../plots/plot.mjs";
import { setTau } from "../state/actions.mjs";
import { byId, html, setAttributes } from "../ui/dom.mjs";
import { setRich } from "../ui/notation.mjs";
import { band, borderBefore } from "./figure.mjs";
import { delaysInWords, gridIndex } from "./points.mjs";

/** @typedef {{first: number, last: number, onset: string, label: string}} Regime */

/**
 * @param {string} model
 * @returns {{shapes: object[], annotations: object[]}} its bands, borders and numbers
 */
export function regimeMarks(model) {
  const regimes = config.optima.regimes[model];
  const onPaper = { xref: "paper", yref: "paper" };
  const bands = regimes.filter((_, at) => at % 2).map(({ first, last }) => band(first, last));
  const borders = regimes.slice(1).map(({ first, onset }) => {
    const x = borderBefore(first);
    const line = { color: color("muted"), width: 1, dash: onset === "jump" ? "solid" : "5px,4px" };
    return { type: "line", ...onPaper, x0: x, x1: x, y0: 0, y1: 1, line, layer: "below" };
  });
  const annotations = regimes.map(({ first, last }, at) => ({
    ...onPaper,
    x: (borderBefore(first) + borderBefore(last + 1)) / 2,
    y: 1,
    xanchor: "center",
    yanchor: "top",
    text: String(at + 1),
    font: { size: 12, weight: 700, color: color("accent") },
    showarrow: false,
  }));
  return { shapes: [...bands, ...borders], annotations };
}

/**
 * @param {Regime} regime
 * @param {number} at
 * @returns {HTMLElement} a button that moves τ to the middle of the regime
 */
function createCard({ first, last, onset, label }, at) {
  const description = html("span");
  setRich(description, `${at ? `After a ${onset}, ` : ""}${label}.`);
  const card = html(
    "button",
    { type: "button", class: "regime", "data-onset": onset },
    html("span", { class: "regime-number" }, String(at + 1)),
    html("strong", {}, delaysInWords(first, last)),
    description,
  );
  card.addEventListener("click", () => setTau(config.tauGrid[(first + last) >> 1]));
  return card;
}

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountRegimes() {
  let [shown, cards] = [null, []];
  return ({ model, tau }) => {
    const regimes = config.optima.regimes[model];
    if (model !== shown) {
      [shown, cards] = [model, regimes.map(createCard)];
      byId("regimes").replaceChildren(...cards.map((card) => html("li", {}, card)));
    }
    const index = gridIndex(tau);
    regimes.forEach(({ first, last }, at) =>
      setAttributes(cards[at], { "aria-current": String(first <= index && index <= last) }),
    );
  };
}
