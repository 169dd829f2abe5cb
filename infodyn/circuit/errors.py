"""The errors that the library raises. Each message names the cause and the remedy."""


class InfodynError(ValueError):
    """The base of every error that the library raises on purpose, and a `ValueError`.

    Examples
    --------
    >>> try:
    ...     infodyn.stationary(infodyn.Rates())
    ... except infodyn.InfodynError as error:
    ...     print(type(error).__name__)
    UndefinedError
    """


class InputError(InfodynError):
    """An argument is malformed or out of range.

    Attributes
    ----------
    field : str
        The name of the argument.
    message : str
        The cause, which is also what `str` gives.

    Examples
    --------
    >>> try:
    ...     infodyn.Rates(u_m=-1)
    ... except infodyn.InputError as error:
    ...     print(error.field, "|", error)
    u_m | u_m must be between 0 and 1e+18, not -1.0.
    """

    def __init__(self, field: str, message: str) -> None:
        super().__init__(field, message)
        self.field = field
        self.message = message

    def __str__(self) -> str:
        return self.message


class UndefinedError(InfodynError):
    """The circuit is valid, but the quantity asked for does not exist for it.

    The message names the rates that would mend it. One such circuit fails its whole batch.

    Examples
    --------
    An input that never switches is never forgotten, so there is no relaxation rate.

    >>> infodyn.relaxation_rate(infodyn.Rates(r_m=1, r_p=1))
    Traceback (most recent call last):
    infodyn.circuit.errors.UndefinedError: λ is undefined: ... Raise u_m or d_p above 0.
    """
