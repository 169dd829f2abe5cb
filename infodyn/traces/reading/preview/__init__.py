"""How a table would be read, as plain values for the page: its first rows, and its menus."""
