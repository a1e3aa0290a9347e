"""What the package raises and warns with."""

import inspect
import warnings


class IslandsError(RuntimeError):
    """The engine is missing, or a run cannot go on."""


class IslandsWarning(UserWarning):
    """Something that the user should know of, such as failed evaluations or an option that has no effect."""


def warn(message: str) -> None:
    """Warns at the line that called the package."""
    frame = inspect.currentframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(message, IslandsWarning, stacklevel=level)
