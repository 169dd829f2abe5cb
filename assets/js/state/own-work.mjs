// Which parts of the state the user would miss, if an action replaced them.
import { config } from "../config.mjs";
import { topology } from "../kernel/structure.mjs";
import { noteSideEffect } from "./side-effects.mjs";

/** @typedef {import("./store.mjs").State} State */

/**
 * @param {State} state
 * @returns {boolean} whether its rates are neither a preset nor an optimum, which a click brings back
 */
export function isOwnWork({ origin }) {
  return origin?.source !== "page" || origin.isEdited;
}

/**
 * @param {string} story
 * @param {number[]} rates
 * @returns {boolean} whether each gene acts on the other as that story tells
 */
export function fitsStory(story, rates) {
  const told = topology(config.stories[story].preset.rates);
  return JSON.stringify(topology(rates)) === JSON.stringify(told);
}

/**
 * @param {State} state
 * @param {number[]} rates that are about to replace its own
 * @returns {string} its story, or none if that would be untrue of them
 */
export function keptStory({ story }, rates) {
  if (!story || fitsStory(story, rates)) return story;
  const { name } = config.stories[story].preset;
  noteSideEffect(`This circuit is not wired like “${name}”, so its genes are z and x again.`);
  return "";
}
