// The keys of a link beyond the circuit. Each has the name of its entry in the state, and is left
// out while it has its default value.
import { config, rateNames } from "../config.mjs";
import { parseChoice, parseDistribution, parseNumber, quoted } from "./fields.mjs";

/** @typedef {{parse: (key: string, text: string) => unknown, write: (value: never) => string}} Codec */

/**
 * @param {string[]} allowed
 * @returns {Codec} for one of several words
 */
function choice(allowed) {
  return { parse: (key, text) => parseChoice(key, text, allowed), write: String };
}

/** @type {Codec} */
const flag = {
  parse: (key, text) => ["1", "true"].includes(parseChoice(key, text, ["0", "1", "false", "true"])),
  write: (value) => (value ? "1" : "0"),
};

/**
 * @param {number[]} range
 * @returns {Codec} for a number
 */
function number(range) {
  return { parse: (key, text) => parseNumber(key, text, range), write: String };
}

/** @type {Codec} as `s_m:0.02:1,u_p:0:0` */
const bounds = {
  parse: (key, text) =>
    Object.fromEntries(
      text.split(/[,;](?=\s*[a-z])/i).map((entry) => {
        const [name, ...ends] = entry.split(":");
        if (ends.length !== 2)
          throw new Error(`${key} must be like s_m:0.02:1, not ${quoted(entry)}.`);
        const rate = parseChoice(`A rate in ${key}`, name, rateNames);
        return [rate, ends.map((end) => parseNumber(`A bound of ${rate}`, end, config.rateRange))];
      }),
    ),
  write: (ranges) =>
    rateNames
      .filter((name) => ranges[name] && String(ranges[name]) !== String(config.rateRange))
      .map((name) => [name, ...ranges[name]].join(":"))
      .join(),
};

/** @type {Record<string, Codec>} */
export const OPTIONS = {
  view: choice(config.views),
  follow: flag,
  hulls: choice(["own", "all"]),
  scale: choice(["linear", "log"]),
  floor: number(config.rateRange),
  bounds,
  known_p0: { parse: parseDistribution, write: String },
  input_prior: number([0, 1]),
  max_dissipation: number([0, config.design.budgetStops.at(-1)]),
};
