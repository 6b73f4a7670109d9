"""A cargo hold: its shape, its hatches and its design masses.

Lengths are in m. Positions are forward of the aft perpendicular, and heights above the baseline.
"""

from functools import cached_property
from itertools import pairwise
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from manualgen.base.numeric import Array
from manualgen.geometry.body import Body
from manualgen.geometry.loft import Loft, loft
from manualgen.geometry.mesh_shape import SpaceShape
from manualgen.geometry.outline import Outline
from manualgen.ship.approved import Approved
from manualgen.ship.as_typed import one_or_more
from manualgen.ship.bulkheads import BulkheadPosition, part_name, stops_along
from manualgen.ship.deck import Deck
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
)
from manualgen.ship.hatch import SAME_SIZE, Hatch, hatch_side
from manualgen.ship.meshed import Meshed
from manualgen.ship.table_files import Files

# Arrangements that are refused by name: a part of the key that a user might write, and what it stands for.
NOT_MODELLED = {
    "feeder": "feeders",
    "bundl": "bundling of bulk grain",
}


class CrossSection(Record):
    """A section by the points (y, z) of its outline, in m."""

    x: Position
    """Its position along the ship. Two sections at one x make a step."""
    points: Annotated[tuple[tuple[Offset, Offset], ...], Field(min_length=3, max_length=1000)]
    """Its outline, as [y, z] with y to starboard and z above the baseline."""


class Dimensions(Record):
    """A section by its main dimensions. Heights are above the baseline; the deck's is at the side."""

    x: Position
    """The position of this section along the ship."""
    breadth: Length
    """The whole breadth of the hold."""
    tank_top: LengthOrZero
    """The height of the tank top above the baseline."""
    deck: Length
    """The height of the deck at the side, above the baseline."""
    camber: LengthOrZero = 0.0
    """The rise of the deck to the centreline."""
    hopper_width: LengthOrZero = 0.0
    """The width of the hopper tank on each side."""
    hopper_height: LengthOrZero = 0.0
    """Its height above the tank top."""
    topside_width: LengthOrZero = 0.0
    """The width of the topside tank on each side."""
    topside_depth: LengthOrZero = 0.0
    """Its depth below the deck, at the side."""
    topside_inner_depth: LengthOrZero = 0.0
    """Its depth below the deck, at its inner edge."""

    @model_validator(mode="after")
    def _fits(self) -> "Dimensions":
        if max(self.hopper_width, self.topside_width) >= self.breadth / 2:
            raise ValueError("the hopper and the topside tank must each be narrower than half the breadth")
        if self.tank_top >= self.deck:
            raise ValueError(
                f"the tank top, at {self.tank_top:g} m, is not below the deck, at {self.deck:g} m"
            )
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


class Stool(Record):
    """A lower stool: a wedge on the tank top, against the bulkhead at one end."""

    end: Literal["aft", "fore"]
    """The end of the hold at which it stands."""
    length: Length
    """Its length on the tank top."""
    height: Length
    """Its height at the bulkhead."""


class DeckGirder(Record):
    """A deck girder on each side, wherever there is deck above it."""

    y: LengthOrZero
    """Its distance from the centreline, on each side."""
    bottom: LengthOrZero
    """The height of its underside above the baseline."""


class Division(Record):
    """A grain-tight longitudinal division; by default, on the centreline for the whole length of the hold."""

    y: Offset = 0.0
    """Its distance to starboard of the centreline; negative to port."""
    bottom: LengthOrZero
    """The height of its lower edge above the baseline."""
    top: Length
    """The height of its upper edge above the baseline."""
    aft: Position | None = None
    """Its aft end; by default that of the hold."""
    fore: Position | None = None
    """Its forward end; by default that of the hold."""

    def ends(self, hold_aft: float, hold_fore: float) -> tuple[float, float]:
        """Its aft and its forward end in m, in a hold with these ends."""
        return hold_aft if self.aft is None else self.aft, hold_fore if self.fore is None else self.fore


class Hold(Meshed):
    """One of `[[holds]]`. Its masses are in t."""

    name: Name
    """The hold's name."""
    sections: tuple[CrossSection, ...] = ()
    """Its starboard half, from the centreline at the bottom round to that at the deck."""
    dimensions: tuple[Dimensions, ...] = ()
    """In place of `sections`: each section by its main dimensions."""
    hatch: Annotated[tuple[Hatch, ...], BeforeValidator(one_or_more)] = ()
    """Its hatchway, or a list of them."""
    positions: tuple[BulkheadPosition, ...] = ()
    """The places where a movable bulkhead can stand."""
    stools: tuple[Stool, ...] = ()
    """Lower stools: wedges on the tank top."""
    decks: tuple[Deck, ...] = ()
    """Its 'tween decks, fixed or of pontoons."""
    girders: tuple[DeckGirder, ...] = ()
    """Deck girders, on both sides."""
    division: Division | None = None
    """A grain-tight division on the centreline."""
    divisions: tuple[Division, ...] = ()
    """Grain-tight longitudinal divisions, on the centreline or off it."""
    specially_suitable: Flag | None = None
    """False forbids untrimmed ends. True claims them for upright sides close to the hatch sides."""
    approved: Approved | None = None
    """Its figures from an approved manual. A shape beside them gives the case of MSC.552(108)."""
    volume_factor: Annotated[Positive, Field(le=1)] = 1.0
    """The share of the moulded volume that the structure leaves."""
    homogeneous_mass: Mass | None = None
    """The design mass of homogeneous cargo."""
    alternate_mass: Mass | None = None
    """The design mass with alternate holds loaded."""
    tank_top_load: Positive | None = None
    """The maximum load on the inner bottom, in t/m2."""
    may_be_empty: Flag = False
    """Whether it may be empty at the maximum draft."""
    block_mass: Mass | None = None
    """The design mass in block loading."""
    heavy_ballast_draft: Length | None = None
    """The heavy ballast draft at its mid-length, in place of that in [hold_mass]."""
    double_bottom_fuel: MassOrZero = 0.0
    """The design mass of fuel in its double bottom."""
    volume: Volume | None = None
    """For the hold mass curves alone: the volume to the deck, in place of that of its shape."""
    height: Length | None = None
    """For the hold mass curves alone: the height to the deck, in place of that of its shape."""
    full_mass: Mass | None = None
    """For the hold mass curves alone: M_Full, in place of that from its volume."""
    flooded_capacity: Positive | None = None
    """For IACS UR S20: Z, the double bottom's shear capacity, in kN/m2."""
    flooded_max_mass: Mass | None = None
    """For IACS UR S20: the approved maximum mass of cargo."""
    shear_correction: Annotated[Number, Field(ge=0, le=0.5)] = 0.0
    """C, the share of the hold's net load that its double bottom carries straight to each bulkhead."""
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

    @model_validator(mode="after")
    def _has_a_table_for_each_bay(self) -> "Hold":
        needed = len(self.positions) + 1 if self.positions else 0
        if self.approved and len(self.approved.bays) != needed:
            raise ValueError(
                f'its {len(self.positions)} "positions" need {needed} "bays" under "approved", from aft to forward'
            )
        return self

    def changed(self, *, space: tuple[SpaceShape, Body] | None = None, **keys: Any) -> "Hold":
        """The hold with other values for some keys. Unlike a copy, it keeps nothing that was worked out.

        `space` is its `shape` and its `under_deck`, where those are not to follow from the keys.
        """
        hold = Hold.model_construct(None, **{name: getattr(self, name) for name in Hold.model_fields} | keys)
        if space:
            vars(hold).update(zip(("shape", "under_deck"), space))
        return hold

    @property
    def bays(self) -> list["Hold"]:
        """Each bay that has an approved table, as a hold of its own."""
        if not (self.approved and self.approved.bays):
            return []
        stops = stops_along(self.positions, self.approved.aft or 0.0, self.approved.fore or 0.0)
        bays = []
        for bay, (first, last) in zip(self.approved.bays, pairwise(stops)):
            keys = {**dict(bay), "aft": first.fore, "fore": last.aft, "bays": (), "untrimmed": None}
            approved = self.approved.model_copy(update=keys)
            bays.append(
                self.changed(
                    name=part_name(self.name, first, last),
                    approved=approved,
                    positions=(),
                    sections=(),
                    dimensions=(),
                    mesh=None,
                )
            )
        return bays

    @property
    def approved_tables(self) -> list[tuple["Hold", Files]]:
        """The hold and its bays, as far as each has an approved table of its own, with its files."""
        return [
            (each, each.approved.table)
            for each in (self, *self.bays)
            if each.approved and each.approved.table
        ]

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
    def all_divisions(self) -> tuple[Division, ...]:
        """Its longitudinal divisions, under either key."""
        return (self.division, *self.divisions) if self.division else self.divisions

    @property
    def heeled_both_ways(self) -> tuple["Hold", ...]:
        """Itself, and its mirror image if that differs. Each is worked with the grain shifting to port."""
        mirrored = tuple(each.model_copy(update={"y": 0.0 - each.y}) for each in self.all_divisions)
        if all(each in self.all_divisions for each in mirrored):
            return (self,)
        return self, self.model_copy(update={"division": None, "divisions": mirrored})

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

    @property
    def reaches_coaming(self) -> bool:
        """Whether its shape is drawn up to the top of a coaming, so that its top need not be the deck."""
        return any(self.shape.body.bounds[1, 2] >= hatch.coaming_top - SAME_SIZE for hatch in self.hatch)

    def hatchway(self, hatch: Hatch, top: float) -> Loft:
        """The space in a hatchway from the deck, with its camber and sheer, up to `top` m above the baseline."""
        stations = self.stations(hatch.aft, hatch.fore)
        outlines = [self.outline_at(x) for x in stations]
        sides = [hatch_side(hatch, x, outline) for x, outline in zip(stations, outlines)]
        corners = np.concatenate([outline.overhead(0, 90).y.ravel() for outline in outlines]).round(6)
        across = np.unique([0, *corners[(corners > 0) & (corners < max(sides))], max(sides)])
        sections = []
        for outline, side in zip(outlines, sides):
            y = np.minimum(across, side)
            sections.append([*zip(y, outline.top(y)), (side, top), (0, top)])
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
