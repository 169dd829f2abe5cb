// Explains a term on hover, on focus and on a tap, which focuses it.
import { config } from "../config.mjs";
import { html } from "./dom.mjs";

const EDGE = 8;

/** Bind the one tip that all terms share. */
export function bindTerms() {
  const tip = document.body.appendChild(
    html("div", { id: "term-tip", role: "tooltip", hidden: "" }),
  );
  let shown = null;

  const show = (term) => {
    shown?.removeAttribute("aria-describedby");
    shown = term;
    tip.hidden = !term;
    if (!term) return;
    tip.textContent = config.terms[term.dataset.term];
    term.setAttribute("aria-describedby", tip.id);
    const { left, top, bottom } = term.getBoundingClientRect();
    const { clientWidth, clientHeight } = document.documentElement;
    const fitsBelow = bottom + tip.offsetHeight + EDGE < clientHeight;
    tip.style.left = `${Math.max(EDGE, Math.min(left - 20, clientWidth - tip.offsetWidth - EDGE))}px`;
    tip.style.top = `${fitsBelow ? bottom : top - tip.offsetHeight}px`;
  };
  const follow = ({ target }) => {
    const term = target.closest(".term");
    if (target !== tip && term !== shown) show(term);
  };
  for (const type of ["pointerover", "focusin", "click"]) document.addEventListener(type, follow);
  document.addEventListener("focusout", ({ target }) => target === shown && show(null));
  document.addEventListener("keydown", ({ key }) => key === "Escape" && show(null));
  document.addEventListener("scroll", () => shown && show(shown), true);
}
