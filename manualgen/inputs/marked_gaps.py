"""The mark that stands in a TOML file for a figure that is still to be supplied."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from manualgen.base.errors import InputError

GAP = "MISSING FROM THE BOOKLET"


def _gaps(data: dict[str, Any], section: str) -> Iterator[str]:
    for key, value in data.items():
        if isinstance(value, dict):
            yield from _gaps(value, f"{section}{key}.")
        elif value == GAP:
            yield section + key


def refuse_gaps(data: dict[str, Any], path: Path) -> None:
    """Raises InputError with a line for each key that has the mark."""
    if gaps := list(_gaps(data, "")):
        raise InputError(
            *(f'{path}, {key}: the booklet does not give this. Write it in place of "{GAP}".' for key in gaps)
        )
