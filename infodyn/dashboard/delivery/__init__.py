"""How the page reaches a browser: as one HTML document and a few scripts, or as a single file."""
