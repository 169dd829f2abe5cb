// The menus that say which column holds what. Any change reads the table again.
import { config, singleFile } from "../config.mjs";
import { NO_UNIT } from "../state/units.mjs";
import { bindCheckbox, byId, html } from "../ui/dom.mjs";
import { bindNumberBox } from "../ui/number-box.mjs";
import { chooseTau, readTable } from "./session.mjs";

/** @typedef {import("./session.mjs").Session} Session */
/** @typedef {import("./session.mjs").Choices} Choices */

/**
 * @param {string} name
 * @returns {HTMLSelectElement} that menu
 */
function menuOf(name) {
  return /** @type {HTMLSelectElement} */ (byId(`data-${name}`));
}

/**
 * @param {string} name of a menu
 * @param {?string[]} values null to hide it
 * @param {?string | undefined} chosen
 * @param {string} [none] the label of a first option for no value
 */
function fill(name, values, chosen, none) {
  const menu = menuOf(name);
  menu.parentElement?.toggleAttribute("hidden", !values);
  const options = (values ?? []).map((value) => html("option", { value }, value || "(blank)"));
  menu.replaceChildren(...(none ? [html("option", { value: "" }, none)] : []), ...options);
  menu.value = chosen ?? "";
}

/**
 * @param {Session} session
 * @returns {Record<string, (value: string) => Choices>} what choosing a value in each menu changes
 */
function changesByMenu({ choices, preview }) {
  const afresh = {
    input: undefined,
    output: undefined,
    cell: undefined,
    time: undefined,
    where: {},
  };
  const [cell = "", also = ""] = choices.cell ?? [];
  /** @type {(field: "input" | "output", other: "input" | "output") => (value: string) => Choices} */
  const channel = (field, other) => (value) => {
    const isSheet = preview?.sheets.includes(value) ?? false;
    if (isSheet !== (preview?.sheets.includes(choices[other] ?? "") ?? false)) {
      // Both channels are sheets, or neither is.
      const spare = isSheet ? preview?.sheets.find((sheet) => sheet !== value) : undefined;
      return { ...afresh, sheet: undefined, [field]: value, [other]: spare };
    }
    return { [field]: value, [other]: value === choices[other] ? choices[field] : choices[other] };
  };
  const where = (/** @type {string} */ column, /** @type {string} */ value) =>
    column ? { [column]: [value] } : {};
  return {
    sheet: (sheet) => ({ ...afresh, sheet, unit: undefined }),
    input: channel("input", "output"),
    output: channel("output", "input"),
    cell: (value) => ({ cell: value ? [value, also].filter(Boolean) : [] }),
    "cell-too": (value) => ({ cell: [cell, value].filter(Boolean) }),
    time: (time) => ({ time, unit: undefined }),
    unit: (unit) => ({ unit }),
    decimal: (decimal) => ({ decimal }),
    condition: (column) => ({ where: where(column, preview?.conditions[column]?.[0] ?? "") }),
    value: (value) => ({ where: where(menuOf("condition").value, value) }),
  };
}

/** @param {Session} session with a preview */
function fillMenus({ choices, preview }) {
  if (!preview) return;
  const { sheets, columns, conditions, layout } = preview;
  const [isOneTable, hasSheets] = [layout === "columns", sheets.length > 1];
  const channels = isOneTable || !hasSheets ? preview.channels : [];
  const [cell, also] = choices.cell ?? [];
  const [column, values] = Object.entries(choices.where ?? {})[0] ?? [];
  fill(
    "sheet",
    hasSheets ? sheets : null,
    choices.sheet,
    isOneTable ? "the largest" : "one a channel",
  );
  for (const field of /** @type {const} */ (["input", "output"])) {
    fill(field, [...channels, ...(hasSheets ? sheets : [])], choices[field]);
  }
  fill("cell", isOneTable ? columns : null, cell, "none: one cell");
  fill("cell-too", isOneTable && cell ? columns : null, also, "no other column");
  fill("time", isOneTable ? columns : null, choices.time, "none: count frames");
  const selectable = isOneTable && Object.keys(conditions).length > 0;
  fill("condition", selectable ? Object.keys(conditions) : null, column, "no condition");
  fill("value", column ? conditions[column] : null, values?.[0]);
  menuOf("unit").value = preview.unit ?? choices.unit ?? NO_UNIT;
  menuOf("decimal").value = choices.decimal ?? "";
}

/**
 * @param {() => Session} getSession
 * @returns {() => void} the drawing function
 */
export function mountColumns(getSession) {
  for (const name of Object.keys(changesByMenu(getSession()))) {
    menuOf(name).addEventListener("change", () =>
      readTable(getSession(), changesByMenu(getSession())[name](menuOf(name).value)),
    );
  }
  const showScale = bindCheckbox("data-scale", (on) =>
    readTable(getSession(), { scale_cells: on }),
  );
  const showTau = bindNumberBox(/** @type {HTMLInputElement} */ (byId("data-tau")), {
    field: "τ (tau)",
    range: config.tauRange,
    onChange: (tau) => chooseTau(getSession(), tau),
  });
  // Any other choice would need a new fit.
  for (const control of byId("data-columns").querySelectorAll("select, input")) {
    control.toggleAttribute("disabled", Boolean(singleFile));
  }
  /** @type {Session["preview"] | undefined} */
  let shown;

  return () => {
    const session = getSession();
    byId("data-columns").hidden = !session.preview;
    showScale(session.choices.scale_cells ?? false);
    showTau(session.choices.tau ?? 1);
    if (session.preview !== shown) fillMenus(session);
    shown = session.preview;
  };
}
