"""Settings, read from `INFODYN_*` environment variables. docs/deployment.md lists them."""

import difflib
import logging
import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import joblib
from platformdirs import user_cache_path
from redis.connection import parse_url

from infodyn.circuit.errors import InputError
from infodyn.circuit.parsing import parse_number
from infodyn.circuit.validation import as_number, brief

_PREFIX = "INFODYN_"
_TEST_VARIABLES = {"INFODYN_CHROMIUM"}
_ORIGIN = r"https?://(\*\.)?[A-Za-z0-9.-]+(:\d{1,5})?"


def _default_solves() -> int:
    # One search a usable core; but a worker keeps as many processes, and each takes 100 MB.
    return int(min(max(joblib.cpu_count(), 2), 4))


@dataclass(frozen=True)
class Settings:
    """The server's settings. Each field is set by `INFODYN_` and its name in capitals."""

    host: str = "127.0.0.1"
    port: int = 8050
    workers: int = 2
    url_prefix: str = "/"
    cache_dir: Path = field(default_factory=lambda: user_cache_path("infodyn"))
    cache_max_results: int = 20_000
    redis_url: str = field(default="", repr=False)
    max_solves: int = field(default_factory=_default_solves)
    max_waiting: int = 6
    solve_seconds: float = 20.0
    embed_origins: tuple[str, ...] = ()
    password: str = field(default="", repr=False)
    lessons_dir: Path | None = None

    @classmethod
    def from_environment(cls, environment: Mapping[str, str] = os.environ) -> "Settings":
        """Return the defaults, overridden by the variables that are set and not empty."""
        values = {}
        for variable, text in environment.items():
            name = variable.removeprefix(_PREFIX).lower()
            if not variable.startswith(_PREFIX) or variable in _TEST_VARIABLES:
                continue
            if name not in _PARSERS:
                _reject_misspelling(variable, name)
            elif text:
                values[name] = _PARSERS[name](variable, text)
        return cls(**values)


def _reject_misspelling(variable: str, name: str) -> None:
    # A misspelt password must not leave the server open; a platform's own variable may pass.
    for meant in difflib.get_close_matches(name, _PARSERS, n=1, cutoff=0.8):
        raise InputError(variable, f"{variable} is no setting; use {_PREFIX}{meant.upper()}.")
    logging.getLogger(__name__).warning("%s is no setting, and is ignored.", brief(variable))


def _integer_parser(low: int, high: int) -> Callable[[str, str], int]:
    def read(variable: str, text: str) -> int:
        if re.fullmatch(r"[0-9]{1,9}", text.strip()) and low <= int(text) <= high:
            return int(text)
        message = f"{variable} must be a whole number from {low} to {high}, not {brief(text)}."
        raise InputError(variable, message)

    return read


def _parse_url_prefix(variable: str, text: str) -> str:
    parts = [part for part in text.strip().split("/") if part]
    if not all(re.fullmatch(r"[\w~-][\w.~-]*", part, re.ASCII) for part in parts):
        raise InputError(variable, f"{variable} must be a path like /infodyn/, not {brief(text)}.")
    return "/".join(["", *parts, ""])


def _parse_redis_url(variable: str, text: str) -> str:
    try:
        parse_url(text.strip())  # type: ignore[no-untyped-call]
    except ValueError:
        # The value is not repeated: it may hold a password.
        raise InputError(variable, f"{variable} must be like redis://host:6379/0.") from None
    return text.strip()


def _parse_origins(variable: str, text: str) -> tuple[str, ...]:
    origins = tuple(origin.rstrip("/") for origin in text.replace(",", " ").split())
    for origin in origins:
        if origin != "*" and not re.fullmatch(_ORIGIN, origin):
            example = "* or origins like https://courses.example.org"
            raise InputError(variable, f"{variable} must be {example}, not {brief(origin)}.")
    return origins


def _parse_folder(variable: str, text: str) -> Path:
    folder = Path(os.path.expanduser(text)).absolute()  # noqa: PTH111 (Path's raises for ~typo)
    if os.path.isfile(folder):  # noqa: PTH113 (Path's raises if it may not look)
        raise InputError(variable, f"{variable} must be a folder, but {folder} is a file.")
    return folder


_PARSERS: dict[str, Callable[[str, str], Any]] = {
    "host": lambda _, text: text.strip(),
    "port": _integer_parser(0, 65535),
    "workers": _integer_parser(1, 64),
    "url_prefix": _parse_url_prefix,
    "cache_dir": _parse_folder,
    "cache_max_results": _integer_parser(1, 1_000_000),
    "redis_url": _parse_redis_url,
    "max_solves": _integer_parser(1, 64),
    "max_waiting": _integer_parser(1, 200),
    "solve_seconds": lambda name, text: as_number(name, parse_number(name, text), 0.01, 600),
    "embed_origins": _parse_origins,
    "password": lambda _, text: text,
    "lessons_dir": _parse_folder,
}
