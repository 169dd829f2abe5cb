"""Guided lessons, read from Markdown files. docs/lessons.md has the format.

Start at `loader`. It parses a file with `syntax`, and builds each step's `scene` and `goals`.
`layout` is the HTML that the page fills.
"""
