"""The exceptions."""


class CovercertError(ValueError):
    """Bad input. Its text names the place and the cause, and ends with the hint if there is one."""

    hint: str | None
    """What to do about it."""
    kind: str
    """`Input`, `UnmetRequirement`, `Undefined`, `Degenerate`, `Limit`, `Io` or `Contradiction`."""
    position: tuple[int, int] | None
    """The line and the column in the file, from 1."""

    def __init__(
        self,
        message: str,
        hint: str | None = None,
        kind: str = "Input",
        position: tuple[int, int] | None = None,
    ) -> None:
        super().__init__(message if hint is None or message.endswith(hint) else f"{message}\nhint: {hint}")
        self.hint, self.kind, self.position = hint, kind, position


class UndecidedError(RuntimeError):
    """A budget ran out before a bound or a search proved anything."""
