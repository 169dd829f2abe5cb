"""From a lab's table to `Traces`, in four steps that `steps` joins.

`opening` turns files and data frames into sheets. `guessing` completes the user's `Plan`.
`table`, `rows` and `assembly` read by that plan. `doubts` tests it against the rest of the table.
"""
