// Copies of plots and canvases for paper: in the light palette, and at the size that print.css asks.
//
// A browser lays out the printed page without waiting for a ResizeObserver, so each copy is drawn
// beforehand, and scales with its box. The figure on screen is not touched.

/** @typedef {{width: number, height: number}} Size in px */

/**
 * @param {HTMLElement} container
 * @param {(size: Size) => ?Element} draw must be done when it returns
 */
export function offerPrintCopy(container, draw) {
  // A copy outlives "afterprint", which some phones send before they have laid out the page.
  /** @type {?Element} */
  let copy = null;
  addEventListener("beforeprint", () => {
    copy?.remove();
    if (container.closest("[hidden]")) return;
    const style = getComputedStyle(container);
    const [width, height] = ["--print-width", "--print-height"].map((name) =>
      Number(style.getPropertyValue(name)),
    );
    copy = draw({ width, height });
    if (!copy) return;
    copy.classList.add("print-copy");
    container.prepend(copy);
  });
}
