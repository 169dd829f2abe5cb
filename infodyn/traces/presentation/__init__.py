"""Results as words, figures and a report."""
