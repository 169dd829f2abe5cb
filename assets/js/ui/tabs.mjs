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

/** @param {string} name of a panel in the view that has just been chosen */
function leadTo(name) {
  requestAnimationFrame(() => {
    const panel = byId(`panel-${name}`);
    panel.tabIndex = -1;
    panel.focus({ preventScroll: true });
    panel.scrollIntoView({ block: "nearest" });
  });
}

/** Let tabs and other links to a view change it in place, and carry the circuit to a new tab. */
export function bindTabs() {
  for (const link of byId("page").querySelectorAll("a")) {
    const { view, leadTo: panel } = link.dataset;
    if (!view) continue;
    for (const type of ["pointerenter", "focus"]) {
      link.addEventListener(type, () => (link.href = writeLink({ ...getState(), view })));
    }
    link.addEventListener("click", (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      update({ view });
      if (panel) leadTo(panel);
    });
  }
}
