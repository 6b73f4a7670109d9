"""A hatchway. Lengths are in m, positions forward of the aft perpendicular, and heights above the baseline."""

from manualgen.geometry.outline import Outline
from manualgen.ship.feeding_holes import FeedingHoles
from manualgen.ship.fields import (
    Length,
    LengthOrZero,
    Position,
    Record,
)

# In m. Sizes are given to the millimetre, so two that differ by no more are the same.
SAME_SIZE = 1e-3


class Hatch(Record):
    """A hatchway on the centreline, with upright sides from the deck up to the top of the coaming."""

    aft: Position
    """The aft end of the hatchway."""
    fore: Position
    """Its forward end."""
    breadth: Length
    """Its whole breadth; if it tapers, at its aft end."""
    breadth_fore: Length | None = None
    """Its whole breadth at its forward end, if it tapers."""
    coaming_top: Length
    """The height of the top of the coaming above the baseline."""
    end_beam_bottom: Length
    """The height of the underside of the hatch end beams above the baseline."""
    side_girder_bottom: Length
    """The height of the underside of the hatch side girders above the baseline."""
    feeding_holes: FeedingHoles | None = None
    """The feeding holes in its end beams."""
    cover_void: LengthOrZero = 0.0
    """The mean depth of the open void in the cover, or 0. Until it is given, the hold has no filled moment."""

    @property
    def cover_void_is_given(self) -> bool:
        """Whether the file gives the void, if only as 0."""
        return "cover_void" in self.model_fields_set

    @property
    def taper(self) -> float:
        """What its breadth gains in each metre forward, in m."""
        if self.breadth_fore is None or self.fore <= self.aft:
            return 0.0
        return (self.breadth_fore - self.breadth) / (self.fore - self.aft)

    def breadth_at(self, x: float) -> float:
        """Its breadth at x, in m. Beyond an end, it is that of the end."""
        return self.breadth + self.taper * (min(max(x, self.aft), self.fore) - self.aft)

    @property
    def greatest_breadth(self) -> float:
        """That of its wider end, in m."""
        return max(self.breadth, self.breadth_at(self.fore))

    @property
    def area(self) -> float:
        """That of its opening, in m2."""
        return (self.fore - self.aft) * self.breadth_at((self.aft + self.fore) / 2)

    def between(self, aft: float, fore: float) -> "Hatch | None":
        """The part of it between two positions in m; None if they take in no length of it."""
        aft, fore = max(aft, self.aft), min(fore, self.fore)
        if fore - aft <= SAME_SIZE:
            return None
        part = {"aft": aft, "fore": fore}
        if self.taper:
            part |= {"breadth": self.breadth_at(aft), "breadth_fore": self.breadth_at(fore)}
        return self.model_copy(update=part)


def hatch_side(hatch: Hatch, x: float, section: Outline) -> float:
    """From the centreline to the side of a hatch in the hold's section at x, in m.

    It is the hold's own side if the hatch is as wide as the hold, but for rounding, or wider.
    """
    side = hatch.breadth_at(x) / 2
    if side <= section.half_breadth - SAME_SIZE:
        return side
    # The side of a mesh is never quite upright, so its widest point may be at the floor.
    roof = section.overhead(0, 89).y
    roof_edge = float(min(roof.max(initial=0), -roof.min(initial=0)))
    return roof_edge if roof_edge > section.half_breadth - SAME_SIZE else section.half_breadth
