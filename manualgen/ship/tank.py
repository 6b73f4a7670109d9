"""A tank: its contents, and its shape or its sounding table."""

import re
from typing import Annotated, Literal

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from manualgen.content.translated import in_language, translated
from manualgen.geometry.loft import loft
from manualgen.geometry.mesh_shape import CutShape, SpaceShape
from manualgen.ship.as_typed import accepts
from manualgen.ship.curves import Tabulated
from manualgen.ship.fields import (
    Flag,
    HoldName,
    Length,
    LengthOrZero,
    Name,
    Offset,
    Position,
    Positive,
    Record,
)
from manualgen.ship.groups import LIQUIDS, Group
from manualgen.ship.hold import CrossSection
from manualgen.ship.meshed import Meshed
from manualgen.ship.table_files import Files

# In t/m3, for a tank that gives none.
_DENSITIES = {
    Group.FUEL: 0.98,
    Group.DIESEL: 0.85,
    Group.LUBE_OIL: 0.90,
    Group.FRESH_WATER: 1.0,
    Group.BALLAST: 1.025,
    Group.OTHER_LIQUID: 1.0,
}
_FORMS = ("sections", "box", "mesh", "hold", "table")

# The words in a tank's name that give its side, with any brackets round them: "P", "(stbd)", "左".
SIDE_WORD = re.compile(r"\(?(?:(?<![a-z])(?:p|s|ps|sb|port|stbd|starboard)(?![a-z])|左|右)\)?", re.IGNORECASE)


def side_in_name(name: str) -> Literal["port", "starboard"] | None:
    """The side that a tank's name gives, as in "Fuel P". None if it gives neither, or both."""
    if re.search(r"(?i)\b(p|port)\s*([&/+]|and)\s*(s|stbd|starboard)\b", name):
        return None
    # A mere letter counts only in brackets or at the end: "F.P." is the fore peak, and "S.W. 1" holds sea water.
    is_port = re.search(r"(?i)\bport\b|左|\(ps?\)|[\s\d_-]ps?\.?$", name)
    is_starboard = re.search(r"(?i)\b(stbd|starboard)\b|右|\(sb?\)|[\s\d_-]sb?\.?$", name)
    if bool(is_port) == bool(is_starboard):
        return None
    return "port" if is_port else "starboard"


def _with_side(name: str, letter: str, character: str) -> str:
    """The name of one tank of a pair. A name that is in Chinese takes its side in Chinese."""
    chinese = in_language(name, "zh")
    side = f"（{character}）" if re.search(r"[\u4e00-\u9fff]", chinese) else f" {letter}"
    return translated({"en": f"{name} {letter}", "zh": chinese + side})


@accepts(lambda _: {"type": "string", "enum": list(LIQUIDS)})
def _liquid(contents: object) -> object:
    if contents not in LIQUIDS:
        raise ValueError(f"{contents!r} is not allowed: it should be one of {', '.join(LIQUIDS)}")
    return contents


class TankBox(Record):
    """A box-shaped tank, in m: its ends, its inner and outer half-breadths, and its heights above the baseline."""

    aft: Position
    """Its aft end."""
    fore: Position
    """Its forward end."""
    outer: Length
    """Its outer half-breadth. Where there is a hull, the shell cuts it, so it may be large."""
    bottom: LengthOrZero
    """The height of its bottom above the baseline."""
    top: Length
    """The height of its top above the baseline."""
    inner: LengthOrZero = 0.0
    """For a side tank: its inner half-breadth."""

    @model_validator(mode="after")
    def _has_volume(self) -> "TankBox":
        if self.aft >= self.fore or self.inner >= self.outer or self.bottom >= self.top:
            raise ValueError("aft, inner and bottom must be less than fore, outer and top")
        return self


class Tank(Meshed):
    """One of `[[tanks]]`: one tank, or with side = "both" a tank on each side. Lengths are in m."""

    name: Name
    """The tank's name."""
    contents: Annotated[Group, BeforeValidator(_liquid)]
    """What it holds."""
    density: Annotated[Positive, Field(ge=0.4, le=3)] | None = None
    """Of its contents, in t/m3; by default that which is usual for them."""
    side: Literal["centre", "port", "starboard", "both"] = "centre"
    """The value "both" makes a tank on each side. A side tank is drawn to starboard."""
    sections: tuple[CrossSection, ...] = ()
    """Its shape: starboard halves for a centre tank, and whole outlines for a side tank."""
    box: TankBox | None = None
    """In place of `sections`: its bulkheads and decks."""
    hold: HoldName | None = None
    """In place of a shape: the name of a hold that takes ballast."""
    volume_factor: Annotated[Positive, Field(le=1)] = 1.0
    """The share of the moulded volume that the structure leaves."""
    table: Files | None = None
    """In place of a shape: its sounding table."""
    aft: Position | None = None
    """With a table: its aft end."""
    fore: Position | None = None
    """With a table: its forward end."""
    tcg: Offset | None = None
    """With a table that has no such column: its centre to starboard."""
    double_bottom: Flag = False
    """With a table: whether it lies in the double bottom, and so counts in the hold above."""
    pair: Name | None = None
    """A name for tanks that are used together, if their own names do not show it."""
    pipe: Position | None = None
    """The position of its sounding pipe along the ship. Its sounding table then has a volume for each trim."""
    above_deck: Flag | None = None
    """Whether it goes on above the deck of the hull, as into a deckhouse, so that the deck does not cut it.
    By default only a tank that stands on the deck, or higher, does."""
    confirmed: Flag = False
    """True if its shape or its place is right, although `check` takes it for a slip."""

    @model_validator(mode="after")
    def _has_one_form(self) -> "Tank":
        if sum(bool(getattr(self, key)) for key in _FORMS) != 1:
            raise ValueError('give one of "sections", "box", "mesh", "hold" and "table"')
        if self.box and self.box.inner and self.side == "centre":
            raise ValueError('a box with "inner" is a side tank: give its "side"')
        if self.table and (self.aft is None or self.fore is None or self.aft >= self.fore):
            raise ValueError('a tank with a table needs "aft" and "fore", in that order')
        if self.hold and self.side != "centre":
            raise ValueError('a hold has no "side"')
        if self.table and self.pipe is not None:
            raise ValueError(
                'volumes by trim need the shape of the tank, and a "table" has none: remove "pipe"'
            )
        return self

    @property
    def form(self) -> str:
        """The key that gives it: "sections", "box", "mesh", "hold" or "table"."""
        return next(key for key in _FORMS if getattr(self, key))

    @property
    def has_shape(self) -> bool:
        """Whether it has a `shape` of its own."""
        return not (self.hold or self.table)

    @property
    def is_cut(self) -> bool:
        """Whether the hull has cut something off the shape that was given."""
        return isinstance(self._mesh_shape, CutShape)

    @property
    def liquid_density(self) -> float:
        """The density of its contents, in t/m3."""
        return self.density or _DENSITIES[self.contents]

    @property
    def is_side_tank(self) -> bool:
        """Whether it lies off the centreline, by its `side` or by its name."""
        return self.side != "centre" or side_in_name(self.name) is not None

    def lacks_tcg(self, soundings: Tabulated) -> bool:
        """Whether it is a side tank, and neither its entry nor its sounding table says how far out it lies."""
        return self.is_side_tank and not (self.tcg or np.nan_to_num(soundings.column(0, "tcg")).any())

    @property
    def sides(self) -> dict[str, int]:
        """The name of each tank that this entry makes, and the sign of its y."""
        if self.side == "both":
            return {_with_side(self.name, "P", "左"): -1, _with_side(self.name, "S", "右"): 1}
        return {self.name: -1 if self.side == "port" else 1}

    @property
    def shape(self) -> SpaceShape:
        """The surface of a tank that is given by a box, sections or a mesh. A side tank is drawn to starboard.

        For a tank of a `Ship` with a hull, it is what the hull leaves of that.
        """
        if self.mesh or self._mesh_shape:
            return self.mesh_shape
        mirrored = self.side == "centre"
        if box := self.box:
            points = [
                (box.inner, box.bottom),
                (box.outer, box.bottom),
                (box.outer, box.top),
                (box.inner, box.top),
            ]
            return loft([(box.aft, points), (box.fore, points)], mirrored)
        return loft([(section.x, section.points) for section in self.sections], mirrored)
