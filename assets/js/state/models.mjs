// How the six models tie the rates, and which hull a circuit is measured against.
import { config } from "../config.mjs";

export const modelNames = Object.keys(config.models);

/**
 * @param {string} model
 * @param {number} index
 * @returns {number[]} the rates that move with rate `index`; none if the model holds it at 0
 */
export function tiedRates(model, index) {
  return config.models[model].groups.find((group) => group.includes(index)) ?? [];
}

/**
 * @param {string} model
 * @param {number[]} rates
 * @returns {number[]} the rates made to fit the model, by averaging those that it ties
 */
export function fitToModel(model, rates) {
  return rates.map((rate, index) => {
    const tied = tiedRates(model, index).map((other) => rates[other]);
    if (!tied.length) return 0;
    if (tied.every((other) => other === rate)) return rate;
    return tied.reduce((a, b) => a + b) / tied.length;
  });
}

/**
 * @param {string} model
 * @param {number[]} rates
 * @returns {string} `model` if the rates fit it, else the narrowest one of its kind that they fit
 */
export function modelThatFits(model, rates) {
  const { freeStart } = config.models[model];
  return [model, ...modelNames.filter((name) => config.models[name].freeStart === freeStart)].find(
    (name) => fitToModel(name, rates).every((rate, index) => rate === rates[index]),
  );
}

/**
 * @param {import("./store.mjs").Circuit} circuit
 * @returns {string} its model, or the `~` twin if the start is not stationary
 */
export function referenceModel({ model, start }) {
  return start === "stationary" || config.models[model].freeStart ? model : `${model}~`;
}
