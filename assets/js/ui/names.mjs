// What z and x are called: a biological preset or a fitted table gives them names.
import { config } from "../config.mjs";
import { getState } from "../state/store.mjs";

/** Matches z or x standing alone. */
export const VARIABLE = /(?<![\p{L}\d])[xz](?![\p{L}\d])/u;

/**
 * @param {string} variable "z" or "x"
 * @returns {{name: string, turns_on?: string, turns_off?: string} | undefined} its part in the story
 */
export function actor(variable) {
  const { story, names, lesson } = getState();
  return names?.[variable] && !lesson
    ? { name: names[variable] }
    : config.stories[story]?.[variable];
}

/**
 * @param {string} text
 * @returns {string} the text with z and x called by their present names
 */
export function withNames(text) {
  return text.replace(new RegExp(VARIABLE, "gu"), (variable) => actor(variable)?.name ?? variable);
}
