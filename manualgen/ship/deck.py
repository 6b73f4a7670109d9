"""A 'tween deck in a hold. Lengths are in m, and heights above the baseline."""

from typing import Annotated

from pydantic import BeforeValidator

from manualgen.ship.as_typed import one_or_more
from manualgen.ship.fields import Flag, Length, LengthOrZero, MassOrZero, Name, Position, Positive, Record

# The name of the space under a hold's lowest deck.
LOWER = "lower"


class DeckHatch(Record):
    """An opening on the centreline of a 'tween deck. Its covers are flush with the deck."""

    aft: Position
    """The aft end of the opening."""
    fore: Position
    """Its forward end."""
    breadth: Length
    """Its whole breadth."""
    end_beam_bottom: Length
    """The height of the underside of the hatch end beams above the baseline."""
    side_girder_bottom: Length
    """The height of the underside of the hatch side girders above the baseline."""
    cover_void: LengthOrZero | None = None
    """The mean depth of the open void in the covers; by default, the depth of the side girders."""


class Deck(Record):
    """One of a hold's `decks`: level, and over the whole length and breadth of the hold."""

    name: Name
    """The deck's name, which is also that of the space on it."""
    height: Length
    """The height of its upper surface above the baseline."""
    hatch: Annotated[tuple[DeckHatch, ...], BeforeValidator(one_or_more)] = ()
    """Its opening, or a list of them. A fixed deck needs one."""
    thickness: LengthOrZero = 0.0
    """The depth that it takes from the hold."""
    load: Positive | None = None
    """The maximum load on the deck and its covers, in t/m2."""
    trunk: Flag = False
    """Whether a grain-tight trunk joins its opening to the hatchway above."""
    movable: Flag = False
    """Whether it is made of pontoons, which are taken out when the whole hold is loaded."""
    mass: MassOrZero = 0.0
    """The mass of the pontoons, which the lightship shall not include."""

    @property
    def underside(self) -> float:
        """The height of its lower surface above the baseline, in m."""
        return self.height - self.thickness
