"""Files, archives, workbooks and data frames, as sheets that give typed columns."""
