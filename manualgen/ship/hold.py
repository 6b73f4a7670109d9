"""A cargo hold: its shape, its hatch and its design masses."""

from functools import cached_property
from typing import Annotated

import numpy as np
from pydantic import Field

from manualgen.geometry.loft import Loft, loft
from manualgen.ship.fields import Flag, Name, NotNegative, Number, Position, Positive, Record


class Section(Record):
    x: Position
    points: Annotated[tuple[tuple[Number, Number], ...], Field(min_length=3)]


class Hatch(Record):
    aft: Position
    fore: Position
    breadth: Positive
    coaming_top: Positive
    end_beam_bottom: Positive
    side_girder_bottom: Positive
    cover_void: NotNegative = 0.0


class Hold(Record):
    name: Name
    sections: tuple[Section, ...] = ()
    hatch: Hatch | None = None
    volume_factor: Annotated[Positive, Field(le=1)] = 1.0
    homogeneous_mass: Positive | None = None
    alternate_mass: Positive | None = None
    may_be_empty: Flag = False
    block_mass: Positive | None = None
    double_bottom_fuel: NotNegative = 0.0
    volume: Positive | None = None
    height: Positive | None = None
    full_mass: Positive | None = None

    @cached_property
    def shape(self) -> Loft | None:
        ordered = sorted(self.sections, key=lambda section: section.x)
        return loft([(section.x, section.points) for section in ordered]) if len(ordered) > 1 else None

    @property
    def volume_to_deck(self) -> float | None:
        return self.volume or (self.shape.body.volume * self.volume_factor if self.shape else None)

    @property
    def height_to_deck(self) -> float | None:
        """At the centreline and at mid-length."""
        if self.height or not self.shape:
            return self.height
        outline = self.shape.outline_at(float(self.shape.x[[0, -1]].mean()))
        return float(np.ptp(outline[outline[:, 0] == 0, 1]))

    @property
    def hatchway_volume(self) -> float:
        if not (self.hatch and self.shape):
            return 0.0
        hatch = self.hatch
        deck = self.shape.body.bounds[1, 2]
        return (hatch.fore - hatch.aft) * hatch.breadth * (hatch.coaming_top - deck) * self.volume_factor
