// One table on its way to a fit. It lives in this page alone: not in the link, and not on the server,
// which gets the file anew with each request. Stopping is ceasing to ask.
import { addressWithoutPassword, config, singleFile } from "../config.mjs";
import { messageOf } from "../format/faults.mjs";
import { postInTurn } from "../state/server.mjs";
import { refresh } from "../state/store.mjs";

/** @typedef {{figure: {data: object[], layout: object}, caption: string}} Panel */

/**
 * The fields of the form that goes with the file, each with its texts. One that is left out is guessed.
 * @typedef {Record<string, string[]>} Choices
 */

/** @typedef {{label: string, changes: Record<string, ?string[]>}} Option */

/**
 * @typedef {object} Menu
 * @property {string} name
 * @property {string} label
 * @property {Option[]} options
 * @property {number} chosen
 * @property {boolean} is_rare
 */

/**
 * @typedef {object} Preview
 * @property {Choices} choices those that it was read with
 * @property {Menu[]} menus
 * @property {import("./first-rows.mjs").ShownTable[]} tables
 * @property {string} [problem] why these choices give no traces
 * @property {Option[]} [answers] each settles the problem in one way
 * @property {string[]} [notes]
 * @property {string[]} [warnings]
 * @property {string} [size]
 * @property {Panel} [traces]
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
function formOf({ files, choices }) {
  const form = new FormData();
  files.forEach((file, index) => form.append(index ? "output_file" : "file", file));
  for (const [name, texts] of Object.entries(choices)) {
    for (const text of texts) form.append(name, text);
  }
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
 * @param {Option["changes"]} changes to its choices
 * @returns {Promise<boolean>} whether the table could be opened
 */
export function readTable(session, changes = {}) {
  const entries = Object.entries({ ...session.choices, ...changes }).filter(([, texts]) => texts);
  const wanted = /** @type {Choices} */ (Object.fromEntries(entries));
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
  session.choices = { ...session.choices, tau: [String(tau)] };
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
