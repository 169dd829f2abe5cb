// One calm message for the callbacks that have failed. It leaves when they have all worked again.
import { listed } from "../ui/notation.mjs";
import { dismiss, inform } from "../ui/notices.mjs";

const TOPIC = "callbacks";
const BY_STATUS = new Map([[413, "What it sent to the server is too large."]]);

/**
 * @typedef {object} Outcome of a callback, as the renderer's hook gets it
 * @property {Record<string, object>} [data] the new properties, by component
 * @property {?{changedPropIds?: string[]}} [payload] what was sent
 * @property {{status?: number}} [error]
 */

/** @type {Map<string, string>} by the id of an output, why it could not be updated */
const failures = new Map();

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

/** Show the failures that stand. */
function show() {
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
 * @param {{outputs: Array<{id: string | object}>, clientside_function?: object}} callback
 * @param {Outcome} outcome
 */
export function noteOutcome({ outputs, clientside_function: isInBrowser }, { data, error }) {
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
