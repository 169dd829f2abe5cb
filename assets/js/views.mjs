// Shows the view that the state names. A view is mounted when it is first shown.
import { config } from "./config.mjs";
import { mountExplore } from "./explore/view.mjs";
import { byId } from "./ui/dom.mjs";

const MOUNTS = { explore: mountExplore };
const mounted = {};
let shown = null;

/** @param {import("./state/store.mjs").State} state */
export function drawView(state) {
  if (shown !== state.view) {
    shown = state.view;
    byId("page").dataset.view = shown;
    for (const name of config.views) byId(`view-${name}`).hidden = name !== shown;
  }
  mounted[shown] ??= MOUNTS[shown]();
  mounted[shown](state);
}
