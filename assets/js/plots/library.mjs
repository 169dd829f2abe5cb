// plotly.js, which is most of the page's bytes. Everything else works before it arrives.
import { addressWithoutPassword, singleFile } from "../config.mjs";
import { byId } from "../ui/dom.mjs";
import { dismiss, notify, noticeButton } from "../ui/notices.mjs";

const MISSING = singleFile
  ? "The plots are missing, since this file is cut short."
  : "The plots need a file from the server, which did not arrive.";

/** @type {Array<() => void>} */
const waiting = [];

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
  await infodynLoader.script("plotly").catch(() => {});
  if (!hasPlotly()) throw new Error(MISSING);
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
  const answer = await fetch(addressWithoutPassword(infodynLoader.addresses.plotly));
  return answer.ok ? answer.text() : null;
}

/** Fetch plotly.js and draw the figures that wait for it, or say that it did not arrive. */
export function loadPlots() {
  dismiss("plots");
  byId("page").dataset.plots = "loading";
  requirePlotly().catch((error) => {
    if (hasPlotly()) throw error;
    byId("page").dataset.plots = "missing";
    const remedy = "If trying again does not help, reload the page.";
    notify(`${MISSING} ${remedy}`, "plots", noticeButton("Try again", loadPlots));
  });
}
