// Shows the view that the state names. A view is mounted when it is first shown.
import { config } from "./config.mjs";
import { mountExplore } from "./explore/view.mjs";
import { mountHelp } from "./help/view.mjs";
import { mountLessons } from "./lessons/view.mjs";
import { writeLink } from "./state/link.mjs";
import { getState, refresh, update } from "./state/store.mjs";
import { byId, setAttributes } from "./ui/dom.mjs";
import { dismiss, notify, noticeButton } from "./ui/notices.mjs";

// The larger views have a script each. Once it has arrived, the view joins `mounts`.
const IMPORTS = {
  optima: async () => (await import("./optima/view.mjs")).mountOptima,
  design: async () => (await import("./design/view.mjs")).mountDesign,
  cells: async () => (await import("./cells/view.mjs")).mountCells,
  data: async () => (await import("./data/view.mjs")).mountData,
};
// Data can do nothing without the server, so it waits until it is opened.
const PRELOADED = ["optima", "design", "cells"];
const NOT_LOADED =
  "This view did not arrive. The server cannot be reached, or has been upgraded since this page " +
  "was opened. In that case reload the page: the address keeps your circuit.";

const mounts = { explore: mountExplore, lessons: mountLessons, help: mountHelp };
const mounted = {};
let shown = null;

/**
 * @param {string} view
 * @returns {Promise<boolean>} whether it has arrived; if not, a message says so
 */
export async function loadView(view) {
  dismiss("view");
  if (view in mounts) return true;
  try {
    mounts[view] = await IMPORTS[view]();
  } catch (error) {
    console.error(error);
    notify(
      NOT_LOADED,
      "view",
      noticeButton("Try again", () => loadView(view)),
    );
    return false;
  }
  refresh();
  return true;
}

/** Fetch the views that work without the server, while it is still there. */
export function preloadViews() {
  for (const view of PRELOADED) {
    // A failure is told when the view is opened, which tries again.
    IMPORTS[view]().then(
      (mount) => (mounts[view] = mount),
      () => {},
    );
  }
}

/** @param {string} view whose tab takes the keyboard's focus */
export function focusTab(view) {
  byId("tabs").querySelector(`[data-view="${view}"]`).focus();
}

/** Let the tabs change the view in place, and carry the circuit if opened in a new tab. */
export function bindTabs() {
  for (const tab of byId("tabs").children) {
    const { view } = tab.dataset;
    for (const type of ["pointerenter", "focus"]) {
      tab.addEventListener(type, () => (tab.href = writeLink({ ...getState(), view })));
    }
    tab.addEventListener("click", (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      update({ view });
    });
  }
}

/** @param {import("./state/store.mjs").State} state */
export function drawView(state) {
  if (shown !== state.view) {
    const losesFocus = shown && byId(`view-${shown}`).contains(document.activeElement);
    shown = state.view;
    loadView(shown);
    if (losesFocus) focusTab(shown);
    byId("page").dataset.view = shown;
    byId("page").classList.toggle("live", config.liveViews.includes(shown));
    for (const name of config.views) byId(`view-${name}`).hidden = name !== shown;
    for (const tab of byId("tabs").children) {
      if (tab.dataset.view === shown) tab.setAttribute("aria-current", "page");
      else tab.removeAttribute("aria-current");
    }
  }
  setAttributes(byId(`view-${shown}`), { "aria-busy": !(shown in mounts) });
  mounted[shown] ??= mounts[shown]?.();
  mounted[shown]?.(state);
}
