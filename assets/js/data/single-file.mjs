// The single file has no Dash renderer, so Python has drawn its example in advance.
import { singleFile } from "../config.mjs";
import { download } from "../export/download.mjs";
import { createPlot } from "../plots/plot.mjs";
import { byId } from "../ui/dom.mjs";
import { setCaption } from "../ui/notation.mjs";
import { plotlyCode } from "../ui/plotly.mjs";
import { drawPanels, drawWork } from "./frame.mjs";

/**
 * @typedef {object} Example from infodyn/dashboard/prerender.py
 * @property {Record<string, string>} slots their HTML
 * @property {Record<string, {data: object[], layout: {meta?: {caption: string[]}}}>} figures
 * @property {Record<string, string>} captions
 * @property {import("./frame.mjs").Shown} shown
 * @property {string} csv
 * @property {string[]} report its text before and after plotly.js
 */

/** Put the example in place, unless it is there. */
export function showDrawnExample() {
  if (byId("slot-data-answer").hasChildNodes()) return;
  const { slots, figures, captions, shown, csv, report } = /** @type {Example} */ (
    Object(singleFile).example
  );
  for (const [name, text] of Object.entries(slots)) byId(`slot-${name}`).innerHTML = text;
  for (const [name, text] of Object.entries(captions)) setCaption(name, text);
  drawPanels(shown);
  const idle = { job: "", progress: {}, trouble: "", swapLabel: "" };
  drawWork({ name: "", isExample: true, ...idle }, shown.state);
  for (const [name, { data, layout }] of Object.entries(figures)) {
    createPlot(name, undefined, () => layout.meta?.caption ?? [])({ layout, traces: data });
  }
  byId("data-csv").addEventListener("click", () => download("infodyn-fit.csv", csv, "text/csv"));
  byId("data-report").addEventListener("click", async () => {
    const text = report.join(`<script>${await plotlyCode()}</script>`);
    download("infodyn-fit.html", text, "text/html");
  });
}
