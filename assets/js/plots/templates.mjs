// Lays one Plotly template over another.

/**
 * @param {unknown} below
 * @param {unknown} above
 * @returns {unknown} both in one; a list of plain values is replaced whole
 */
export function merged(below, above) {
  const isBranch = (/** @type {unknown} */ value) =>
    typeof (Array.isArray(value) ? value[0] : (value ?? undefined)) === "object";
  if (!isBranch(below) || !isBranch(above)) return above;
  const result = Object.assign(Array.isArray(above) ? [] : Object(), below);
  for (const [key, value] of Object.entries(Object(above)))
    result[key] = merged(result[key], value);
  return result;
}
