"""A limit in two revisions of a ship, and which way it moved."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from manualgen.content.text import Label

# "changed" is for a choice that can work either way.
Way: TypeAlias = Literal["tighter", "looser", "changed"]
# The axes of a table, each with its value.
Place: TypeAlias = tuple[tuple[str, Label | float], ...]


class Limit(NamedTuple):
    """A limit as it is printed. NaN permits nothing."""

    value: float
    # Whether a higher value permits more.
    is_maximum: bool
    decimals: int


# By the name of the column.
Row: TypeAlias = dict[str, Limit]


@dataclass(frozen=True)
class Change:
    """A value is None where that revision has no such limit, and NaN where it permits nothing."""

    where: Place
    column: str
    old: float | str | None
    new: float | str | None
    way: Way
    decimals: int = 3

    @property
    def difference(self) -> float:
        """New less old; NaN unless both are numbers."""
        if isinstance(self.old, float) and isinstance(self.new, float):
            return self.new - self.old
        return math.nan

    @property
    def share(self) -> float:
        """The size of the difference, in percent of the old value."""
        return 100 * abs(self.difference / self.old) if self.old and isinstance(self.old, float) else math.nan


@dataclass(frozen=True)
class LimitChanges:
    """One table of limits in both revisions."""

    table: str
    compared: int = 0
    changes: tuple[Change, ...] = ()
    # The reason for each row, or whole table, that could not be worked out.
    not_compared: tuple[Label, ...] = ()
    # "gained" if only the new ship has the table, and "lost" if only the old.
    only: str = ""
    # The warnings, such as that a limit shall not be used, which one revision has alone.
    remarks: tuple[Label, ...] = ()


def way_of(old: Limit | None, new: Limit | None, *, is_permission: bool = False) -> Way | None:
    """None if the limit is as it was.

    A limit that vanishes is looser. But a permission, such as a way to fill a hold, is looser when it appears.
    """

    def freedom(limit: Limit | None) -> float:
        if limit is None:
            return -math.inf if is_permission else math.inf
        if math.isnan(limit.value):
            return -math.inf
        return limit.value if limit.is_maximum else -limit.value

    before, after = freedom(old), freedom(new)
    return None if before == after else "looser" if after > before else "tighter"


def compared(
    table: str, old: Mapping[Place, Row], new: Mapping[Place, Row], *, is_permission: bool = False
) -> LimitChanges:
    """Each cell that either revision has."""
    count, changes = 0, []
    for place in {**old, **new}:
        before, after = old.get(place, {}), new.get(place, {})
        for column, either in (before | after).items():
            count += 1
            was, now = before.get(column), after.get(column)
            if way := way_of(was, now, is_permission=is_permission):
                values = (each.value if each else None for each in (was, now))
                changes.append(Change(place, column, next(values), next(values), way, either.decimals))
    return LimitChanges(table, count, tuple(changes))
