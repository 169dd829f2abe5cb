"""Results as text, figures and files. Start at `summary`, which joins `wording` and `figures`.

`export` makes the report and the CSV, and `formatting` writes numbers and names.
"""
