"""The commands of `infodyn`, one a module, and what they share.

A command has `SUMMARY`, `add_arguments(parser)` and `run(arguments)`, and is listed in
`dispatch.COMMANDS`. It reports bad input by raising `InfodynError`.
"""
