"""Standard streams that survive a narrow encoding and a reader that has left."""

import codecs
import io
import os
import sys
import unicodedata

_SPELLED = {"τ": "tau", "λ": "lambda", "μ": "mu", "−": "-", "→": "->", "\N{COMBINING TILDE}": "~"}


def tolerate_any_encoding() -> None:
    """Spell out in ASCII whatever the console cannot show."""
    codecs.register_error("infodyn.spell", _spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="infodyn.spell")


def print_error(error: Exception) -> None:
    """Print an error on one line, even if it quotes an argument with line breaks."""
    print("infodyn:", *str(error).split(), file=sys.stderr)


def discard_unwritten_output() -> None:
    """Keep Python from failing once more when it flushes the output at exit."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _spell(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    letters = unicodedata.normalize("NFKD", error.object[error.start : error.end])
    return "".join(c if c.isascii() else _SPELLED.get(c, "?") for c in letters), error.end
