"""From the bytes of a table to `Traces`: its text, its header, its numbers and its layout."""
