// Where a fit can go: into Explore, a CSV file or a report.
import { rateNames } from "../config.mjs";
import { toCsv } from "../export/csv.mjs";
import { download } from "../export/download.mjs";
import { messageOf } from "../format/faults.mjs";
import { closeLesson } from "../lessons/course.mjs";
import { openInExplore } from "../state/actions.mjs";
import { getState, update } from "../state/store.mjs";
import { convertedSurroundings } from "../state/unit-change.mjs";
import { NO_UNIT } from "../state/units.mjs";
import { notify } from "../ui/notices.mjs";
import { plotlyCode } from "../ui/plotly.mjs";
import { SIMULATED } from "./session.mjs";

/** @typedef {import("../export/csv.mjs").Row} Row */
/** @typedef {import("./session.mjs").Session} Session */

// As much of a name as the diagram of the motif has room for.
const LONGEST_NAME = 8;

/**
 * @param {string[]} names of the two channels
 * @returns {{z: string, x: string}} short ones; a beginning that they share is left out
 */
function shortNames(names) {
  const [first, second] = names.map((name) => name.replace(/[<>&]/g, " ").split(/[\s_-]+/));
  const [z, x] = [first, second].map((words, index) => {
    const own = words
      .filter((word) => !(index ? first : second).includes(word))
      .join(" ")
      .trim();
    const name = names[index].length > LONGEST_NAME && own ? own : names[index];
    const plain = name.replace(/[<>&]/g, "");
    return plain.length > LONGEST_NAME ? `…${plain.slice(1 - LONGEST_NAME)}` : plain;
  });
  return { z, x };
}

/** @param {Session} session */
export function openFitInExplore({ result }) {
  if (!result) return;
  try {
    if (getState().lesson) closeLesson();
    update(convertedSurroundings(getState(), result.unit));
  } catch (error) {
    notify(`${messageOf(error)} Remove the pins or constraints first.`, "data");
    return;
  }
  const rates = rateNames.map((/** @type {string} */ name) => result.rates[name]);
  openInExplore({ model: "C", tau: result.tau, rates, start: "stationary" });
  const isUnnamed = /^(z|input)$/i.test(result.input) && /^(x|output)$/i.test(result.output);
  update({ names: isUnnamed ? null : shortNames([result.input, result.output]) });
  if (result.presentation.is_rough) notify(`These rates are rough. ${result.verdict}`, "data");
}

/** @param {Session} session */
export function downloadResults({ result, isExample }) {
  if (!result) return;
  const [time, rate] = result.unit === NO_UNIT ? ["", ""] : [result.unit, `1/${result.unit}`];
  /** @type {(quantity: string, values: Array<number | string>, unit?: string) => Row} */
  const row = (quantity, [value, low = "", high = ""], unit = "") => ({
    quantity,
    value,
    low,
    high,
    unit,
  });
  /** @type {(quantity: string, estimate: ?import("./session.mjs").Estimate, unit?: string) => Row[]} */
  const estimated = (quantity, estimate, unit) =>
    estimate ? [row(quantity, [estimate.value, estimate.low, estimate.high], unit)] : [];
  /** @type {(values: Record<string, number | string>) => Row[]} */
  const plainRows = (values) => Object.entries(values).map(([key, value]) => row(key, [value]));
  const { input, output, cells, frames, verdict, tau, motif, feedback_p, log_likelihood } = result;
  const rows = [
    ...(isExample ? [row("note", [SIMULATED])] : []),
    ...plainRows({ input, output, cells, frames, verdict }),
    ...rateNames.map((/** @type {string} */ name) =>
      row(
        name,
        [result.intervals[name][1] === "inf" ? "" : result.rates[name], ...result.intervals[name]],
        rate,
      ),
    ),
    ...estimated("relaxation_rate", result.relaxation_rate, rate),
    ...estimated("peak_delay", result.peak_delay, time),
    ...estimated("dissipation", result.dissipation, "nats"),
    ...estimated("bits", result.bits, "bit"),
    ...estimated("share", result.share),
    ...plainRows({ tau, motif, feedback_p, log_likelihood }),
    ...result.presentation.notes.map((text) => row("note", [text])),
    ...result.presentation.warnings.map((text) => row("warning", [text])),
  ];
  download("infodyn-fit.csv", toCsv(rows), "text/csv");
}

/** @param {Session} session whose report gets the page's own plotly.js */
export async function downloadReport({ result }) {
  const plotly = await plotlyCode().catch(() => null);
  if (!result || !plotly) {
    notify("Nothing was downloaded. The report needs the server, which cannot be reached.", "data");
    return;
  }
  const report = result.report.join(`<script>${plotly}</script>`);
  download("infodyn-fit.html", report, "text/html");
}
