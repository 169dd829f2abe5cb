// Shows the view that the state names. A view is mounted when it is first shown.
import { mountCells } from "./cells/view.mjs";
import { config } from "./config.mjs";
import { mountData } from "./data/view.mjs";
import { mountDesign } from "./design/view.mjs";
import { mountExplore } from "./explore/view.mjs";
import { mountHelp } from "./help/view.mjs";
import { mountLessons } from "./lessons/view.mjs";
import { mountOptima } from "./optima/view.mjs";
import { byId } from "./ui/dom.mjs";
import { markTab } from "./ui/tabs.mjs";
import { focusView } from "./ui/view-focus.mjs";

// A view that is written in Python has no entry: Dash draws it.
const MOUNTS = {
  explore: mountExplore,
  optima: mountOptima,
  design: mountDesign,
  cells: mountCells,
  data: mountData,
  lessons: mountLessons,
  help: mountHelp,
};
const mounted = new Map();
let shown = null;

/** @param {import("./state/store.mjs").State} state */
export function drawView(state) {
  if (shown !== state.view) {
    // On arrival the focus stays put, lest an embedded page take it from its host.
    const movesFocus = shown !== null && document.hasFocus();
    shown = state.view;
    byId("page").dataset.view = shown;
    byId("page").classList.toggle("live", config.liveViews.includes(shown));
    for (const name of config.views) byId(`view-${name}`).hidden = name !== shown;
    markTab(shown);
    if (movesFocus) focusView(shown);
  }
  if (!mounted.has(shown) && Object.hasOwn(MOUNTS, shown)) mounted.set(shown, MOUNTS[shown]());
  mounted.get(shown)?.(state);
}
