"""Size limits on uploaded tables. The library and the command line have none."""

import math
from typing import NamedTuple

from infodyn.circuit.errors import InputError

MAX_UPLOAD_BYTES = 25_000_000
# So that reading, fitting and checking end within a search's default time limit.
MAX_FITTED_FRAMES, MAX_MEASURED_FRAMES = 150_000, 500_000
UPLOAD_TOO_LARGE = (
    f"This server takes files of up to {MAX_UPLOAD_BYTES // 1_000_000} MB. "
    "Pack the table with gzip, or use the command line, which has no limit: infodyn fit FILE."
)


class Limits(NamedTuple):
    """Size limits on one file. Blank fields count too."""

    unpacked_bytes: float = math.inf
    fields: float = math.inf
    columns: float = math.inf

    def check_unpacked(self, size: int) -> None:
        """Reject a file that unpacks to this many bytes, if that is too many."""
        if size > self.unpacked_bytes:
            raise too_large_error(f"unpacks to over {self.unpacked_bytes / 1e6:g} MB")

    def check_shape(self, rows: int, columns: int) -> None:
        """Reject a table of at least this many rows and columns, if that is too many."""
        if columns > self.columns:
            raise too_large_error(f"has over {self.columns:,.0f} columns")
        if rows * columns > self.fields:
            raise too_large_error(f"has over {self.fields:,.0f} fields (rows times columns)")


SERVER_LIMITS = Limits(unpacked_bytes=100_000_000, fields=20_000_000, columns=100_000)


class TooLargeError(InputError):
    """A table exceeds the server's limits."""


def too_large_error(cause: str) -> TooLargeError:
    """Return that error, naming the limit."""
    return TooLargeError(
        "file",
        f"The table is too large for this server: it {cause}. "
        "The command line has no limit: infodyn fit FILE.",
    )
