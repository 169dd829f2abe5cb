// plotly.js, which is most of the page's bytes. Everything else works before it arrives.
import { addressWithoutPassword, config, singleFile } from "../config.mjs";
import { byId } from "./dom.mjs";
import { dismiss, notify, noticeButton } from "./notices.mjs";
import { restOfDocument, runScript } from "./scripts.mjs";

const MISSING = singleFile
  ? "The plots are missing, since this file is cut short."
  : "The plots need a file from the server, which did not arrive.";

/** @type {Array<() => void>} */
const waiting = [];
/** @type {?Promise<unknown>} */
let arrival = null;

/** @returns {Promise<unknown>} settled once plotly.js has run, or has failed to arrive */
function fetchPlotly() {
  if (singleFile) return restOfDocument();
  const script = Object.assign(document.createElement("script"), { src: config.plotlyAddress });
  return runScript(script).catch(() => {});
}

/** @returns {boolean} whether a figure can be drawn now */
export function hasPlotly() {
  return typeof Plotly !== "undefined";
}

/** @param {() => void} listener called once, unless plotly.js is here already */
export function onPlotlyArrival(listener) {
  if (!hasPlotly()) waiting.push(listener);
}

/** @returns {Promise<void>} settled once plotly.js is here; it rejects with a message to show */
export async function requirePlotly() {
  await (arrival ??= fetchPlotly());
  if (!hasPlotly()) {
    // Forgetting the failure lets the next call try again.
    arrival = null;
    throw new Error(MISSING);
  }
  dismiss("plots");
  byId("page").dataset.plots = "drawn";
  for (const listener of waiting.splice(0)) listener();
}

/** @returns {Promise<void>} settled once the waiting figures are drawn, after any number of tries */
export function plotsDrawn() {
  return hasPlotly() ? Promise.resolve() : new Promise((resolve) => waiting.push(resolve));
}

/** @returns {Promise<?string>} the text of plotly.js, for a file that is to carry its own copy */
export async function plotlyCode() {
  if (singleFile) return byId("script-plotly").textContent;
  const answer = await fetch(addressWithoutPassword(config.plotlyAddress));
  return answer.ok ? answer.text() : null;
}

/** @returns {Promise<void>} settled once the figures are drawn, or said to be missing */
export function loadPlots() {
  dismiss("plots");
  byId("page").dataset.plots = "loading";
  return requirePlotly().catch((error) => {
    if (hasPlotly()) throw error;
    byId("page").dataset.plots = "missing";
    const remedy = "If trying again does not help, reload the page.";
    notify(`${MISSING} ${remedy}`, "plots", noticeButton("Try again", loadPlots));
  });
}
