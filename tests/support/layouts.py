"""The sample tables, and what must be read from each."""

import json
from pathlib import Path

LAYOUTS = Path(__file__).parents[1] / "tables/layouts"
CASES = {case["files"][0]: case for case in json.loads((LAYOUTS / "cases.json").read_text())}
READABLE = [name for name, case in CASES.items() if case["expected"]]

# Tables that are easy to read wrongly, or to draw a wrong conclusion from.
FAULTS = LAYOUTS.with_name("faults")
FAULT_CASES = {case["files"][0]: case for case in json.loads((FAULTS / "cases.json").read_text())}
