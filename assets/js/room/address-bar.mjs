// Keeps the address bar in step with the state. Each view and each step of a lesson is an entry of
// the browser's history; any other change rewrites the present entry.
import { addressWithoutPassword, config, hasAddress } from "../config.mjs";
import { addressEnding, currentLink } from "../state/address.mjs";
import { describeStandIn, readLink, writeLink } from "../state/link.mjs";
import { getState, isDragging, subscribe, update } from "../state/store.mjs";
import { convertRate } from "../state/units.mjs";
import { html } from "../ui/dom.mjs";
import { dismiss, notify } from "../ui/notices.mjs";

// Safari throws past 100 writes in 10 s, and each write costs a drag a frame.
const PAUSE_MS = 150;
const MOST_PROBLEMS = 12;
let [timer, lastWrite] = [0, -Infinity];
/** @type {?import("../state/store.mjs").State} what the present entry holds, or is about to */
let entry = null;
/** @type {?(link: import("../state/link.mjs").Link) => void} */
let completeState = null;

/** @param {"replaceState" | "pushState"} [method] */
function write(method = "replaceState") {
  clearTimeout(timer);
  if (!hasAddress) return;
  const ending = addressEnding(writeLink(entry));
  // Beside the link and not in it, so that they outlast a reload but are never shared.
  const beside = { beforeLesson: entry.beforeLesson, names: entry.names, origin: entry.origin };
  const isWritten =
    ending === location.search + location.hash &&
    JSON.stringify(beside) === JSON.stringify(history.state);
  if (isWritten && method === "replaceState") return;
  try {
    history[method](beside, "", ending);
  } catch {
    // Safari's limit, or a frame that forbids it. The page works on without.
  }
  lastWrite = performance.now();
}

/**
 * Write a lone change at once, and a run of them when it pauses.
 * @param {import("../state/store.mjs").State} state
 */
function follow(state) {
  const isNewEntry = ["view", "lesson", "step"].some((key) => state[key] !== entry[key]);
  // The entry that is being left may still be waiting for its last change.
  if (isNewEntry) write();
  entry = state;
  clearTimeout(timer);
  if (isNewEntry) write("pushState");
  else if (isDragging() || performance.now() - lastWrite < PAUSE_MS) {
    timer = setTimeout(write, PAUSE_MS);
  } else write();
}

/**
 * @param {import("../state/link.mjs").Link} loaded
 * @param {string} original its text
 */
function report({ unreadable, problems: others }, original) {
  const describe = ([key, cause]) => `${cause} ${describeStandIn(key, getState())}`;
  const problems = [...[...unreadable].map(describe), ...others];
  dismiss("link");
  if (!problems.length) return;
  const link = html("code", { class: "link-as-it-came" }, original);
  const text = `In this link: ${problems.slice(0, MOST_PROBLEMS).join(" ")} The rest is kept.`;
  notify(`${text} The link as it came:`, "link", link);
}

/**
 * @param {string} query
 * @param {string} original what to quote if it has faults
 * @param {Partial<import("../state/store.mjs").State>} kept in spite of it
 */
function show(query, original, kept) {
  const link = readLink(query);
  update({ ...link.state, ...kept, sceneCount: getState().sceneCount + 1 });
  completeState(link);
  report(link, original);
}

/** @param {string} query of a link that did not come by the address bar */
export function openLink(query) {
  const { theme, present, beforeLesson, lesson } = getState();
  const ownWork = lesson ? beforeLesson : writeLink(getState());
  show(query, query, {
    theme,
    present,
    beforeLesson: readLink(query).state.lesson ? ownWork : null,
  });
}

/**
 * A comparison is built up over several entries, so Back and Forward take the pins along.
 * @param {import("../state/store.mjs").State} left
 * @param {string} unit of the entry that is reached
 * @returns {import("../state/store.mjs").State["pins"]} its pins, in that unit
 */
function pinsIn({ pins, unit: before }, unit) {
  const convert = (rate) => Math.min(convertRate(rate, before, unit), config.rateRange[1]);
  return pins.map((pin) => ({ ...pin, rates: pin.rates.map(convert) }));
}

/**
 * Load the state from the address, now and after Back or Forward, and keep the address up to date.
 * @param {(link: import("../state/link.mjs").Link) => void} onLoad may complete the state
 * @param {(left: object, reached: object) => object[]} keepPins which pins go from one state to the next
 */
export function bindAddressBar(onLoad, keepPins) {
  completeState = onLoad;
  const load = (kept) => {
    clearTimeout(timer);
    const { beforeLesson, names = null, origin } = history.state ?? {};
    const beside = { names, ...(beforeLesson && { beforeLesson }) };
    const address = hasAddress ? addressWithoutPassword(location.href).href : location.href;
    show(currentLink(), address, { ...kept, ...beside, ...(origin !== undefined && { origin }) });
    entry = getState();
  };
  load({});
  window.addEventListener("popstate", () => {
    const [left, reached] = [getState(), readLink(currentLink()).state];
    // A lesson has pins of its own. An address that was typed is no entry of ours yet.
    const takesPins = history.state && left.lesson === reached.lesson;
    const pins = takesPins
      ? keepPins({ ...left, pins: pinsIn(left, reached.unit) }, reached)
      : null;
    // The theme and presenter mode suit the screen, whichever entry it shows.
    load({ theme: left.theme, present: left.present, ...(pins && { pins }) });
  });
  subscribe(follow);
}
