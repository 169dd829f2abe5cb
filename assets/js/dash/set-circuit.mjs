// What a callback writes to the store `set-circuit` changes the page.
import { messageOf } from "../format/faults.mjs";
import { joinLastStep } from "../room/history.mjs";
import { jump } from "../state/actions.mjs";
import { withWrittenCircuit } from "../state/published-circuit.mjs";
import { getState, update } from "../state/store.mjs";
import { dismiss, inform, notify } from "../ui/notices.mjs";

const TOPIC = "set-circuit";

let isReaction = false;

/**
 * A write that the circuit itself has caused is no step of its own: Undo would only cause it again.
 * @param {string[]} triggers the inputs that have called the callback which is about to write
 */
export function noteTriggers(triggers) {
  isReaction = triggers.every((input) => /^circuit[.:]/.test(input));
}

/** @param {unknown} written which is one update, and so one step of Undo */
export function setCircuit(written) {
  if (written === null || written === undefined) return;
  dismiss(TOPIC);
  try {
    const { changed, remark } = withWrittenCircuit(written, getState());
    if (isReaction) joinLastStep();
    const isJump = !isReaction && "rates" in Object(written);
    (isJump ? jump : update)(changed);
    if (remark) inform(remark, TOPIC);
  } catch (error) {
    notify(`The circuit is left as it was. ${messageOf(error)}`, TOPIC);
  }
  isReaction = false;
}
