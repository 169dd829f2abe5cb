"""Logging to standard output, one line per event, whatever text a user has sent."""

import logging
import sys
from contextlib import suppress


class OneLineFormatter(logging.Formatter):
    """A formatter that escapes line breaks and control codes, against log injection."""

    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s [%(process)d] %(message)s")

    def format(self, record: logging.LogRecord) -> str:
        line = super().format(record)
        if line.isprintable():
            return line
        return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in line)


class _StdoutHandler(logging.Handler):
    """A handler that writes each line at once, so that workers' lines never interleave."""

    def emit(self, record: logging.LogRecord) -> None:
        with suppress(OSError, ValueError):  # A closed log must not stop the server.
            sys.stdout.write(self.format(record) + "\n")
            sys.stdout.flush()


def log_to_stdout(name: str = "infodyn") -> None:
    """Make standard output the only place that the logger `name` writes to."""
    handler = _StdoutHandler()
    handler.setFormatter(OneLineFormatter())
    logger = logging.getLogger(name)
    logger.handlers, logger.propagate = [handler], False
    logger.setLevel(logger.level or logging.INFO)
