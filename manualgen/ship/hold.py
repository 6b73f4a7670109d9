"""A cargo hold: its shape, its hatches and its design masses."""

from functools import cached_property
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from manualgen.base.numeric import Array
from manualgen.geometry.body import Body
from manualgen.geometry.loft import Loft, loft
from manualgen.geometry.outline import Outline
from manualgen.ship.fields import (
    AnyMass,
    Extra,
    Flag,
    Length,
    Mass,
    Name,
    Offset,
    Position,
    Positive,
    Record,
    Volume,
    measured,
)
from manualgen.ship.table_files import Files

NOT_MODELLED = {
    "tween": "'tween decks, whether loaded apart or in combination",
    "combin": "compartments loaded in combination",
    "feeder": "feeders",
    "trunk": "trunks",
    "feeding_holes": "feeding holes in the hatch end beams",
    "bundl": "bundling of bulk grain",
}


class CrossSection(Record):
    x: Position
    points: Annotated[tuple[tuple[Offset, Offset], ...], Field(min_length=3, max_length=1000)]


class Dimensions(Record):
    """A section by its main dimensions. Heights are above the baseline; the deck's is at the side."""

    x: Position
    breadth: Length
    tank_top: Extra
    deck: Length
    camber: Extra = 0.0
    hopper_width: Extra = 0.0
    hopper_height: Extra = 0.0
    topside_width: Extra = 0.0
    topside_depth: Extra = 0.0
    topside_inner_depth: Extra = 0.0

    @model_validator(mode="after")
    def _fits(self) -> "Dimensions":
        if max(self.hopper_width, self.topside_width) >= self.breadth / 2:
            raise ValueError("the hopper and the topside tank must each be narrower than half the breadth")
        if self.tank_top + self.hopper_height > self.deck - self.topside_depth:
            raise ValueError("the hopper reaches above the topside tank or the deck")
        if bool(self.hopper_width) != bool(self.hopper_height) or bool(self.topside_width) != bool(
            self.topside_depth
        ):
            raise ValueError("a hopper needs both width and height, and a topside tank both width and depth")
        return self

    @property
    def points(self) -> tuple[tuple[float, float], ...]:
        side = self.breadth / 2
        inner = side - self.topside_width

        def deck(y: float) -> tuple[float, float]:
            return y, self.deck + self.camber * (1 - (y / side) ** 2)

        return (
            (0, self.tank_top),
            (side - self.hopper_width, self.tank_top),
            (side, self.tank_top + self.hopper_height),
            (side, self.deck - self.topside_depth),
            (inner, deck(inner)[1] - self.topside_inner_depth),
            *(deck(inner * n / 4) for n in (4, 3, 2, 1, 0)),
        )


class Hatch(Record):
    aft: Position
    fore: Position
    breadth: Length
    coaming_top: Length
    end_beam_bottom: Length
    side_girder_bottom: Length
    cover_void: Extra = 0.0


class Stool(Record):
    """A lower stool: a wedge on the tank top, against the bulkhead at one end."""

    end: Literal["aft", "fore"]
    length: Length
    height: Length


class DeckGirder(Record):
    """A deck girder on each side, wherever there is deck above it."""

    y: Extra
    bottom: Extra


class Division(Record):
    """A grain-tight division on the centreline; by default, the whole length of the hold."""

    bottom: Extra
    top: Length
    aft: Position | None = None
    fore: Position | None = None


class ApprovedFilling(Record):
    volume: Volume
    vcg: Length
    heeling_moment: Annotated[float, Field(ge=0), measured("volume_moment")]
    lcg: Position | None = None
    vcg_allows_for_voids: Flag = False


class Approved(Record):
    """The hold's figures from an approved manual, in place of its shape."""

    table: Files
    includes_1_12: Flag
    aft: Position | None = None
    fore: Position | None = None
    trimmed: ApprovedFilling | None = None
    untrimmed: ApprovedFilling | None = None


def _one_or_more(value: object) -> object:
    return [value] if isinstance(value, dict) else value


class Hold(Record):
    name: Name
    sections: tuple[CrossSection, ...] = ()
    dimensions: tuple[Dimensions, ...] = ()
    hatch: Annotated[tuple[Hatch, ...], BeforeValidator(_one_or_more)] = ()
    stools: tuple[Stool, ...] = ()
    girders: tuple[DeckGirder, ...] = ()
    division: Division | None = None
    specially_suitable: Flag | None = None
    approved: Approved | None = None
    volume_factor: Annotated[Positive, Field(le=1)] = 1.0
    homogeneous_mass: Mass | None = None
    alternate_mass: Mass | None = None
    tank_top_load: Positive | None = None
    may_be_empty: Flag = False
    block_mass: Mass | None = None
    double_bottom_fuel: AnyMass = 0.0
    volume: Volume | None = None
    height: Length | None = None
    full_mass: Mass | None = None

    @model_validator(mode="before")
    @classmethod
    def _is_modelled(cls, data: Any) -> Any:
        for key in data if isinstance(data, dict) else ():
            for stem, arrangement in NOT_MODELLED.items():
                if stem in key.lower():
                    raise ValueError(
                        f'"{key}": manualgen does not model {arrangement}; give an approved table'
                    )
        return data

    @property
    def given_sections(self) -> tuple[CrossSection, ...] | tuple[Dimensions, ...]:
        return self.sections or self.dimensions

    @cached_property
    def shape(self) -> Loft:
        return loft([(section.x, section.points) for section in self.given_sections])

    @property
    def hatches(self) -> list[Hatch]:
        return sorted(self.hatch, key=lambda hatch: hatch.aft)

    @property
    def extent(self) -> tuple[float, float] | None:
        if self.given_sections:
            return float(self.shape.x[0]), float(self.shape.x[-1])
        if self.approved and self.approved.aft is not None and self.approved.fore is not None:
            return self.approved.aft, self.approved.fore
        return None

    def outline_at(self, x: float) -> Outline:
        return Outline.through(self.shape.outline_at(x))

    def stations(self, aft: float, fore: float) -> Array:
        """Just inside both ends of a length, and on each side of every section within it."""
        inside = self.shape.x[(self.shape.x > aft + 1e-5) & (self.shape.x < fore - 1e-5)]
        return np.unique([aft + 1e-7, *(inside - 1e-7), *(inside + 1e-7), fore - 1e-7])

    def hatchway(self, hatch: Hatch, top: float) -> Loft:
        """The box from the deck, whatever its camber and sheer, up to a height."""
        stations = self.stations(hatch.aft, hatch.fore)
        outlines = [self.outline_at(x) for x in stations]
        side = hatch.breadth / 2
        corners = np.concatenate([outline.overhead(0, 90).y.ravel() for outline in outlines]).round(6)
        y = np.unique([0, *corners[(corners > 0) & (corners < side)], side])
        points = ([*zip(y, outline.top(y)), (side, top), (0, top)] for outline in outlines)
        return loft(list(zip(stations, points)))

    @cached_property
    def under_deck(self) -> Body:
        body = self.shape.body
        (aft, _, bottom), (fore, _, _) = body.bounds
        for stool in self.stools:
            bulkhead, outward = (aft, -1) if stool.end == "aft" else (fore, 1)
            normal = np.array([outward * stool.height, 0, -stool.length]) / np.hypot(
                stool.height, stool.length
            )
            body = body.cut(normal, float(normal @ [bulkhead, 0, bottom + stool.height]))
        return body

    @cached_property
    def body(self) -> Body:
        """To the top of the coamings."""
        return sum((self.hatchway(hatch, hatch.coaming_top).body for hatch in self.hatch), self.under_deck)

    @property
    def volume_to_deck(self) -> float | None:
        return self.volume or (self.under_deck.volume * self.volume_factor if self.given_sections else None)

    @property
    def height_to_deck(self) -> float | None:
        """At the centreline and at mid-length."""
        if self.height or not self.given_sections:
            return self.height
        outline = self.shape.outline_at(float(self.shape.x[[0, -1]].mean()))
        return float(np.ptp(outline[outline[:, 0] == 0, 1]))

    @property
    def hatchway_volume(self) -> float:
        return (
            (self.body.volume - self.under_deck.volume) * self.volume_factor if self.given_sections else 0.0
        )
