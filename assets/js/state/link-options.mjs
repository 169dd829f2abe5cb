// The keys of a link beyond the circuit. Each has the name of its entry in the state, and is left
// out while it has its default value.
import { config, rateNames } from "../config.mjs";
import {
  parseChoice,
  parseDistribution,
  parseNumber,
  parseRate,
  parseWholeNumber,
  quoted,
} from "./fields.mjs";
import { NO_UPPER_BOUND, hasBoundAtOne, isOnPapersScale } from "./ranges.mjs";
import { parseUnit } from "./unit-fields.mjs";

/** @typedef {{parse: (key: string, text: string) => unknown, write: (value: never, state: import("./store.mjs").State) => string}} Codec */

/**
 * @param {string[]} allowed
 * @returns {Codec} for one of several words
 */
function choice(allowed) {
  return { parse: (key, text) => parseChoice(key, text, allowed), write: String };
}

/**
 * @param {unknown[]} values the options of a Dash component, which need not be text
 * @returns {Codec} for one of them
 */
function dashChoice(values) {
  const words = values.map((value) => String(value).replace(/\s/g, ""));
  return {
    parse: (key, text) => values[words.indexOf(parseChoice(key, text, words))],
    write: String,
  };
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

/**
 * @param {number[]} range
 * @returns {Codec} for a whole number
 */
function wholeNumber(range) {
  return { parse: (key, text) => parseWholeNumber(key, text, range), write: String };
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
        const parseEnd = (end) => parseRate(`A bound of ${rate}`, end);
        return [rate, [parseEnd(ends[0]), ends[1].trim() ? parseEnd(ends[1]) : NO_UPPER_BOUND]];
      }),
    ),
  write: (ranges, state) =>
    rateNames
      .filter((name) => ranges[name] && String(ranges[name]) !== String(config.rateRange))
      .map((name) => {
        const [low, high] = ranges[name];
        const open = isOnPapersScale(state) && !hasBoundAtOne(state) && low < 1 ? 1 : "";
        return [name, low, high === NO_UPPER_BOUND ? open : high].join(":");
      })
      .join(),
};

/** @type {Codec} circuits joined by ":", each as eight rates and perhaps four probabilities */
const pins = {
  parse: (key, text) => {
    const circuits = text.split(":").map((circuit) => circuit.split(","));
    if (
      circuits.length > config.mostPins ||
      circuits.some(({ length }) => length !== 8 && length !== 12)
    ) {
      throw new Error(
        `${key} must be up to ${config.mostPins} lists of 8 or 12 numbers, not ${quoted(text)}.`,
      );
    }
    return circuits.map((parts) => ({
      rates: parts.slice(0, 8).map((part) => parseRate(`A rate in ${key}`, part)),
      start:
        parts.length > 8
          ? parseDistribution(`A start in ${key}`, parts.slice(8).join())
          : "stationary",
    }));
  },
  write: (circuits) =>
    circuits.map(({ rates, start }) => (start === "stationary" ? rates : [rates, start])).join(":"),
};

/** @type {Codec} */
const panels = {
  parse: (key, text) => {
    const names = [...document.querySelectorAll("[data-panel]")].map(
      ({ dataset }) => dataset.panel,
    );
    const allowed = ["controls", "readout", ...names];
    return [
      ...new Set(text.split(",").map((name) => parseChoice(`Each of ${key}`, name, allowed))),
    ];
  },
  write: String,
};

/** @type {Codec} */
const lesson = {
  parse: (_, text) => {
    const name = text.trim().toLowerCase();
    if (!name || config.lessons.all.some((known) => known.name === name)) return name;
    throw new Error(`There is no lesson ${quoted(name)}.`);
  },
  write: String,
};

/** @type {Record<string, Codec>} */
export const OPTIONS = {
  view: choice(config.views),
  unit: { parse: parseUnit, write: String },
  read_at: number([Number.MIN_VALUE, Number.MAX_VALUE]),
  follow: flag,
  matrix: flag,
  hulls: choice(["own", "all"]),
  scale: choice(["linear", "log"]),
  time_scale: choice(["linear", "log"]),
  story: choice(Object.keys(config.stories)),
  pins,
  theme: choice(["auto", "light", "dark"]),
  present: flag,
  embed: flag,
  panels,
  seed: wholeNumber([0, 2 ** 32 - 1]),
  cells: wholeNumber([1, config.mostCells]),
  lesson,
  // The lesson reports a step that it does not have.
  step: wholeNumber([1, 999]),
  revealed: { ...flag, write: (value) => (value === null ? "" : flag.write(value)) },
  floor: { parse: parseRate, write: String },
  bounds,
  known_p0: { parse: parseDistribution, write: String },
  input_prior: number([0, 1]),
  max_dissipation: number([0, config.design.budgetStops.at(-1)]),
  ...Object.fromEntries(
    Object.entries(config.choices).map(([id, { values, range }]) => [
      id,
      range ? number(range) : dashChoice(values),
    ]),
  ),
};
