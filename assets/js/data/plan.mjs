// The menus of the plan by which the table is read. Python has made them; any change reads it again.
import { config, singleFile } from "../config.mjs";
import { bindCheckbox, byId, html } from "../ui/dom.mjs";
import { bindNumberBox } from "../ui/number-box.mjs";
import { chooseTau, readTable } from "./session.mjs";

/** @typedef {import("./session.mjs").Session} Session */
/** @typedef {import("./session.mjs").Menu} Menu */

// These choices are not about how the table is read.
const SETTINGS = ["tau", "scale_cells"];

/**
 * @param {Menu} menu
 * @param {() => Session} getSession
 * @returns {HTMLElement} its label and its options
 */
function fieldOf({ name, label, options, chosen }, getSession) {
  const entries = options.map((option) => html("option", {}, option.label));
  const select = /** @type {HTMLSelectElement} */ (
    html("select", { id: `data-${name}` }, ...entries)
  );
  select.selectedIndex = chosen;
  select.disabled = Boolean(singleFile);
  select.addEventListener("change", () =>
    readTable(getSession(), options[select.selectedIndex].changes),
  );
  return html("label", { class: "field", "data-field": name }, html("span", {}, label), select);
}

/** @param {() => Session} getSession */
function drawMenus(getSession) {
  const menus = getSession().preview?.menus ?? [];
  const focused = document.activeElement;
  for (const [id, isRare] of Object.entries({ "data-menus": false, "data-rare-menus": true })) {
    const own = menus.filter((menu) => menu.is_rare === isRare);
    byId(id).replaceChildren(...own.map((menu) => fieldOf(menu, getSession)));
  }
  byId("data-more").hidden = menus.length === 0;
  if (focused?.id && !focused.isConnected) document.getElementById(focused.id)?.focus();
}

/**
 * @param {() => Session} getSession
 * @returns {() => void} the drawing function
 */
export function mountPlan(getSession) {
  const chosenParts = () =>
    Object.keys(getSession().choices).filter((name) => !SETTINGS.includes(name));
  byId("data-guess").addEventListener("click", () => {
    byId("data-choose").focus();
    readTable(getSession(), Object.fromEntries(chosenParts().map((name) => [name, null])));
  });
  const showScale = bindCheckbox("data-scale", (on) =>
    readTable(getSession(), { scale_cells: [String(on)] }),
  );
  const showTau = bindNumberBox(/** @type {HTMLInputElement} */ (byId("data-tau")), {
    field: "τ (tau)",
    range: config.tauRange,
    onChange: (tau) => chooseTau(getSession(), tau),
  });
  // Any other choice would need a new fit.
  for (const control of byId("data-columns").querySelectorAll("input")) {
    control.disabled = Boolean(singleFile);
  }
  /** @type {Session["preview"] | undefined} */
  let shown;

  return () => {
    const { preview, choices } = getSession();
    byId("data-columns").hidden = !preview;
    byId("data-guess").hidden = chosenParts().every((name) => ["input", "output"].includes(name));
    showScale(choices.scale_cells?.[0] === "true");
    showTau(Number(choices.tau?.[0] ?? 1));
    if (preview !== shown) drawMenus(getSession);
    shown = preview;
  };
}
