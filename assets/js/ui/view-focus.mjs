// Takes the keyboard's focus to the view, so that Tab and Page Down go on from there.
import { getState } from "../state/store.mjs";
import { byId } from "./dom.mjs";

/** @param {?Element} element or, where a phone's layout gives it no box, its first part that has one */
function focusPart(element) {
  if (!(element instanceof HTMLElement)) return;
  if (!element.getClientRects().length) {
    focusPart(element.querySelector(":scope > :not([hidden])"));
    return;
  }
  if (!element.hasAttribute("tabindex")) element.tabIndex = -1;
  element.classList.add("focus-start");
  element.focus({ preventScroll: true });
}

/** @param {string} view */
export function focusView(view) {
  focusPart(byId(`view-${view}`).firstElementChild);
}

/** Bind the two links that stand first in the page. */
export function bindSkipLinks() {
  const skips = {
    // A lesson stands before the view, and says what to do in it.
    "skip-to-view": () =>
      byId("lesson").hidden ? focusView(getState().view) : focusPart(byId("lesson-step")),
    "skip-to-controls": () => focusPart(byId("controls")),
  };
  for (const [id, skip] of Object.entries(skips)) {
    byId(id).addEventListener("click", (event) => {
      // A fragment in the address would be taken for a link.
      event.preventDefault();
      skip();
      document.activeElement?.scrollIntoView({ block: "nearest" });
    });
  }
}
