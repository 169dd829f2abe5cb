"""The parts of a plan that the user has left open. Nothing else in the reader guesses them."""
