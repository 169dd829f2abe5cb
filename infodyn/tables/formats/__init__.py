"""File formats. `files.open_file` detects the type, and each format yields `sheet.Sheet`s."""
