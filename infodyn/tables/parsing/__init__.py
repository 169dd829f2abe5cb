"""Parsing by a complete plan. Nothing here infers anything.

`table` splits a sheet into columns, `rows` gives each row its cell and time, and `assembly` builds
the `Traces`.
"""
