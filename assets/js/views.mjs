// Shows the view that the state names. A view is mounted when it is first shown.
import { mountCells } from "./cells/view.mjs";
import { config } from "./config.mjs";
import { mountDesign } from "./design/view.mjs";
import { mountExplore } from "./explore/view.mjs";
import { mountHelp } from "./help/view.mjs";
import { mountLessons } from "./lessons/view.mjs";
import { mountOptima } from "./optima/view.mjs";
import { writeLink } from "./state/link.mjs";
import { getState, refresh, update } from "./state/store.mjs";
import { byId } from "./ui/dom.mjs";
import { notify } from "./ui/notices.mjs";

const MOUNTS = {
  explore: mountExplore,
  optima: mountOptima,
  design: mountDesign,
  cells: mountCells,
  data: mountDataOnceLoaded,
  lessons: mountLessons,
  help: mountHelp,
};
const mounted = {};
let shown = null;

/** @returns {Promise<typeof import("./data/view.mjs") | undefined>} the Data view, if it arrives */
export function loadDataView() {
  return import("./data/view.mjs").catch(() => {
    notify("The Data view needs the server, which cannot be reached. Reload the page.", "data");
  });
}

/** @returns {(state: import("./state/store.mjs").State) => void} its drawing, once there is one */
function mountDataOnceLoaded() {
  let draw = null;
  loadDataView().then((view) => {
    draw = view?.mountData();
    refresh();
  });
  return (state) => draw?.(state);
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
    if (losesFocus) focusTab(shown);
    byId("page").dataset.view = shown;
    byId("page").classList.toggle("live", config.liveViews.includes(shown));
    for (const name of config.views) byId(`view-${name}`).hidden = name !== shown;
    for (const tab of byId("tabs").children) {
      if (tab.dataset.view === shown) tab.setAttribute("aria-current", "page");
      else tab.removeAttribute("aria-current");
    }
  }
  mounted[shown] ??= MOUNTS[shown]();
  mounted[shown](state);
}
