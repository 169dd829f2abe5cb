"""What the single file says in place of an answer that only Python can give."""

NEEDS_PYTHON = (
    "This needs Python: use a server that runs infodyn, or run “pip install .” and then “infodyn” "
    "in a copy of its source."
)
