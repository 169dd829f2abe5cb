// The keys of a link beyond the circuit. Each has the name of its entry in the state, and is left
// out while it has its default value.
import { config } from "../config.mjs";
import { parseChoice } from "./fields.mjs";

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

/** @type {Record<string, Codec>} */
export const OPTIONS = {
  view: choice(config.views),
  follow: flag,
  hulls: choice(["own", "all"]),
  scale: choice(["linear", "log"]),
};
