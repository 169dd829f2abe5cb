// The table lives in this page alone: not in the link, and not on the server, which gets the file
// anew with each request. Until an answer has come, the last one stands. Stopping is ceasing to ask.
import { addressWithoutPassword, config } from "../config.mjs";
import { messageOf } from "../format/faults.mjs";
import { postInTurn } from "../state/server.mjs";
import { refresh } from "../state/store.mjs";

/** @typedef {{jobs: string[], choices: Record<string, string[]>}} Request */
/** @typedef {{form: object, results: {problem?: string, presentation?: object}}} Answer */

/**
 * @typedef {object} Table
 * @property {File[]} files that the answer is for
 * @property {boolean} isExample
 * @property {?Answer} answer from infodyn/dashboard/data/jobs.py
 * @property {string} job that is under way, or ""
 * @property {import("../state/server-answer.mjs").Progress} progress of that job
 * @property {string} trouble why the last request gave nothing
 * @property {AbortController} asking
 */

const EXAMPLE_NAME = "simulated-example.csv";
const KEPT = "What was shown is unchanged.";

/** @returns {Table} one with no file */
export function noTable() {
  const idle = { job: "", progress: {}, trouble: "", asking: new AbortController() };
  return { files: [], isExample: false, answer: null, ...idle };
}

/**
 * @param {Table} table
 * @param {string} trouble
 */
export function giveUp(table, trouble) {
  table.asking.abort();
  // A new form makes the menus return to what the answer was read with.
  const answer = table.answer && {
    ...table.answer,
    form: { ...table.answer.form, at: Date.now() },
  };
  Object.assign(table, { answer, job: "", trouble: answer ? `${trouble} ${KEPT}` : trouble });
  refresh();
}

/**
 * @param {Table} table
 * @param {string[]} jobs of the server, each to be shown before the next
 * @param {(job: string, signal: AbortSignal) => Promise<Partial<Table>>} ask
 */
async function work(table, jobs, ask) {
  table.asking.abort();
  const { signal } = (table.asking = new AbortController());
  try {
    for (const job of jobs) {
      Object.assign(table, { job, progress: {}, trouble: "" });
      refresh();
      const changes = await ask(job, signal);
      if (signal.aborted) return;
      Object.assign(table, changes, { job: "" });
      if (table.answer?.results.problem) break;
    }
    refresh();
  } catch (error) {
    if (!signal.aborted) giveUp(table, messageOf(error));
  }
}

/**
 * @param {Table} table whose progress is kept up to date
 * @param {string} job
 * @param {object} question
 * @param {AbortSignal} signal
 * @returns {Promise<Answer>} the server's
 */
async function answerTo(table, job, question, signal) {
  const answer = await postInTurn(`_data/${job}`, question, signal, (progress) => {
    if (signal.aborted) return;
    table.progress = progress;
    refresh();
  });
  return /** @type {Answer} */ (answer);
}

/**
 * @param {Table} table
 * @param {Request} request
 * @param {File[]} [files] new ones, which replace the table's once they have been read
 */
export async function send(table, { jobs, choices }, files = table.files) {
  const form = new FormData();
  files.forEach((file, index) => form.append(index ? "output_file" : "file", file));
  for (const [name, texts] of Object.entries(choices)) {
    for (const text of texts) form.append(name, text);
  }
  const isExample = table.isExample && files === table.files;
  await work(table, jobs, async (job, signal) => {
    const answer = await answerTo(table, job, form, signal);
    return { answer, files, isExample };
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
 * @returns {Promise<File[]>} copies, since a browser cannot read a file that was saved again
 */
async function inMemory(chosen) {
  const bytes = chosen.reduce((sum, file) => sum + file.size, 0);
  if (bytes > config.data.mostBytes) throw new Error(config.data.tooLarge);
  return Promise.all(chosen.map(async (file) => new File([await file.arrayBuffer()], file.name)));
}

/**
 * @param {Table} table
 * @param {File[]} chosen one table, or one for each channel
 */
export async function openFiles(table, chosen) {
  const files = await inMemory(chosen).catch((error) => giveUp(table, messageOf(error)));
  if (!files) return;
  const same = await Promise.all(files.map((file, at) => isSameFile(file, table.files[at])));
  if (files.length === table.files.length && same.every(Boolean)) {
    giveUp(table, "That file is open already.");
  } else {
    await send(table, { jobs: ["read", "measure"], choices: {} }, files);
  }
}

/** @param {Table} table to get the example, and its fit */
export async function openExample(table) {
  await work(table, ["fit"], async (_job, signal) => {
    const answer = await answerTo(table, "example", {}, signal);
    const file = await fetch(addressWithoutPassword("_data/example.csv"), { signal });
    return { answer, files: [new File([await file.blob()], EXAMPLE_NAME)], isExample: true };
  });
}
