"""Word of long calculations, for whoever cares to listen: the command line does, the Python interface does not."""

from collections.abc import Callable
from contextvars import ContextVar

listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


def report(message: str) -> None:
    if tell := listener.get():
        tell(message)
