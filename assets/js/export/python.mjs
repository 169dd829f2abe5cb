// Python that reproduces the number on screen.
import { rateNames } from "../config.mjs";
import { typeable } from "../format/numbers.mjs";
import { impliedCeiling } from "../state/ceiling.mjs";
import { read } from "../state/reading.mjs";
import { NO_UNIT, ratesHeading } from "../state/units.mjs";

/**
 * @param {unknown} value a number, a string, or lists and dictionaries of them
 * @returns {string} the same in Python, with every digit
 */
function literal(value) {
  if (value === Infinity) return 'float("inf")';
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  if (typeof value !== "object") return JSON.stringify(value);
  const entries = Object.entries(value).map(([key, item]) => `${literal(key)}: ${literal(item)}`);
  return `{${entries.join(", ")}}`;
}

/**
 * @param {string[]} lines
 * @param {string} unit
 * @returns {string} the script
 */
function script(lines, unit) {
  const note = unit === NO_UNIT ? [] : [`# ${ratesHeading(unit)}; a delay t is in ${unit}.`];
  return ["import infodyn", "", ...note, ...lines, ""].join("\n");
}

/**
 * @param {import("../state/store.mjs").Circuit["start"]} start
 * @param {number} ceiling
 * @returns {string[]} the lines for a circuit that has no λ
 */
function plainTimeLines(start, ceiling) {
  const times = [0, 1, 2, 5, 10].map((t) => typeable(t / ceiling));
  const p0 = Array.isArray(start)
    ? literal(start)
    : `[0.25, 0.25, 0.25, 0.25]  # there is no ${start} start; choose your own`;
  return [
    "# This circuit has no relaxation rate, and so no tau. Here is I(t), in plain time.",
    `p0 = ${p0}`,
    `for t in (${times.join(", ")}):`,
    "    print(t, infodyn.information(rates, t, p0))",
  ];
}

/**
 * @param {import("../state/store.mjs").Circuit} circuit
 * @param {string} unit
 * @returns {string} a script that prints its bits
 */
export function circuitScript(circuit, unit) {
  const { rates, tau, start } = circuit;
  const given = rateNames.flatMap((name, at) => (rates[at] ? [`${name}=${rates[at]}`] : []));
  const first = `rates = infodyn.Rates(${given.join(", ")})`;
  if (read(circuit).bits === null) {
    return script([first, ...plainTimeLines(start, impliedCeiling({ rates, unit }))], unit);
  }
  const named = {
    stationary: "infodyn.stationary(rates)",
    best: "infodyn.best_start(rates, tau)",
    worst: "infodyn.worst_start(rates, tau)",
  };
  return script(
    [
      first,
      `tau = ${tau}`,
      `p0 = ${Array.isArray(start) ? literal(start) : named[start]}`,
      "bits = infodyn.rescaled_information(rates, tau, p0)",
      "print(bits)",
    ],
    unit,
  );
}

/**
 * @param {{model: string, tau: number}} problem with any further keywords of `infodyn.optimize`
 * @param {string} unit
 * @returns {string} a script that solves it and prints the bits
 */
export function searchScript({ model, tau, ...constraints }, unit) {
  const keywords = Object.entries({ tau, ...constraints })
    .filter(([, value]) => value !== undefined && value !== null)
    .map(([key, value]) => `    ${key}=${literal(value)},`);
  return script(
    [
      "best = infodyn.optimize(",
      `    ${literal(model)},`,
      ...keywords,
      ")",
      "rates, p0, bits = best.rates, best.p0, best.bits",
      "print(bits)",
    ],
    unit,
  );
}
