// The Display menu: theme, presenter mode and the choice of panels.
import { getState, update } from "../state/store.mjs";
import { bindCheckbox, bindChoices, byId, html } from "../ui/dom.mjs";
import { FRAME, panelsOf, shownPanels } from "./panels.mjs";

/**
 * @param {string} view
 * @returns {HTMLElement[]} a checkbox for each thing that it can show
 */
function checkboxes(view) {
  const panels = panelsOf(view).map((panel) => [
    panel.dataset.panel,
    panel.querySelector("h2").textContent,
  ]);
  return [...Object.entries(FRAME), ...panels].map(([value, title]) =>
    html("label", { class: "check" }, html("input", { type: "checkbox", value }), title),
  );
}

/** @returns {(state: import("../state/store.mjs").State) => void} the drawing function */
export function mountDisplay() {
  const showTheme = bindChoices("theme", (theme) => update({ theme }));
  const showPresent = bindCheckbox("present", (present) => update({ present }));
  const list = byId("panel-choice");
  const boxes = () => [...list.querySelectorAll("input")];
  list.addEventListener("change", ({ target }) => {
    // A view with none of its panels chosen shows them all, so the last one stays.
    if (!boxes().some((box) => box.checked && !(box.value in FRAME))) target.checked = true;
    const { panels, present, lesson } = getState();
    const here = boxes().map((box) => box.value);
    const elsewhere = panels.filter((name) => !here.includes(name));
    const ticked = here.filter((_, index) => boxes()[index].checked);
    // An empty choice is the usual one, which in presenter mode or a lesson is not all panels.
    const isUsual = ticked.length === here.length && !elsewhere.length && !present && !lesson;
    update({ panels: isUsual ? [] : [...ticked, ...elsewhere] });
  });
  let [listed, drawn] = [null, null];

  return (state) => {
    showTheme(state.theme);
    showPresent(state.present);
    if (listed !== state.view + state.story) list.replaceChildren(...checkboxes(state.view));
    listed = state.view + state.story;
    const wanted = String([listed, state.present, state.panels]);
    if (wanted === drawn) return;
    drawn = wanted;
    const shown = shownPanels(state);
    for (const box of boxes()) box.checked = shown.includes(box.value);
  };
}
