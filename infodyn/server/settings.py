"""Settings, read from `INFODYN_*` environment variables."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path


@dataclass(frozen=True)
class Settings:
    """Where the server listens, and where it keeps its results."""

    host: str = "127.0.0.1"
    port: int = 8050
    workers: int = 2
    cache_dir: Path = field(default_factory=lambda: user_cache_path("infodyn"))
    lessons_dir: Path | None = None

    @classmethod
    def from_environment(cls) -> "Settings":
        """Return the defaults, overridden by the environment."""
        folders: dict[str, Any] = {
            name: Path(folder)
            for name in ("cache_dir", "lessons_dir")
            if (folder := os.environ.get(f"INFODYN_{name.upper()}"))
        }
        return cls(**folders)
