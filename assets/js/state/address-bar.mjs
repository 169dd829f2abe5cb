// Keeps the address bar in step with the state, without adding to the history.
import { notify } from "../ui/notices.mjs";
import { readLink, writeLink } from "./link.mjs";
import { getState, isDragging, subscribe, update } from "./store.mjs";

// Safari throws past 100 writes in 10 s, and each write costs a drag a frame.
const PAUSE_MS = 150;
let [timer, lastWrite] = [0, -Infinity];

/** Put the present state in the address bar. */
function write() {
  const query = writeLink(getState());
  if (query === location.search) return;
  history.replaceState(null, "", query);
  lastWrite = performance.now();
}

/** Write a lone change at once, and a run of them when it pauses. */
function scheduleWrite() {
  clearTimeout(timer);
  if (isDragging() || performance.now() - lastWrite < PAUSE_MS) timer = setTimeout(write, PAUSE_MS);
  else write();
}

/**
 * Load the state from the address, and keep the address up to date from then on.
 * @returns {Set<string>} the keys that the link gave
 */
export function bindAddressBar() {
  const { state, problems, keys } = readLink(location.search);
  update(state);
  if (problems.length) notify(`In this link: ${problems.slice(0, 12).join(" ")} The rest is kept.`);
  subscribe(scheduleWrite);
  return keys;
}
