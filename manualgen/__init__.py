"""The tables of a ship's loading manual. Only the names in `__all__` are public."""

from typing import TYPE_CHECKING

from manualgen.base.errors import InputError
from manualgen.base.version import __version__

if TYPE_CHECKING:
    from manualgen.api import ConditionResult, Ship, Table, assess, build, load_ship, make_table

__all__ = [
    "ConditionResult",
    "InputError",
    "Ship",
    "Table",
    "__version__",
    "assess",
    "build",
    "load_ship",
    "make_table",
]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that `manualgen --help` need not wait for numpy.
    if name in __all__:
        from manualgen import api

        return getattr(api, name)
    raise AttributeError(f"module 'manualgen' has no attribute {name!r}")
