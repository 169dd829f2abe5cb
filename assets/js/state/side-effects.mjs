// What an action has changed beyond what the user asked for. The page says it, and offers Undo.

/** @type {string[]} */
let untold = [];

/** @param {string} sentence on a setting of the user's that the present action changes */
export function noteSideEffect(sentence) {
  untold.push(sentence);
}

/** @returns {string[]} the sentences that were noted since the last call */
export function takeSideEffects() {
  const sentences = [...new Set(untold)];
  untold = [];
  return sentences;
}
