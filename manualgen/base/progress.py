"""Progress messages from long calculations. The command line prints them; the Python interface does not."""

from collections.abc import Callable
from contextvars import ContextVar

listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


def report(message: str) -> None:
    """Passes the message to the listener, if one is set."""
    if tell := listener.get():
        tell(message)
