// What a callback writes to the store `set-circuit` changes the page.
import { messageOf } from "../format/faults.mjs";
import { withWrittenCircuit } from "../state/published-circuit.mjs";
import { getState, update } from "../state/store.mjs";
import { dismiss, inform, notify } from "../ui/notices.mjs";

const TOPIC = "set-circuit";

/** @param {unknown} written which is one update, and so one step of Undo */
export function setCircuit(written) {
  if (written === null || written === undefined) return;
  dismiss(TOPIC);
  try {
    const { changed, remark } = withWrittenCircuit(written, getState());
    update(changed);
    if (remark) inform(remark, TOPIC);
  } catch (error) {
    notify(`The circuit is left as it was. ${messageOf(error)}`, TOPIC);
  }
}
