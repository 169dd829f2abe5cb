// The renderer's hooks, which see the layout, and each callback's request and answer.
import { noteOutcome } from "./callback-errors.mjs";
import { fillStore } from "./circuit-stores.mjs";
import { withPageLook } from "./graph-look.mjs";
import { fillChoice } from "./linked-choices.mjs";
import { noteAnswer, noteRequest } from "./requests.mjs";
import { noteWriter } from "./set-circuit.mjs";

/** @typedef {Record<string, unknown>} Props */

let hasLayout = false;

/**
 * @param {unknown} value
 * @param {(props: Props) => void} visit called for each component in it
 */
function forEachComponent(value, visit) {
  if (Array.isArray(value)) value.forEach((item) => forEachComponent(item, visit));
  else if (value && typeof value === "object" && "namespace" in value && "props" in value) {
    const props = /** @type {Props} */ (value.props);
    // The empty figure that Dash would draw until the first answer is white in any theme.
    if ("type" in value && value.type === "Graph") props.figure ??= { data: [] };
    forProps(props, visit);
  }
}

/**
 * @param {Props} props
 * @param {(props: Props) => void} visit called for them, and for each component within them
 */
function forProps(props, visit) {
  visit(props);
  for (const value of Object.values(props)) forEachComponent(value, visit);
}

/** @param {Props} props */
function setLook(props) {
  const figure = Object(props.figure);
  // A Patch has no list of traces, and changes a figure that has its look already.
  if (Array.isArray(figure.data)) props.figure = withPageLook(figure);
}

export const hooks = {
  /** @param {unknown} layout */
  layout_post(layout) {
    // Hot reloading fetches the layout alone, but a new panel's frame is in the document.
    if (hasLayout) location.reload();
    hasLayout = true;
    forEachComponent(layout, (props) => {
      fillStore(props);
      fillChoice(props);
      setLook(props);
    });
  },

  request_pre: noteRequest,

  /**
   * @param {Parameters<typeof noteOutcome>[0]} callback
   * @param {import("./callback-errors.mjs").Outcome} outcome
   */
  callback_resolved(callback, outcome) {
    for (const props of Object.values(outcome.data ?? {})) forProps(Object(props), setLook);
    const request = noteAnswer(callback.output, outcome);
    if (outcome.data?.["set-circuit"]) {
      noteWriter(outcome.payload?.changedPropIds ?? [], request?.state ?? null);
    }
    noteOutcome(callback, outcome);
  },
};
