// The figures and tables of the Data view. Python has built them; names from a file stay text.
import { config } from "../config.mjs";
import { createPlot } from "../plots/plot.mjs";
import { byId, html, setText } from "../ui/dom.mjs";
import { setRich } from "../ui/notation.mjs";
import { firstRows } from "./first-rows.mjs";
import { SIMULATED } from "./session.mjs";

/** @typedef {import("./session.mjs").Session} Session */

/**
 * @param {string} id of a table
 * @param {string[][]} rows the first is the header
 * @returns {HTMLElement[]} the rows of its body
 */
function fillTable(id, [header = [], ...rows]) {
  const heads = header.map((text) => html("th", { scope: "col" }, text));
  const body = rows.map((row) => html("tr", {}, ...row.map((text) => html("td", {}, text))));
  byId(id).replaceChildren(html("thead", {}, html("tr", {}, ...heads)), html("tbody", {}, ...body));
  return body;
}

/** @param {Session} session */
function drawTable({ preview, result }) {
  byId("data-rows").replaceChildren(...(preview?.tables ?? []).map(firstRows));
  const notes = result?.presentation.notes ?? preview?.notes ?? [];
  byId("data-notes").replaceChildren(...notes.map((note) => html("li", {}, note)));
}

/** @param {?import("./session.mjs").Presentation} presentation */
function drawNumbers(presentation) {
  const results = (presentation?.results ?? []).flatMap(([label, text]) => [
    html("dt", {}, label),
    html("dd", {}, text),
  ]);
  byId("data-results").replaceChildren(...results);
  for (const { firstElementChild: name } of fillTable(
    "data-rate-table",
    presentation?.rates ?? [],
  )) {
    if (name) setRich(name, name.textContent ?? "");
  }
  const caption =
    "The last column counts jumps between thresholded readings, so noise inflates it.";
  setText(byId("caption-data-rates"), caption);
}

/**
 * @param {Session} session
 * @returns {string[]} the paragraphs under a downloaded figure
 */
function downloadCaption({ isExample, preview, result }) {
  const fit = result ? [result.presentation.verdict] : [];
  return [...(isExample ? [SIMULATED] : []), preview?.notes?.at(-1) ?? "", ...fit];
}

/**
 * @param {() => Session} getSession
 * @returns {() => void} the drawing function
 */
export function mountPanels(getSession) {
  const names = /** @type {string[]} */ (config.data.figures);
  const plots = names.map((name) =>
    createPlot(`data-${name}`, undefined, () => downloadCaption(getSession())),
  );
  /** @type {unknown[]} */
  let shown = [];

  return () => {
    const session = getSession();
    const { files, isExample, preview, result } = session;
    setText(byId("data-name"), isExample ? SIMULATED : files.map(({ name }) => name).join(", "));
    if (shown[0] === preview && shown[1] === result) return;
    shown = [preview, result];

    /** @type {Record<string, import("./session.mjs").Panel | undefined>} */
    const panels = result?.presentation.panels ?? { traces: preview?.traces };
    const contents = { table: preview?.tables.length, findings: result, rates: result, ...panels };
    for (const panel of byId("data").querySelectorAll(".panel")) {
      const name = panel.id.replace("panel-data-", "");
      panel.classList.toggle(
        "empty",
        !Object.entries(contents).some(([key, has]) => key === name && has),
      );
    }
    byId("panel-data-table").classList.toggle("alone", !panels.traces);
    drawTable(session);
    drawNumbers(result?.presentation ?? null);
    names.forEach((name, index) => {
      const { figure, caption } = panels[name] ?? { figure: { data: [], layout: {} }, caption: "" };
      plots[index]({ layout: figure.layout, traces: figure.data });
      setText(byId(`caption-data-${name}`), caption);
    });
  };
}
