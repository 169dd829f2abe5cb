// The pre-rendered parts of the Data view: which panels are in use, and what the upload is doing.
import { shownPanels } from "../room/panels.mjs";
import { serverIsBusy } from "../state/server.mjs";
import { getState } from "../state/store.mjs";
import { byId, setText } from "../ui/dom.mjs";

/** @typedef {{state: string, panels: string[], isDoubtful: boolean}} Shown from Python */

/**
 * @typedef {object} Work
 * @property {string} name of the files that are shown
 * @property {boolean} isExample
 * @property {string} job that is under way, or ""
 * @property {import("../state/server-answer.mjs").Progress} progress
 * @property {string} trouble
 * @property {string} swapLabel of the button that shows what is set aside, or ""
 */

const SIMULATED = "The example is simulated by infodyn, not measured.";
/** @type {Record<string, string>} */
const DOING = { read: "Reading…", measure: "Measuring…", fit: "Reading…" };
/** @type {Record<string, {text: string, from: number, to: number}>} with their parts of the bar */
const STAGES_OF_A_FIT = {
  rates: { text: "Fitting the rates…", from: 0.05, to: 0.2 },
  intervals: { text: "Finding their ranges…", from: 0.2, to: 0.4 },
  check: { text: "Checking the model…", from: 0.4, to: 0.95 },
};

/** @type {?Element} the button that had the focus when Stop took its place */
let replaced = null;

/** @param {Shown} shown */
export function drawPanels({ panels, isDoubtful }) {
  for (const panel of byId("data").querySelectorAll(".panel")) {
    panel.classList.toggle("empty", !panels.includes(panel.id.replace("panel-data-", "")));
  }
  byId("panel-data-table").classList.toggle("alone", panels.length === 1);
  byId("data-outcome").classList.toggle("doubtful", isDoubtful);
}

/**
 * @param {string} job
 * @param {import("../state/server-answer.mjs").Progress} progress
 */
function drawProgress(job, { place, stage = "", done = 0 }) {
  const ofFit = job ? STAGES_OF_A_FIT[stage] : undefined;
  let text = ofFit?.text ?? DOING[job];
  if (place) text = place === 1 ? "Waiting: next in line…" : `Waiting: number ${place} in line…`;
  else if (!stage && serverIsBusy()) text = "Waiting for a turn…";
  setText(byId("data-work-text"), job && text);
  const bar = byId("data-progress");
  if (ofFit) bar.setAttribute("value", String(ofFit.from + done * (ofFit.to - ofFit.from)));
  else bar.removeAttribute("value");
}

/**
 * @param {Work} work
 * @param {string} state of what Python shows; "drawing" until it has drawn the last answer
 */
export function drawWork({ name, isExample, job, progress, trouble, swapLabel }, state) {
  const [outcome, stop, focused] = [
    byId("data-outcome"),
    byId("data-stop"),
    document.activeElement,
  ];
  const hasTable = isExample || Boolean(name);
  setText(byId("data-name"), isExample ? SIMULATED : name);
  setText(byId("data-trouble"), trouble);
  setText(byId("data-swap"), swapLabel);
  byId("data-swap").hidden = !swapLabel;
  byId("data-notice").hidden = !(trouble || swapLabel);
  drawProgress(job, progress);
  byId("data").dataset.state = job ? "working" : state;
  byId("data").classList.toggle("with-table", hasTable);
  byId("data-promises").hidden = byId("data-invitation").hidden = hasTable;
  const isBusy = Boolean(job) || state === "drawing";
  // Where the outcome is not among the chosen panels, as in a lesson, its progress and errors still show.
  const isChosen = shownPanels(getState()).includes("readout");
  outcome.classList.toggle("status-only", !isChosen);
  outcome.hidden = !(isChosen || isBusy || trouble);
  byId("data-work").hidden = !isBusy;
  byId("slot-data-actions").hidden = isBusy;
  // The keyboard goes on from a button that has just gone to the one that takes its place.
  if (isBusy && focused !== stop && outcome.contains(focused)) {
    replaced = focused;
    stop.focus();
  } else if (!isBusy && focused === stop) {
    const shown = [...outcome.querySelectorAll("button")].filter((one) => one.offsetWidth);
    (shown.find((one) => one === replaced) ?? shown[0] ?? byId("data-choose")).focus();
  }
}
