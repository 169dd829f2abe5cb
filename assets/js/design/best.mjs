// The best circuit under the constraints, what they cost, and the progress of the curves.
import { config, singleFile } from "../config.mjs";
import { describeMotif } from "../diagrams/motif.mjs";
import { createNetwork } from "../diagrams/network.mjs";
import { headlineBits, percent, pretty, typeable } from "../format/numbers.mjs";
import { read } from "../state/reading.mjs";
import { serverIsBusy } from "../state/server.mjs";
import { getState } from "../state/store.mjs";
import { timeText } from "../state/units.mjs";
import { byId, setAttributes, setText } from "../ui/dom.mjs";
import { setCaption, setRich } from "../ui/notation.mjs";
import { dismiss, notify } from "../ui/notices.mjs";
import { answerTo } from "./answers.mjs";
import { describeLeftOut } from "./applicable.mjs";
import { atTypedTime, openDesigned } from "./opening.mjs";
import { refusalOf } from "./plan.mjs";
import { designedCircuit } from "./problem.mjs";
import { runQueue, toggleQueue } from "./queue.mjs";

const STOPPED = singleFile
  ? "This file knows only the examples, and the best circuits without constraints."
  : "Stopped.";

/**
 * @param {import("../state/optima.mjs").Optimum} best
 * @returns {string} what the constraints cost
 */
function describeCost({ model, tau, bits }) {
  const free = answerTo({ model, tau })?.optimum;
  const { label } = config.models[model];
  if (!free) return `Searching for the free optimum of model ${label} to compare with…`;
  const cost = free.bits - bits;
  if (cost <= 1e-9 * free.bits)
    return `Nothing is lost: this is the best known for model ${label}.`;
  return `The constraints cost ${pretty(cost)} bit, ${percent(cost / free.bits)} of the free optimum of model\u00a0${label}.`;
}

/**
 * @param {import("../state/optima.mjs").Optimum} best
 * @returns {string} the circuit in words
 */
function describeCircuit(best) {
  const { topology, dissipation } = read(best);
  const detail =
    best.start === "stationary"
      ? `Stationary dissipation: ${pretty(dissipation)}.`
      : `Start: p₀ = (${best.start.map((p) => pretty(p, 2)).join(", ")}).`;
  return `${describeMotif(topology)} (${topology.name}). ${detail}`;
}

/**
 * @param {import("../state/optima.mjs").Optimum} best
 * @param {import("../state/store.mjs").State} state
 * @returns {string} when it is read, if the user has typed another plain time
 */
function describeTiming(best, state) {
  if (state.read_at === null || pretty(read(best).t) === pretty(state.read_at)) return "";
  const [actual, wanted] = [pretty(read(best).t), typeable(state.read_at)].map((time) =>
    timeText(time, state.unit),
  );
  return atTypedTime(best, state).rates === best.rates
    ? `It is read at ${actual}: the ceiling or your bounds do not allow ${wanted}.`
    : `At this speed it is read at ${actual}. Opening it slows it, to be read at ${wanted}.`;
}

/** @param {import("./queue.mjs").Progress} progress */
function drawProgress({ done, total, halted, phase }) {
  setAttributes(byId("design-progress"), { value: done, max: total || 1, "data-state": phase });
  const points = total ? `${done} of ${total} points` : "";
  const count = phase === "drafting" && halted === null ? "drafting…" : points;
  setText(byId("design-count"), serverIsBusy() ? "busy: in line…" : count);
  setText(byId("design-stop"), halted === null ? "Stop" : "Resume");
  byId("design-stop").disabled = phase === "done";
}

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountBest() {
  const drawNetwork = createNetwork(byId("design-network"));
  let reported = "";
  byId("design-stop").addEventListener("click", toggleQueue);
  byId("design-open").addEventListener("click", () =>
    openDesigned(designedCircuit(getState()).optimum),
  );

  return (state) => {
    const progress = runQueue(state);
    const { problem, optimum: best } = designedCircuit(state);
    const trouble = refusalOf(state) ?? (best ? "" : progress.halted);
    // In the single file most curves are missing, and their captions say so.
    const gap = (!singleFile && best && progress.halted) || "";
    if (gap !== reported) {
      if (gap) notify(`The curves are incomplete. ${gap}`, "design");
      else dismiss("design");
      reported = gap;
    }
    const searching = serverIsBusy() ? "The server is busy; waiting for a turn…" : "Searching…";
    const waiting = progress.halted === null ? searching : STOPPED;
    drawProgress(progress);
    setAttributes(byId("design-bits"), { "data-value": best?.bits ?? "" });
    setText(byId("design-bits"), headlineBits(best?.bits ?? null));
    setRich(byId("design-bits-unit"), best ? "bit" : "");
    const summary = trouble || (best ? describeCost(best) : waiting);
    setRich(byId("design-cost"), `${summary} ${describeLeftOut(state)}`.trim());
    byId("design-result").classList.toggle("undefined", Boolean(trouble));
    byId("design-open").disabled = !best;
    byId("design-network").hidden = !best;
    if (best) drawNetwork(read(best), { ceiling: state.ceiling, unit: state.unit });
    const absent = refusalOf(state)
      ? "There is no circuit to show for these constraints."
      : waiting;
    setCaption(
      "design-best",
      best
        ? describeTiming(best, state) || answerTo(problem).note || describeCircuit(best)
        : absent,
    );
  };
}
