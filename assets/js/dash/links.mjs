// A link to this very page opens in place. dcc.Link would change the address, and nothing else.
import { openLink } from "../room/address-bar.mjs";

/** @param {HTMLElement} container into which Dash draws */
export function openLinksInPlace(container) {
  const onClick = (/** @type {MouseEvent} */ event) => {
    const link = event.target instanceof Element && event.target.closest("a");
    if (!link || link.target || event.ctrlKey || event.metaKey || event.shiftKey) return;
    const isHere = link.origin === location.origin && link.pathname === location.pathname;
    if (!isHere || !link.getAttribute("href")?.includes("?")) return;
    event.preventDefault();
    event.stopPropagation();
    openLink(link.search);
  };
  container.addEventListener("click", onClick, { capture: true });
}
