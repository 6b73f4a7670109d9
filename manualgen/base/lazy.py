"""A value that is worked out when it is first needed."""

from collections.abc import Callable
from functools import cached_property
from typing import Generic, TypeVar

T_co = TypeVar("T_co", covariant=True)


class Lazy(Generic[T_co]):
    """Calls `make` when `value` is first read, and keeps the result."""

    def __init__(self, make: Callable[[], T_co]) -> None:
        self._make = make

    @cached_property
    def value(self) -> T_co:
        """The same object every time. An error in making it is raised each time that it is asked for."""
        return self._make()

    @property
    def is_made(self) -> bool:
        """Whether the value has been asked for, and was made without an error."""
        return "value" in vars(self)
