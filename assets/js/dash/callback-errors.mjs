// One calm message for the callbacks that have failed. It leaves when they have all worked again.
import { refresh } from "../state/store.mjs";
import { listed } from "../ui/notation.mjs";
import { dismiss, inform, noticeButton } from "../ui/notices.mjs";

const TOPIC = "callbacks";
const [OUTDATED, BUSY] = [409, 429];
const BY_STATUS = new Map([
  [413, "What it sent to the server is too large."],
  [BUSY, "The server is busy, and is being asked again."],
]);

/**
 * @typedef {object} Outcome of a callback, as the renderer's hook gets it
 * @property {Record<string, object>} [data] the new properties, by component
 * @property {?{changedPropIds?: string[]}} [payload] what was sent
 * @property {{status?: number}} [error]
 */

/**
 * @typedef {object} Callback
 * @property {string} output its key
 * @property {Array<{id: string | object}>} outputs
 * @property {object} [clientside_function]
 */

/** @type {Map<string, string>} by the id of an output, why it could not be updated */
const failures = new Map();
let isOutdated = false;

/**
 * @param {string} id of a component
 * @returns {string} the panel or view that holds it, as the subject of a sentence
 */
function subjectOf(id) {
  const title = document
    .getElementById(id)
    ?.closest("[data-slot]")
    ?.getAttribute("data-slot-title");
  return title ? `“${title}”` : "";
}

/**
 * @param {string} id of a callback's output
 * @returns {boolean} whether the last attempt to update it failed
 */
export function hasFailed(id) {
  return failures.has(id);
}

/** @param {string} cause for which only a new page helps */
export function askToReload(cause) {
  const button = noticeButton("Reload", () => location.reload());
  inform(`${cause} Reload the page; the address keeps your circuit.`, "reload", button);
}

/** Show the failures that stand. */
function show() {
  refresh();
  if (isOutdated) return;
  const subjects = [...new Set([...failures.keys()].map(subjectOf))].filter(Boolean);
  const subject = listed(subjects, "and") || "A part of the page";
  const causes = [...new Set(failures.values())].join(" ");
  if (failures.size) inform(`${subject} could not be updated. ${causes} The rest works.`, TOPIC);
  else dismiss(TOPIC);
}

/** @param {?{id: string | object, cause: string}} failure from infodyn/dashboard/callback_errors.py */
export function showError(failure) {
  if (!failure) return;
  failures.set(dash_component_api.stringifyId(failure.id), failure.cause);
  show();
  // With no output, nothing would tell that the callback works again.
  failures.delete("");
}

/**
 * @param {Callback} callback
 * @param {Outcome} outcome
 */
export function noteOutcome({ outputs, clientside_function: isInBrowser }, { data, error }) {
  if (error?.status === OUTDATED && !isOutdated) {
    isOutdated = true;
    dismiss(TOPIC);
    askToReload("The server has been updated since this page was opened.");
  }
  if (error) {
    const fromServer = error.status
      ? (BY_STATUS.get(error.status) ?? `The server answered with status ${error.status}.`)
      : "The server did not answer as it should.";
    const cause = isInBrowser ? "The browser’s console has the cause." : fromServer;
    showError({ id: outputs[0]?.id ?? "", cause });
    return;
  }
  const mended = Object.keys(data ?? {}).filter((id) => failures.delete(id));
  if (mended.length) show();
}
