"""Movable grain-tight bulkheads, and where they can stand. Positions are in m forward of the aft perpendicular."""

from collections.abc import Iterable, Mapping
from typing import Annotated, Self

from pydantic import AfterValidator, model_validator

from manualgen.content.translated import joined_names
from manualgen.ship.fields import Length, Mass, Name, Position, Record

# In a compartment's name, these stand for the ends of its hold.
HOLD_ENDS = "aft", "fore"
# In place of a position: the bulkhead is not in use.
STOWED = "stowed"


class Footing(Record):
    """The length of the ship that a bulkhead stands on."""

    aft: Position
    """Its aft face."""
    fore: Position
    """Its forward face."""

    @model_validator(mode="after")
    def _is_in_order(self) -> Self:
        if self.fore < self.aft:
            raise ValueError('"fore" must not be aft of "aft"')
        return self


class BulkheadPosition(Footing):
    """A place in a hold where a movable bulkhead can stand."""

    name: Name
    """The position's name, which no other position of the ship has."""

    @model_validator(mode="after")
    def _is_no_end(self) -> Self:
        if self.name in HOLD_ENDS:
            raise ValueError(f'"{self.name}" stands for an end of the hold; give the position another name')
        if self.name == STOWED:
            raise ValueError(
                f'"{STOWED}" stands for a bulkhead that is not in use; give the position another name'
            )
        return self


def stops_along(positions: Iterable[BulkheadPosition], aft: float, fore: float) -> list[BulkheadPosition]:
    """Where a compartment can end, from aft to forward: each end of its hold, with no length, and each position."""
    first, last = (
        BulkheadPosition.model_construct(name=name, aft=x, fore=x) for name, x in zip(HOLD_ENDS, (aft, fore))
    )
    return [first, *sorted(positions, key=lambda each: each.aft), last]


def part_name(hold: str, first: BulkheadPosition, last: BulkheadPosition) -> str:
    """The name of the compartment between two stops, such as "No.2 aft-P1"."""
    return joined_names(" ", (hold, joined_names("-", (first.name, last.name))))


class Bulkhead(Record):
    """One of `[[bulkheads]]`: movable and grain-tight. It is no part of the lightship."""

    name: Name
    """The bulkhead's name."""
    mass: Mass
    """Its mass."""
    vcg: Length
    """Its centre of gravity above the baseline."""
    stowed: Footing | None = None
    """Where it stands when it is not in use. Without this it is then ashore."""


class Placed(dict[str, str]):
    """The position of each bulkhead that is in use. It can be hashed, as a part of a frozen record must."""

    # The bulkheads that were named as `STOWED`, and so take no place from the condition that this one is based on.
    stowed: tuple[str, ...] = ()

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))


def placed(given: Mapping[str, str]) -> Placed:
    """The places as a file gives them, where a bulkhead may be `STOWED`."""
    found = Placed({name: place for name, place in given.items() if place != STOWED})
    found.stowed = tuple(name for name in given if name not in found)
    return found


def as_given(placing: Mapping[str, str]) -> dict[str, str]:
    """The reverse of `placed`."""
    return {**placing, **dict.fromkeys(placing.stowed if isinstance(placing, Placed) else (), STOWED)}


Placing = Annotated[dict[str, Name], AfterValidator(placed)]
NONE_PLACED = Placed()
