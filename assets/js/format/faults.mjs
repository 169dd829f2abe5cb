// Catching errors, and what to tell the user about one.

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

/**
 * Call each function. One that throws is reported as an uncaught error, and the rest still run.
 * @template Argument
 * @param {Array<(argument: Argument) => void>} functions
 * @param {Argument} argument
 */
export function callEach(functions, argument) {
  for (const one of functions) {
    try {
      one(argument);
    } catch (error) {
      reportError(error);
    }
  }
}
