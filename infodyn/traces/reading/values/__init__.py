"""The numbers, times and labels in a column."""
