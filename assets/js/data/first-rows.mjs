// The first rows of a table, with each column in the colour of its role.
import { html } from "../ui/dom.mjs";

/**
 * @typedef {object} ShownTable
 * @property {string} title
 * @property {string[]} roles of each column; empty for one that is not read
 * @property {Array<{number: number, kind: string, gives: string, fields: string[]}>} rows
 */

/**
 * @param {ShownTable} table
 * @returns {HTMLElement} it, under a row that names the roles
 */
export function firstRows({ title, roles, rows }) {
  const isGap = (/** @type {number} */ at) => rows.every(({ fields }) => fields[at] === "…");
  const heads = roles.map((role, at) =>
    html("th", { scope: "col", "data-role": role }, role || (isGap(at) ? "…" : "not read")),
  );
  const body = rows.map(({ number, kind, gives, fields }) =>
    html(
      "tr",
      { "data-kind": kind },
      html("th", { scope: "row", "data-role": gives }, `${number} ${gives}`.trim()),
      ...fields.map((text, at) =>
        html("td", { "data-role": kind === "skipped" ? "" : roles[at] }, text),
      ),
    ),
  );
  return html(
    "table",
    {},
    ...(title ? [html("caption", {}, title)] : []),
    html("thead", {}, html("tr", {}, html("th", { scope: "col" }, "row"), ...heads)),
    html("tbody", {}, ...body),
  );
}
