// One calm message for the callbacks that have failed. It leaves when they have all worked again.
import { refresh } from "../state/store.mjs";
import { listed } from "../ui/notation.mjs";
import { dismiss, inform } from "../ui/notices.mjs";

const TOPIC = "callbacks";
// No answer at all, a full queue, or a proxy whose server is away.
const TRANSIENT = new Set([undefined, 429, 502, 503, 504]);
// The page owns these stores. Writing one again repeats no action of the user's.
const STATE_STORE = /^(circuit(:.*)?|data-form|data-results)$/;
const RETRY_MS = 2000;
const BY_STATUS = new Map([[413, "What it sent to the server is too large."]]);

/**
 * @typedef {object} Outcome of a callback, as the renderer's hook gets it
 * @property {Record<string, object>} [data] the new properties, by component
 * @property {?{changedPropIds?: string[]}} [payload] what was sent
 * @property {{status?: number}} [error]
 */

/**
 * @typedef {object} Callback
 * @property {Array<{id: string | object}>} inputs
 * @property {Array<{id: string | object}>} outputs
 * @property {object} [clientside_function]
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

/**
 * @param {string} id of a callback's output
 * @returns {boolean} whether the last attempt to update it failed
 */
export function hasFailed(id) {
  return failures.has(id);
}

/** Show the failures that stand. */
function show() {
  refresh();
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

/** @type {Set<string>} */
const retrying = new Set();

/** @param {Callback["inputs"]} inputs of a callback that is to be called again, if a store can do it */
function retrySoon(inputs) {
  const id = inputs.map((input) => String(input.id)).find((one) => STATE_STORE.test(one));
  if (!id || retrying.has(id)) return;
  retrying.add(id);
  const retry = () => {
    retrying.delete(id);
    const { data } = dash_component_api.getLayout(id).props;
    dash_clientside.set_props(id, { data: structuredClone(data) });
  };
  // Spread out, so that a class does not come back all at once.
  setTimeout(retry, RETRY_MS * (1 + Math.random() / 2));
}

/**
 * @param {Callback} callback
 * @param {Outcome} outcome
 */
export function noteOutcome(
  { inputs, outputs, clientside_function: isInBrowser },
  { data, error },
) {
  if (error) {
    const fromServer = error.status
      ? (BY_STATUS.get(error.status) ?? `The server answered with status ${error.status}.`)
      : "The server did not answer as it should.";
    const cause = isInBrowser ? "The browser’s console has the cause." : fromServer;
    showError({ id: outputs[0]?.id ?? "", cause });
    if (!isInBrowser && TRANSIENT.has(error.status)) retrySoon(inputs);
    return;
  }
  const mended = Object.keys(data ?? {}).filter((id) => failures.delete(id));
  if (mended.length) show();
}
