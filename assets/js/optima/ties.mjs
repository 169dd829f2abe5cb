// Curves along a hull. Equal quantities share one curve, and no curve crosses a jump.
import { config } from "../config.mjs";
import { indices } from "./points.mjs";

/**
 * @typedef {object} Tie
 * @property {number[]} columns the quantities that are equal
 * @property {Array<?number>} points the points of the hull where they are; null is a gap
 * @property {number[]} ends those of the points that stand at a jump
 */

/**
 * @param {number} one
 * @param {number} other
 * @returns {boolean} whether they count as equal
 */
export function same(one, other) {
  return Math.abs(one - other) <= config.optima.sameWithin * Math.abs(other);
}

/**
 * @param {number[][]} rows
 * @returns {number[][]} the columns that are not 0, grouped where they are equal in every row
 */
export function tiedColumns(rows) {
  const groups = [];
  for (const column of rows[0].keys()) {
    if (rows.every((row) => row[column] === 0)) continue;
    const group = groups.find(([first]) => rows.every((row) => same(row[first], row[column])));
    if (group) group.push(column);
    else groups.push([column]);
  }
  return groups;
}

/**
 * @param {number[][]} rows the quantities at each point of a hull
 * @param {import("./regimes.mjs").Regime[]} regimes
 * @returns {Tie[]} one curve for each set of quantities that some regime ties
 */
export function tiedCurves(rows, regimes) {
  const curves = new Map();
  regimes.forEach(({ first, last, onset }, at) => {
    const exit = regimes[at + 1]?.onset;
    for (const columns of tiedColumns(rows.slice(first, last + 1))) {
      const key = String(columns);
      if (!curves.has(key)) curves.set(key, { columns, points: [], ends: [] });
      const { points, ends } = curves.get(key);
      // Over a kink, a curve reaches out to the one that it merges with.
      const reaches = (border, row) =>
        border === "kink" && columns.every((column) => same(row[column], row[columns[0]]));
      const from = reaches(onset, rows[first - 1]) ? first - 1 : first;
      const to = reaches(exit, rows[last + 1]) ? last + 1 : last;
      const drawn = points.at(-1) ?? -1;
      if (points.length && drawn < from) points.push(null);
      points.push(...indices(Math.max(from, drawn + 1), to));
      if (onset === "jump") ends.push(first);
      if (exit === "jump") ends.push(last);
    }
  });
  return [...curves.values()];
}
