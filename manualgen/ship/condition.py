"""A loading condition as its file gives it."""

from enum import StrEnum
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, model_validator

from manualgen.ship.fields import (
    AnyMass,
    Extra,
    Flag,
    Name,
    Number,
    Offset,
    Position,
    Record,
    StowageFactor,
    measured,
)

Moment = Annotated[float, Field(ge=0), measured("moment")]
MOST_WEIGHTS = 20_000


class Ends(StrEnum):
    """Whether the grain in a hold's ends, beyond the hatch, has been levelled."""

    TRIMMED = "trimmed"
    UNTRIMMED = "untrimmed"


class Filling(StrEnum):
    """How a hold is stowed, which decides its grain heeling moment."""

    # Filled with grain, with the ends trimmed or not.
    TRIMMED = "trimmed"
    UNTRIMMED = "untrimmed"
    # Partly filled with grain: levelled throughout, only in way of the hatch, or levelled and secured.
    PARTLY = "partly"
    PARTLY_UNTRIMMED = "partly_untrimmed"
    SECURED = "secured"
    # A bulk cargo other than grain.
    BULK = "bulk"


class ConditionKind(StrEnum):
    SEA = "sea"
    HARBOUR = "harbour"
    DOCKING = "docking"


class Weight(Record):
    name: Name
    mass: AnyMass
    lcg: Position
    vcg: Offset
    tcg: Offset = 0.0
    aft: Position | None = None
    fore: Position | None = None
    fsm: Moment = 0.0
    grain_moment: Moment = 0.0
    # The hold whose mass it counts toward.
    hold: Name | None = None
    # For deck cargo: where it stands, on what area, and how high it reaches.
    on: Literal["deck", "hatch"] | None = None
    area: Annotated[float, Field(gt=0), measured("area")] | None = None
    top: Extra | None = None

    @model_validator(mode="after")
    def _lies_within_its_extent(self) -> "Weight":
        if bool(self.on) != bool(self.area):
            raise ValueError('give both "on" and "area", or neither')
        if (self.aft is None) != (self.fore is None):
            raise ValueError('give both "aft" and "fore", or neither')
        if (
            self.aft is not None
            and self.fore is not None
            and self.mass
            and not self.aft <= self.lcg <= self.fore
        ):
            raise ValueError('"lcg" must lie between "aft" and "fore"')
        return self


def _few_enough(weights: object) -> object:
    if isinstance(weights, list) and len(weights) > MOST_WEIGHTS:
        raise ValueError(
            f"there are {len(weights):,} weights, and the limit is {MOST_WEIGHTS:,}; add up those that lie together"
        )
    return weights


Weights = Annotated[tuple[Weight, ...], BeforeValidator(_few_enough)]


class Cargo(Record):
    hold: Name
    stowage_factor: StowageFactor
    mass: AnyMass | None = None
    ullage: Extra | None = None
    filled: Ends | None = None
    grain: Flag = True
    # Of a partly filled hold.
    ends: Ends = Ends.TRIMMED
    secured: Flag = False
    # Of a filled hold: take the VCG of the grain itself, and the factor 1.06.
    allow_for_voids: Flag = False
    # For flooded strength: 0.3 for ore, 0 for steel (UR S17).
    permeability: Annotated[Number, Field(ge=0, le=0.95)] = 0.3

    @model_validator(mode="after")
    def _has_one_quantity(self) -> "Cargo":
        if sum(given is not None for given in (self.mass, self.ullage, self.filled)) != 1:
            raise ValueError('give one of "mass", "ullage" and "filled"')
        if self.filled and (self.secured or self.ends != Ends.TRIMMED):
            raise ValueError('"secured" and "ends" are for a partly filled hold')
        if self.allow_for_voids and not self.filled:
            raise ValueError('"allow_for_voids" is for a filled hold')
        return self


class TankFilling(Record):
    tank: Name
    percent: Annotated[Number, Field(ge=0)] | None = None
    mass: AnyMass | None = None
    # Its level changes on passage, as a consumable's always does.
    varies: Flag = False

    @model_validator(mode="after")
    def _has_one_quantity(self) -> "TankFilling":
        if (self.percent is None) == (self.mass is None):
            raise ValueError('give either "percent" or "mass"')
        return self


class Condition(Record):
    title: Name | None = None
    kind: ConditionKind = ConditionKind.SEA
    load_line: Literal["summer", "tropical", "winter", "winter_north_atlantic"] = "summer"
    water_density: Annotated[Number, Field(ge=0.99, le=1.05)] | None = None
    weights: Weights = ()
    cargo: tuple[Cargo, ...] = ()
    tanks: tuple[TankFilling, ...] = ()

    @property
    def has_verdict(self) -> bool:
        """Lightship and docking are not seagoing conditions."""
        return self.kind != ConditionKind.DOCKING and bool(self.weights or self.cargo or self.tanks)

    @property
    def is_seagoing(self) -> bool:
        return self.kind == ConditionKind.SEA and self.has_verdict
