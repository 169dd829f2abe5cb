"""Searches on demand: cached, taken in turns, bounded in number and time."""
