// What to tell the user about an error that was caught.

/**
 * The page throws a plain `Error` on purpose, with a message that is fit to show. Anything else,
 * such as a `TypeError`, is a programming error and goes to the console.
 * @param {unknown} error
 * @returns {string} a sentence or two in plain words
 */
export function messageOf(error) {
  if (error instanceof Error && error.name === "Error") return error.message;
  console.error(error);
  return "The page ran into an error of its own. Reloading it may help.";
}
