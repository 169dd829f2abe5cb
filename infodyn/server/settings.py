"""Settings, read from `INFODYN_*` environment variables."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from platformdirs import user_cache_path


@dataclass(frozen=True)
class Settings:
    """Where the server listens, and where it keeps its results."""

    host: str = "127.0.0.1"
    port: int = 8050
    workers: int = 2
    cache_dir: Path = field(default_factory=lambda: user_cache_path("infodyn"))

    @classmethod
    def from_environment(cls) -> "Settings":
        """Return the defaults, overridden by the environment."""
        folder = os.environ.get("INFODYN_CACHE_DIR")
        return cls(cache_dir=Path(folder)) if folder else cls()
