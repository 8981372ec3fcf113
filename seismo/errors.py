"""The errors that Seismo raises on purpose. Their messages are written for users."""


class SeismoError(Exception):
    """Base of every error whose message can be shown as it is."""


class InputError(SeismoError, ValueError):
    """A value is missing, of the wrong kind or outside what is allowed."""


class FormatError(InputError):
    """A file cannot be read; the message names the file and the fault."""


class ConvergenceError(SeismoError, ValueError):
    """A result could not be reached to the stated accuracy, so none is given."""


class Cancelled(SeismoError):
    """Long work was stopped on request before it had anything to return."""

    def __init__(self, message: str = "Cancelled.") -> None:
        super().__init__(message)
