"""The errors that the library raises. Each message names the cause and the remedy."""


class InfodynError(ValueError):
    """Base class of every error that the library raises on purpose."""


class InputError(InfodynError):
    """An argument is malformed or out of range; `field` names it."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(field, message)
        self.field = field
        self.message = message

    def __str__(self) -> str:
        return self.message


class UndefinedError(InfodynError):
    """The circuit is valid, but the quantity asked for does not exist for it."""
