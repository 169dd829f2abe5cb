"""Sensitivity analysis around one circuit. Start at `landscapes` or `tolerance`.

Both evaluate circuits through `readout`, the first on a `grid`. The other modules draw figures.
"""
