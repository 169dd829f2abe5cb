// Keeps the address bar in step with the state. Each view and each step of a lesson is an entry of
// the browser's history; any other change rewrites the present entry.
import { html } from "../ui/dom.mjs";
import { dismiss, notify } from "../ui/notices.mjs";
import { describeStandIn, readLink, writeLink } from "./link.mjs";
import { getState, isDragging, subscribe, update } from "./store.mjs";

// Safari throws past 100 writes in 10 s, and each write costs a drag a frame.
const PAUSE_MS = 150;
const MOST_PROBLEMS = 12;
let [timer, lastWrite] = [0, -Infinity];
/** @type {?import("./store.mjs").State} what the present entry holds, or is about to */
let entry = null;

/** @param {"replaceState" | "pushState"} [method] */
function write(method = "replaceState") {
  clearTimeout(timer);
  const query = writeLink(entry);
  if (query === location.search && !location.hash && method === "replaceState") return;
  try {
    // Beside the link and not in it, so that it outlasts a reload but is never shared.
    history[method]({ beforeLesson: entry.beforeLesson }, "", query);
  } catch {
    // Safari's limit, or a frame that forbids it. The page works on without.
  }
  lastWrite = performance.now();
}

/**
 * Write a lone change at once, and a run of them when it pauses.
 * @param {import("./store.mjs").State} state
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

/** @param {import("./link.mjs").Link} loaded */
function report({ unreadable, problems: others }) {
  const describe = ([key, cause]) => `${cause} ${describeStandIn(key, getState())}`;
  const problems = [...[...unreadable].map(describe), ...others];
  dismiss("link");
  if (!problems.length) return;
  const link = html("code", { class: "link-as-it-came" }, location.href);
  const text = `In this link: ${problems.slice(0, MOST_PROBLEMS).join(" ")} The rest is kept.`;
  notify(`${text} The link as it came:`, "link", link);
}

/**
 * Load the state from the address, now and after Back or Forward, and keep the address up to date.
 * @param {(link: import("./link.mjs").Link) => void} onLoad may complete the state
 */
export function bindAddressBar(onLoad) {
  const load = (kept) => {
    clearTimeout(timer);
    const link = readLink(location.search + location.hash);
    const beforeLesson = history.state?.beforeLesson ?? null;
    update({ ...link.state, ...kept, beforeLesson, sceneCount: getState().sceneCount + 1 });
    onLoad(link);
    report(link);
    entry = getState();
  };
  load({});
  window.addEventListener("popstate", () => {
    // These suit the screen, whichever entry it shows.
    const { theme, present } = getState();
    load({ theme, present });
  });
  subscribe(follow);
}
