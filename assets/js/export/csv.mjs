// CSV that a spreadsheet opens safely.

/** @typedef {Record<string, string | number | null>} Row */

const BYTE_ORDER_MARK = "\ufeff";

/**
 * @param {string | number | null} [value]
 * @returns {string} the cell; a number keeps every digit, and text cannot start a formula
 */
function cell(value) {
  if (typeof value === "number") return Number.isNaN(value) ? "" : String(value);
  const text = (value ?? "").replace(/^\s*[=+\-@]/, "'$&");
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/**
 * @param {Row[]} rows
 * @returns {string} a header of all their keys, and a line for each
 */
export function toCsv(rows) {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const lines = [columns, ...rows.map((row) => columns.map((column) => row[column]))];
  return BYTE_ORDER_MARK + lines.map((line) => `${line.map(cell).join(",")}\r\n`).join("");
}
