"""The Data view: upload a table of traces, measure its coupling, and fit a circuit.

The file stays in the browser. A callback writes what is wanted to `data-request`, the page uploads
the file with it, and puts the answer in `data-form` and `data-results`. Callbacks draw those.
"""
