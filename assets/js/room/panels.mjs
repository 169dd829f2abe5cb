// Shows only the chosen panels: for a projector, a lesson or a course page.
import { getState } from "../state/store.mjs";
import { byId } from "../ui/dom.mjs";

/** The parts round a view's panels that can be chosen too. */
export const FRAME = { controls: "Sliders", readout: "Headline" };
const PRESENTED = {
  explore: ["network", "time"],
  optima: ["hulls"],
  design: ["design-best", "design-hull"],
  cells: ["population", "estimate"],
  data: ["data-coupling", "data-hull"],
};
// Panels look best about this many times as wide as high.
const PANEL_SHAPE = 1.4;
// In rem.
const MIN_PANEL_WIDTH = 16;
// A penalty above that of any shape.
const UNREADABLE = 100;

/**
 * @param {string} view
 * @returns {HTMLElement[]} its panels
 */
export function panelsOf(view) {
  return [...byId(`view-${view}`).querySelectorAll("[data-panel]")];
}

/**
 * A choice made for another view leaves this one with its usual panels.
 * @param {import("../state/store.mjs").State} state
 * @returns {string[]} the names of what is shown in the present view
 */
export function shownPanels({ view, panels, present, embed }) {
  const own = panelsOf(view).map((panel) => panel.dataset.panel);
  const chosen = panels.filter((name) => name in FRAME || own.includes(name));
  const applies =
    chosen.some((name) => !(name in FRAME)) || (embed && chosen.length === panels.length);
  if (panels.length && applies) return chosen;
  if (!present) return [...Object.keys(FRAME), ...own];
  if (!Object.hasOwn(PRESENTED, view)) return [...Object.keys(FRAME), ...own.slice(0, 1)];
  const added = panelsOf(view).filter((panel) => panel.classList.contains("added"));
  return [...Object.keys(FRAME), ...PRESENTED[view], ...added.map(({ dataset }) => dataset.panel)];
}

/**
 * @param {HTMLElement} view
 * @param {HTMLElement[]} visible
 */
function arrange(view, visible) {
  if (!visible.length) return;
  // The panels fill what the view's own controls leave: from the first of them to its far corner.
  const [first, whole] = [visible[0], view].map((element) => element.getBoundingClientRect());
  const [width, height] = [whole.right - first.left, whole.bottom - first.top - view.scrollTop];
  const count = visible.length;
  const shape = (columns) => width / columns / (height / Math.ceil(count / columns));
  const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
  const lowest = rem * Number(getComputedStyle(view).getPropertyValue("--min-panel-height"));
  const mustScroll = (columns) => height / Math.ceil(count / columns) < lowest;
  const isNarrow = (columns) => width / columns < rem * MIN_PANEL_WIDTH;
  const misfit = (columns) =>
    Math.abs(Math.log(shape(columns) / PANEL_SHAPE)) +
    (mustScroll(columns) || isNarrow(columns) ? UNREADABLE : 0);
  const columns = [1, 2, 3].slice(0, count).reduce((a, b) => (misfit(b) < misfit(a) ? b : a));
  const rows = Math.ceil(count / columns);
  view.style.setProperty("--columns", columns);
  view.style.setProperty("--rows", rows);
  for (const panel of visible) {
    panel.style.setProperty("--span", panel === visible.at(-1) ? rows * columns - count + 1 : 1);
  }
}

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountPanels() {
  let [drawn, visible] = [null, []];
  const arrangeView = () => arrange(byId(`view-${getState().view}`), visible);
  const observer = new ResizeObserver(() => requestAnimationFrame(arrangeView));

  return (state) => {
    const wanted = String([state.view, state.present, state.embed, state.panels]);
    if (wanted === drawn) return;
    drawn = wanted;
    const [shown, all] = [shownPanels(state), panelsOf(state.view)];
    for (const panel of all) panel.hidden = !shown.includes(panel.dataset.panel);
    for (const name of Object.keys(FRAME)) {
      for (const part of document.querySelectorAll(`.${name}`)) part.hidden = !shown.includes(name);
    }
    const layout = byId(`view-${state.view}`).firstElementChild;
    const shows = (parts) => Boolean(layout.querySelector(`:scope > :is(${parts}):not([hidden])`));
    layout.classList.toggle("with-bar", shows(".view-bar, .optima-bar, .readout"));
    layout.classList.toggle("with-controls", shows(".controls"));
    visible = all.filter((panel) => !panel.hidden);
    const chosen = all.length > 0 && shown.length < all.length + Object.keys(FRAME).length;
    byId("page").classList.toggle("chosen", chosen);
    byId("page").classList.toggle("embed", state.embed);
    observer.disconnect();
    if (!chosen) return;
    observer.observe(byId(`view-${state.view}`));
    // The view is shown later in this drawing. The observer alone would be a frame late.
    queueMicrotask(arrangeView);
  };
}
