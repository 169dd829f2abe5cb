"""An optimum as one line of a table or of a CSV file."""

from infodyn.commands.output import Record, state_columns
from infodyn.optima.result import Optimum, provenance_columns


def table_record(optimum: Optimum) -> Record:
    """Return the columns that a person reads."""
    return _leading_columns(optimum) | {"p0": "stationary" if optimum.p0 is None else optimum.p0}


def csv_record(optimum: Optimum) -> Record:
    """Return one value a column; those of p0 are empty for a stationary start."""
    start = state_columns("p0", optimum.p0)
    return _leading_columns(optimum) | start | {"note": optimum.note} | provenance_columns(optimum)


def _leading_columns(optimum: Optimum) -> dict[str, object]:
    return {
        "model": optimum.model,
        "tau": optimum.tau,
        "bits": optimum.bits,
        **optimum.rates.to_dict(),
        "topology": str(optimum.topology),
    }
