// One table on its way to a fit. It lives in this page alone: not in the link, and not on the server,
// which gets the file anew with each request. Stopping is ceasing to ask.
import { addressWithoutPassword, config, singleFile } from "../config.mjs";
import { messageOf } from "../format/faults.mjs";
import { postInTurn } from "../state/server.mjs";
import { refresh } from "../state/store.mjs";

/** @typedef {{figure: {data: object[], layout: object}, caption: string}} Panel */

/**
 * The fields of the form that goes with the file. One that is left out is guessed.
 * @typedef {object} Choices
 * @property {string} [input]
 * @property {string} [output]
 * @property {string[]} [cell]
 * @property {string} [time]
 * @property {string} [sheet]
 * @property {string} [unit]
 * @property {string} [decimal]
 * @property {Record<string, string[]>} [where]
 * @property {number} [tau]
 * @property {boolean} [scale_cells]
 */

/**
 * @typedef {object} Preview
 * @property {"columns" | "channels"} layout whether the channels are columns, or tables of their own
 * @property {string[]} sheets
 * @property {string[][]} rows the header, and the first rows
 * @property {string[]} columns
 * @property {string[]} channels
 * @property {Record<string, string[]>} conditions
 * @property {Choices} choices with the guesses filled in
 * @property {string} [problem] why these choices give no traces
 * @property {string[]} [notes]
 * @property {string} [unit]
 * @property {Panel} [information]
 */

/**
 * @typedef {object} Presentation
 * @property {string} headline
 * @property {boolean} is_rough
 * @property {string} verdict
 * @property {string[]} warnings
 * @property {string[][]} results
 * @property {string[][]} rates
 * @property {Record<string, Panel>} panels
 * @property {string[]} notes
 */

/** @typedef {Record<"value" | "low" | "high", number | string>} Estimate */

/**
 * What the page uses of `Fit.to_dict`, with the fit as it is shown.
 * @typedef {object} Result
 * @property {string} input
 * @property {string} output
 * @property {string} unit
 * @property {number} cells
 * @property {number} frames
 * @property {number} tau
 * @property {Record<string, number>} rates
 * @property {Record<string, [number, number | "inf"]>} intervals
 * @property {?Estimate} relaxation_rate
 * @property {?Estimate} peak_delay
 * @property {?Estimate} dissipation
 * @property {?Estimate} bits
 * @property {?Estimate} share
 * @property {string} motif
 * @property {number} feedback_p
 * @property {number} log_likelihood
 * @property {string} verdict
 * @property {Presentation} presentation
 * @property {string[]} report its text before and after plotly.js
 */

/**
 * @typedef {object} Session
 * @property {File[]} files
 * @property {boolean} isExample
 * @property {Choices} choices those of the preview, with any change that is still being read
 * @property {"idle" | "reading" | "fitting"} work
 * @property {?Preview} preview
 * @property {?Result} result
 * @property {string} trouble why the last request gave nothing
 * @property {AbortController} asking
 */

export const SIMULATED = "The example is simulated by infodyn, not measured.";
const EXAMPLE_NAME = "simulated-example.csv";
// Arrow keys pass through a menu's options, and each reading sends the whole file.
const SETTLE_MS = 300;

/** @returns {Session} one with no file */
export function emptySession() {
  const nothing = { preview: null, result: null, trouble: "", asking: new AbortController() };
  return { files: [], isExample: false, choices: {}, work: "idle", ...nothing };
}

/**
 * @param {Session} session
 * @returns {FormData} its files and choices
 */
function formOf({ files, choices: { cell, where = {}, ...others } }) {
  const form = new FormData();
  files.forEach((file, index) => form.append(index ? "output_file" : "file", file));
  for (const [name, value] of Object.entries(others)) {
    if (value !== null && value !== undefined) form.append(name, String(value));
  }
  for (const column of cell ? ["", ...cell] : []) form.append("cell", column);
  for (const [column, [value]] of Object.entries(where)) form.append("where", `${column}=${value}`);
  return form;
}

/** @param {Session} session whose menus return to the choices that its preview was read with */
function undoUnreadChoices(session) {
  if (!session.preview || session.choices === session.preview.choices) return;
  session.preview = { ...session.preview };
  session.choices = session.preview.choices;
}

/** @param {Session} session whose request is dropped */
export function stop(session) {
  session.asking.abort();
  undoUnreadChoices(session);
  Object.assign(session, { asking: new AbortController(), work: "idle" });
  refresh();
}

/**
 * @param {Session} session
 * @param {"reading" | "fitting"} work
 * @param {(signal: AbortSignal) => Promise<Partial<Session>>} ask
 * @returns {Promise<boolean>} whether it gave the session its changes
 */
async function attempt(session, work, ask) {
  session.asking.abort();
  Object.assign(session, { work, trouble: "", result: null, asking: new AbortController() });
  const { signal } = session.asking;
  refresh();
  const changes = await ask(signal).catch((error) => ({
    trouble: signal.aborted ? "" : messageOf(error),
  }));
  if (signal.aborted) return false;
  Object.assign(session, changes, { work: "idle" });
  undoUnreadChoices(session);
  refresh();
  return !session.trouble;
}

/**
 * @param {Session} session
 * @param {Choices} changes to its choices
 * @returns {Promise<boolean>} whether the table could be opened
 */
export function readTable(session, changes = {}) {
  const wanted = { ...session.choices, ...changes };
  const attempted = attempt(session, "reading", async (signal) => {
    const bytes = session.files.reduce((sum, file) => sum + file.size, 0);
    if (bytes > config.data.mostBytes) throw new Error(config.data.tooLarge);
    if (session.preview) await new Promise((done) => setTimeout(done, SETTLE_MS));
    const form = formOf({ ...session, choices: wanted });
    const answer = /** @type {Preview} */ (await postInTurn("_data/read", form, signal));
    const choices = { ...wanted, ...answer.choices };
    return { preview: { ...answer, choices }, choices };
  });
  session.choices = wanted;
  return attempted;
}

/**
 * @param {Session} session
 * @param {number} tau at which the next fit is compared with the hull; the table is not read again
 */
export function chooseTau(session, tau) {
  stop(session);
  session.choices = { ...session.choices, tau };
  if (session.preview) session.preview.choices = session.choices;
  session.result = null;
}

/** @param {Session} session */
export async function fitCircuit(session) {
  await attempt(session, "fitting", async (signal) => ({
    result: /** @type {Result} */ (await postInTurn("_data/fit", formOf(session), signal)),
  }));
}

/**
 * @param {Session} session
 * @param {File[]} files one table, or one for each channel
 */
export async function openFiles(session, files) {
  stop(session);
  Object.assign(session, emptySession(), { files });
  await readTable(session);
}

/** @param {Session} session to get the example, and its fit */
export async function openExample(session) {
  stop(session);
  Object.assign(session, emptySession(), { isExample: true });
  if (singleFile) {
    const { preview, result } = singleFile.example;
    const files = [new File([], EXAMPLE_NAME)];
    Object.assign(session, { files, preview: { ...preview }, choices: preview.choices, result });
    return;
  }
  const hasArrived = await attempt(session, "reading", async (signal) => {
    const address = addressWithoutPassword("_data/example.csv");
    const answer = await fetch(address, { signal }).catch(() => null);
    if (!answer?.ok) throw new Error("The example needs the server, which cannot be reached.");
    return { files: [new File([await answer.blob()], EXAMPLE_NAME)] };
  });
  if (hasArrived && (await readTable(session))) await fitCircuit(session);
}
