// The state of the Data view, and its transitions. The table lives in this page alone: the server
// gets the file anew with each request. Stopping is ceasing to ask.
//
// A result is replaced only by a newer result, or by `swap`, which the user asks for. Anything else
// that comes back while a result is shown is set aside. A job is cancelled only by Stop, or by a job
// that takes its place.
import { addressWithoutPassword, config } from "../config.mjs";
import { messageOf } from "../format/faults.mjs";
import { postInTurn } from "../state/server.mjs";
import { refresh } from "../state/store.mjs";

/** @typedef {{jobs: string[], choices: Record<string, string[]>}} Request */
/** @typedef {{problem?: string, is_refusal?: boolean, presentation?: {fit?: object}}} Results */
/** @typedef {{form: object, results: Results}} Answer from infodyn/dashboard/data/jobs.py */
/** @typedef {{files: File[], isExample: boolean, answer: Answer}} Reading an answer, and its files */

/**
 * @typedef {object} Table
 * @property {?Reading} shown
 * @property {?Reading} aside a question that would have replaced a result, or a replaced result
 * @property {number} resets how often the form had to return to the choices of `shown`
 * @property {string} job that is under way, or ""
 * @property {import("../state/server-answer.mjs").Progress} progress of that job
 * @property {string} trouble why the last request gave nothing
 * @property {AbortController} asking for the job
 * @property {AbortController} probing a new file, while the job goes on
 */

const EXAMPLE_NAME = "simulated-example.csv";
const KEPT = "What was shown is unchanged.";

/** @returns {Table} one with no file */
export function noTable() {
  const requests = { asking: new AbortController(), probing: new AbortController() };
  return { shown: null, aside: null, resets: 0, job: "", progress: {}, trouble: "", ...requests };
}

/**
 * @param {?Reading} reading
 * @returns {number} 2 for a fit, 1 for a measurement, and 0 for a preview or a question
 */
export function rank(reading) {
  const presentation = reading?.answer.results.presentation;
  return presentation ? 1 + Number(Boolean(presentation.fit)) : 0;
}

/**
 * @param {File[]} files
 * @returns {string} their names
 */
export function fileNames(files) {
  return files.map(({ name }) => name).join(", ");
}

/**
 * Say why something was refused. The job, the result and the form stay as they are.
 * @param {Table} table
 * @param {string} trouble
 */
export function refuse(table, trouble) {
  table.trouble = table.shown ? `${trouble} ${KEPT}` : trouble;
  refresh();
}

/**
 * End the job with no result. The form returns to the choices of what is shown.
 * @param {Table} table
 * @param {string} trouble
 */
export function giveUp(table, trouble) {
  table.asking.abort();
  table.probing.abort();
  Object.assign(table, { job: "", resets: table.resets + 1 });
  refuse(table, trouble);
}

/** @param {Table} table whose shown reading changes places with the one that is set aside */
export function swap(table) {
  table.asking.abort();
  const { shown, aside, resets } = table;
  const kept = rank(shown) ? shown : null;
  Object.assign(table, { shown: aside, aside: kept, resets: resets + 1, job: "", trouble: "" });
  refresh();
}

/**
 * @param {Table} table
 * @param {Reading} reading to be shown. What it replaces is set aside, if it is worth more.
 */
function show(table, reading) {
  const isOtherFile = reading.files !== table.shown?.files;
  const isLoss = (/** @type {?Reading} */ old) =>
    old?.files === reading.files ? rank(old) > rank(reading) : rank(old) > 0 && !old?.isExample;
  const losses = [table.shown, table.aside].filter(isLoss).sort((a, b) => rank(b) - rank(a));
  Object.assign(table, { shown: reading, aside: losses[0] ?? null });
  table.resets += Number(isOtherFile);
}

/**
 * @param {Table} table
 * @param {Reading} reading with a problem, which the user may choose to look into
 * @returns {string} the problem
 */
function setAside(table, reading) {
  const { problem, is_refusal: isRefusal } = reading.answer.results;
  if (!isRefusal) table.aside = reading;
  const isOtherFile = reading.files !== table.shown?.files;
  return `${isOtherFile ? `${fileNames(reading.files)}: ` : ""}${problem}`;
}

/**
 * @param {Table} table
 * @param {string[]} jobs of the server, each to be shown before the next
 * @param {(job: string, signal: AbortSignal) => Promise<Reading>} ask
 * @param {string} [remark] to show meanwhile
 */
async function work(table, jobs, ask, remark = "") {
  table.asking.abort();
  const { signal } = (table.asking = new AbortController());
  try {
    // A preview may not replace a result, so it is not asked for.
    for (const job of jobs.filter((one) => one !== "read" || !rank(table.shown))) {
      Object.assign(table, { job, progress: {}, trouble: remark });
      refresh();
      const reading = await ask(job, signal);
      if (signal.aborted) return;
      if (rank(table.shown) && !rank(reading)) throw new Error(setAside(table, reading));
      show(table, reading);
      if (reading.answer.results.problem) break;
    }
    table.job = "";
    refresh();
  } catch (error) {
    if (!signal.aborted) giveUp(table, messageOf(error));
  }
}

/**
 * @param {string} job
 * @param {object} question
 * @param {AbortSignal} signal
 * @param {Table} [table] whose progress is kept up to date
 * @returns {Promise<Answer>} the server's
 */
async function answerTo(job, question, signal, table) {
  const answer = await postInTurn(`_data/${job}`, question, signal, (progress) => {
    if (signal.aborted || !table) return;
    table.progress = progress;
    refresh();
  });
  return /** @type {Answer} */ (answer);
}

/**
 * @param {File[]} files
 * @param {Request["choices"]} choices
 * @returns {FormData} the body of a request
 */
function formOf(files, choices) {
  const form = new FormData();
  files.forEach((file, index) => form.append(index ? "output_file" : "file", file));
  for (const [name, texts] of Object.entries(choices)) {
    for (const text of texts) form.append(name, text);
  }
  return form;
}

/**
 * @param {Table} table
 * @param {Request} request about the files that are shown
 */
export async function send(table, { jobs, choices }) {
  if (!table.shown) return;
  const { files, isExample } = table.shown;
  await work(table, jobs, async (job, signal) => {
    return { files, isExample, answer: await answerTo(job, formOf(files, choices), signal, table) };
  });
}

/**
 * @param {File} one
 * @param {File | undefined} other
 * @returns {Promise<boolean>} whether they have one name and one content
 */
async function isSameFile(one, other) {
  if (one.name !== other?.name || one.size !== other.size) return false;
  const contents = await Promise.all([one.arrayBuffer(), other.arrayBuffer()]);
  const [ours, theirs] = contents.map((content) => new Uint8Array(content));
  return ours.every((byte, at) => byte === theirs[at]);
}

/**
 * @param {File[]} chosen
 * @param {File[]} open the files that are shown
 * @returns {Promise<File[]>} copies, since a browser cannot read a file that was saved again
 */
async function acceptedCopies(chosen, open) {
  const bytes = chosen.reduce((sum, file) => sum + file.size, 0);
  if (bytes > config.data.mostBytes) throw new Error(config.data.tooLarge);
  const copy = async (/** @type {File} */ file) => new File([await file.arrayBuffer()], file.name);
  const files = await Promise.all(chosen.map(copy));
  const same = await Promise.all(files.map((file, at) => isSameFile(file, open[at])));
  if (files.length === open.length && same.every(Boolean)) {
    throw new Error("That file is open already.");
  }
  return files;
}

/**
 * @param {Table} table
 * @param {File[]} chosen one table, or one for each channel
 */
export async function openFiles(table, chosen) {
  table.probing.abort();
  const { signal } = (table.probing = new AbortController());
  try {
    const files = await acceptedCopies(chosen, table.shown?.files ?? []);
    /** @type {(job: string, signal: AbortSignal, progressOf?: Table) => Promise<Reading>} */
    const ask = async (job, own, progressOf) => {
      const answer = await answerTo(job, formOf(files, {}), own, progressOf);
      return { files, isExample: false, answer };
    };
    // A job goes on until the new file is known to be readable.
    if (table.job && !signal.aborted) {
      table.trouble = `Checking ${fileNames(files)}…`;
      refresh();
      const preview = await ask("read", signal);
      const { problem } = preview.answer.results;
      if (problem && !signal.aborted) throw new Error(setAside(table, preview));
    }
    if (signal.aborted) return;
    const remark = table.job === "fit" ? `The fit was stopped for ${fileNames(files)}.` : "";
    await work(table, ["read", "measure"], (job, own) => ask(job, own, table), remark);
  } catch (error) {
    if (!signal.aborted) refuse(table, messageOf(error));
  }
}

/** @param {Table} table to get the example, and its fit */
export async function openExample(table) {
  table.probing.abort();
  await work(table, ["fit"], async (_job, signal) => {
    const answer = await answerTo("example", {}, signal, table);
    const file = await fetch(addressWithoutPassword("_data/example.csv"), { signal });
    return { answer, files: [new File([await file.blob()], EXAMPLE_NAME)], isExample: true };
  });
}
