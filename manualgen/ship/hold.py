"""A cargo hold: its shape, its hatches and its design masses.

Lengths are in m. Positions are forward of the aft perpendicular, and heights above the baseline.
"""

from functools import cached_property
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from manualgen.base.numeric import Array
from manualgen.geometry.body import Body
from manualgen.geometry.loft import Loft, loft
from manualgen.geometry.mesh_shape import SpaceShape
from manualgen.geometry.outline import Outline
from manualgen.ship.fields import (
    Flag,
    Length,
    LengthOrZero,
    Mass,
    MassOrZero,
    Name,
    Number,
    Offset,
    Position,
    Positive,
    Record,
    Volume,
    measured,
)
from manualgen.ship.meshed import Meshed
from manualgen.ship.table_files import Files

# Arrangements that are refused by name: a part of the key that a user might write, and what it stands for.
NOT_MODELLED = {
    "tween": "'tween decks, whether loaded apart or in combination",
    "combin": "compartments loaded in combination",
    "feeder": "feeders",
    "trunk": "trunks",
    "feeding_holes": "feeding holes in the hatch end beams",
    "bundl": "bundling of bulk grain",
}


class CrossSection(Record):
    """A section by the points (y, z) of its outline, in m."""

    x: Position
    points: Annotated[tuple[tuple[Offset, Offset], ...], Field(min_length=3, max_length=1000)]


class Dimensions(Record):
    """A section by its main dimensions. Heights are above the baseline; the deck's is at the side."""

    x: Position
    breadth: Length
    tank_top: LengthOrZero
    deck: Length
    camber: LengthOrZero = 0.0
    hopper_width: LengthOrZero = 0.0
    hopper_height: LengthOrZero = 0.0
    topside_width: LengthOrZero = 0.0
    # Of the topside tank below the deck: at the side, and at the tank's inner edge.
    topside_depth: LengthOrZero = 0.0
    topside_inner_depth: LengthOrZero = 0.0

    @model_validator(mode="after")
    def _fits(self) -> "Dimensions":
        if max(self.hopper_width, self.topside_width) >= self.breadth / 2:
            raise ValueError("the hopper and the topside tank must each be narrower than half the breadth")
        if self.tank_top + self.hopper_height > self.deck - self.topside_depth:
            raise ValueError("the hopper reaches above the topside tank or the deck")
        hopper_incomplete = bool(self.hopper_width) != bool(self.hopper_height)
        topside_incomplete = bool(self.topside_width) != bool(self.topside_depth)
        if hopper_incomplete or topside_incomplete:
            raise ValueError("a hopper needs both width and height, and a topside tank both width and depth")
        return self

    @property
    def points(self) -> tuple[tuple[float, float], ...]:
        """The starboard half as (y, z) in m, from the centreline at the tank top round to that at the deck."""
        side = self.breadth / 2
        inner = side - self.topside_width

        def deck_height(y: float) -> float:
            return self.deck + self.camber * (1 - (y / side) ** 2)

        # The parabola of the camber is drawn as four straight lines.
        across_deck = [inner * quarters / 4 for quarters in (4, 3, 2, 1, 0)]
        return (
            (0, self.tank_top),
            (side - self.hopper_width, self.tank_top),
            (side, self.tank_top + self.hopper_height),
            (side, self.deck - self.topside_depth),
            (inner, deck_height(inner) - self.topside_inner_depth),
            *((y, deck_height(y)) for y in across_deck),
        )


class Hatch(Record):
    """A hatchway: a box on the centreline, from the deck up to the top of the coaming."""

    aft: Position
    fore: Position
    breadth: Length
    coaming_top: Length
    end_beam_bottom: Length
    side_girder_bottom: Length
    # The mean depth of the open void in the hatch cover. Until it is given, the hold has no filled moment.
    cover_void: LengthOrZero = 0.0

    @property
    def cover_void_is_given(self) -> bool:
        """Whether the file gives the void, if only as 0."""
        return "cover_void" in self.model_fields_set


class Stool(Record):
    """A lower stool: a wedge on the tank top, against the bulkhead at one end."""

    end: Literal["aft", "fore"]
    length: Length
    height: Length


class DeckGirder(Record):
    """A deck girder on each side, wherever there is deck above it."""

    y: LengthOrZero
    bottom: LengthOrZero


class Division(Record):
    """A grain-tight division on the centreline; by default, the whole length of the hold."""

    bottom: LengthOrZero
    top: Length
    aft: Position | None = None
    fore: Position | None = None


class ApprovedFilling(Record):
    """A filled hold's approved figures: volume in m3, centre in m, and volumetric heeling moment in m4."""

    volume: Volume
    vcg: Length
    heeling_moment: Annotated[float, Field(ge=0), measured("volume_moment")]
    lcg: Position | None = None
    vcg_allows_for_voids: Flag = False


class Approved(Record):
    """The hold's figures from an approved manual, in place of its shape."""

    table: Files
    # Whether the table's heeling moments include the factor 1.12 for a partly filled hold.
    includes_1_12: Flag
    aft: Position | None = None
    fore: Position | None = None
    trimmed: ApprovedFilling | None = None
    untrimmed: ApprovedFilling | None = None


def _one_or_more(value: object) -> object:
    return [value] if isinstance(value, dict) else value


class Hold(Meshed):
    """One of `[[holds]]`. Its masses are in t."""

    name: Name
    sections: tuple[CrossSection, ...] = ()
    dimensions: tuple[Dimensions, ...] = ()
    hatch: Annotated[tuple[Hatch, ...], BeforeValidator(_one_or_more)] = ()
    stools: tuple[Stool, ...] = ()
    girders: tuple[DeckGirder, ...] = ()
    division: Division | None = None
    specially_suitable: Flag | None = None
    approved: Approved | None = None
    # The share of the moulded volume that the structure leaves.
    volume_factor: Annotated[Positive, Field(le=1)] = 1.0
    homogeneous_mass: Mass | None = None
    alternate_mass: Mass | None = None
    # In t/m2.
    tank_top_load: Positive | None = None
    may_be_empty: Flag = False
    block_mass: Mass | None = None
    # At its mid-length, in place of that in `[hold_mass]`.
    heavy_ballast_draft: Length | None = None
    double_bottom_fuel: MassOrZero = 0.0
    # For the hold mass curves alone: in m3 and m, to the deck. They override the shape, or stand in for it.
    volume: Volume | None = None
    height: Length | None = None
    full_mass: Mass | None = None
    # With the hold flooded (UR S20): Z, the double bottom's shear capacity in kN/m2; or the approved mass of cargo.
    flooded_capacity: Positive | None = None
    flooded_max_mass: Mass | None = None
    # C, the share of the hold's net load that its double bottom carries straight to each bulkhead.
    shear_correction: Annotated[Number, Field(ge=0, le=0.5)] = 0.0
    confirmed: Flag = False
    """True if its shape is right, although `check` takes it for a slip."""

    @model_validator(mode="before")
    @classmethod
    def _is_modelled(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        for key in data:
            for stem, arrangement in NOT_MODELLED.items():
                if stem in key.lower():
                    raise ValueError(
                        f'"{key}": manualgen does not model {arrangement}; give an approved table'
                    )
        return data

    @model_validator(mode="after")
    def _has_bulkheads_to_correct_at(self) -> "Hold":
        if self.shear_correction and not (self.has_shape or self.extent):
            raise ValueError(
                '"shear_correction" needs the hold\'s ends: give its shape, or "aft" and "fore" under "approved"'
            )
        return self

    @property
    def has_flooded_limit(self) -> bool:
        """Whether it gives either of the keys that limit its cargo by UR S20."""
        return bool(self.flooded_capacity or self.flooded_max_mass)

    @property
    def given_sections(self) -> tuple[CrossSection, ...] | tuple[Dimensions, ...]:
        """Its sections, in whichever form they are given; empty if it has none."""
        return self.sections or self.dimensions

    @property
    def has_shape(self) -> bool:
        """Whether it is given by sections, by dimensions or by a mesh."""
        return bool(self.given_sections or self.mesh)

    @cached_property
    def shape(self) -> SpaceShape:
        """Its mesh, or the surface through its sections, without `stools` or hatchways."""
        if self.mesh:
            return self.mesh_shape
        return loft([(section.x, section.points) for section in self.given_sections])

    @property
    def hatches(self) -> list[Hatch]:
        """Its hatches, from aft to forward."""
        return sorted(self.hatch, key=lambda hatch: hatch.aft)

    @property
    def extent(self) -> tuple[float, float] | None:
        """Its aft and fore ends, in m forward of the aft perpendicular; None if they are not given."""
        if self.has_shape:
            return float(self.shape.x[0]), float(self.shape.x[-1])
        if self.approved and self.approved.aft is not None and self.approved.fore is not None:
            return self.approved.aft, self.approved.fore
        return None

    def outline_at(self, x: float) -> Outline:
        """Its cross-section at x m forward of the aft perpendicular."""
        return Outline.through(self.shape.outline_at(x))

    def stations(self, aft: float, fore: float) -> Array:
        """Positions in m at which to sample a length: just inside its ends, and on each side of every section."""
        inside = self.shape.x[(self.shape.x > aft + 1e-5) & (self.shape.x < fore - 1e-5)]
        return np.unique([aft + 1e-7, *(inside - 1e-7), *(inside + 1e-7), fore - 1e-7])

    def hatchway(self, hatch: Hatch, top: float) -> Loft:
        """The space in a hatchway from the deck, with its camber and sheer, up to `top` m above the baseline."""
        stations = self.stations(hatch.aft, hatch.fore)
        outlines = [self.outline_at(x) for x in stations]
        side = hatch.breadth / 2
        corners = np.concatenate([outline.overhead(0, 90).y.ravel() for outline in outlines]).round(6)
        y = np.unique([0, *corners[(corners > 0) & (corners < side)], side])
        sections = [[*zip(y, outline.top(y)), (side, top), (0, top)] for outline in outlines]
        return loft(list(zip(stations, sections)))

    @cached_property
    def under_deck(self) -> Body:
        """The space up to the deck, less the stools."""
        body = self.shape.body
        (aft, _, bottom), (fore, _, _) = body.bounds
        for stool in self.stools:
            bulkhead, outward = (aft, -1) if stool.end == "aft" else (fore, 1)
            slope_length = np.hypot(stool.height, stool.length)
            normal = np.array([outward * stool.height, 0, -stool.length]) / slope_length
            body = body.cut(normal, float(normal @ [bulkhead, 0, bottom + stool.height]))
        return body

    @cached_property
    def body(self) -> Body:
        """The whole space, up to the top of the coamings."""
        hatchways = (self.hatchway(hatch, hatch.coaming_top).body for hatch in self.hatch)
        return sum(hatchways, start=self.under_deck)

    @property
    def volume_to_deck(self) -> float | None:
        """The volume without the hatchways, in m3: as given, or else from the shape. None with neither."""
        if self.volume:
            return self.volume
        if not self.has_shape:
            return None
        return self.under_deck.volume * self.volume_factor

    @property
    def height_to_deck(self) -> float | None:
        """The height in m: as given, or else from the shape, at the centreline at mid-length. None with neither."""
        if self.height or not self.has_shape:
            return self.height
        outline = self.shape.outline_at(float(self.shape.x[[0, -1]].mean()))
        on_centreline = outline[:, 0] == 0
        return float(np.ptp(outline[on_centreline, 1]))

    @property
    def hatchway_volume(self) -> float:
        """The volume of its hatchways above the deck, in m3; zero if it has no shape."""
        if not self.has_shape:
            return 0.0
        return (self.body.volume - self.under_deck.volume) * self.volume_factor
