"""How much of a table a server takes. The library and the command line have no such limits."""

MOST_UPLOAD_BYTES = 25_000_000
MOST_UNPACKED_BYTES = 100_000_000
# So that reading, fitting and checking end within a search's default time limit.
MOST_FITTED_FRAMES = 150_000
UPLOAD_TOO_LARGE = (
    f"This server takes files of up to {MOST_UPLOAD_BYTES // 1_000_000} MB. "
    "Pack the table with gzip, or use the command line, which has no limit: infodyn fit FILE."
)
