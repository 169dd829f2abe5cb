"""Reading a lab's table into `Traces`. `reader.read_traces` runs the stages of `pipeline`:

1. `formats` opens files and data frames as sheets.
2. `inference` completes the `Plan` that the user has given in part.
3. `ambiguity` checks the inferred plan against the rest of the table, and asks if in doubt.
4. `parsing` builds the traces by that plan.

`preview` shows a plan in the Data view. The other modules are shared by these stages.
"""
