// The tabs of the views.
import { writeLink } from "../state/link.mjs";
import { getState, update } from "../state/store.mjs";
import { byId } from "./dom.mjs";

/** @returns {HTMLAnchorElement[]} the tabs, each with the name of its view as `data-view` */
function tabs() {
  return [...byId("tabs").querySelectorAll("a")];
}

/** @param {string} view whose tab takes the keyboard's focus */
export function focusTab(view) {
  tabs()
    .find((tab) => tab.dataset.view === view)
    ?.focus();
}

/** @param {string} view whose tab is marked as the present one */
export function markTab(view) {
  for (const tab of tabs()) {
    if (tab.dataset.view === view) tab.setAttribute("aria-current", "page");
    else tab.removeAttribute("aria-current");
  }
}

/** Let the tabs change the view in place, and carry the circuit if opened in a new tab. */
export function bindTabs() {
  for (const tab of tabs()) {
    const { view = "" } = tab.dataset;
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
