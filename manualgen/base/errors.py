"""The errors that a user can mend. Each names the file, the place and the cause."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """Bad input, as one or more messages."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class MissingInput(InputError):
    """The ship lacks an input, so what depends on it is left out of a default build."""


class OutsideTables(InputError):
    """A value could only be had by extrapolation."""


class MissingValue(InputError):
    """A result needs a cell that one of her tables leaves empty. Results that do not need it can still be had."""


def suggest(name: str, known: Iterable[str]) -> str:
    """A sentence for a misspelt name: the nearest known name, or all of them if none is near."""
    known = list(known)
    nearest = difflib.get_close_matches(name.lower(), known, n=1)
    if nearest:
        return f'Did you mean "{nearest[0]}"?'
    return f"Known: {', '.join(known) or 'none'}."
