"""Why a valid problem gets no answer."""


class SearchCrashError(RuntimeError):
    """A fault in the solver. The search is seeded, so asking again would only repeat it."""


class UnavailableError(Exception):
    """`retry_after` is the seconds after which asking again may help, or 0 if it will not."""

    status = 503

    def __init__(self, message: str, retry_after: int = 0) -> None:
        super().__init__(message)
        self.retry_after = retry_after


class BusyError(UnavailableError):
    """Too many others are waiting. `place` is the request's place in the line, if it has one."""

    status = 429

    def __init__(self, place: int | None = None) -> None:
        super().__init__("The server is busy. Ask again in a moment to keep your place.", 1)
        self.place = place


class ClientLeftError(UnavailableError):
    """Nobody will read this answer. Its status is the one by which nginx logs the same."""

    status = 499

    def __init__(self) -> None:
        super().__init__("The connection was closed before the answer was ready.")
