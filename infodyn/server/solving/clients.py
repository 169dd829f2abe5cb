"""Whoever waits for a job: they hear how far it is, and it ends once all of them have left."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from infodyn.server.solving.errors import ClientLeftError

# {"place": 3} in the line, and then {"stage": "check", "done": 0.5}.
Progress = dict[str, Any]


@dataclass(frozen=True, eq=False)
class Client:
    """The sender of one request. By default, one who stays and need not be told anything."""

    has_left: Callable[[], bool] = lambda: False
    tell: Callable[[Progress], None] = lambda _: None


@dataclass
class Clients:
    """All who wait for the same job."""

    members: list[Client] = field(default_factory=list)
    _told: Progress | None = None

    def have_left(self) -> bool:
        """Return whether nobody waits any more."""
        return all(client.has_left() for client in list(self.members))

    def require_any(self) -> None:
        """Raise if nobody waits any more."""
        if self.have_left():
            raise ClientLeftError

    def tell(self, progress: Progress) -> None:
        """Pass on what is new."""
        if progress != self._told:
            self._told = progress
            for client in list(self.members):
                client.tell(progress)
