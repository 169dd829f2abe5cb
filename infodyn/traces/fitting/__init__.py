"""The rates of greatest likelihood, their intervals, and the check of the model."""
