"""A voyage to be planned, as its file gives it."""

from typing import Annotated, Literal

from pydantic import Field, model_validator

from manualgen.ship.bulkheads import NONE_PLACED, Placing
from manualgen.ship.condition import Ends, LoadLine, Permeability, TankFilling, WaterDensity, Weights
from manualgen.ship.fields import (
    Flag,
    HoldName,
    Length,
    LengthOrZero,
    Mass,
    MassOrZero,
    Name,
    Number,
    Offset,
    Positive,
    Record,
    StowageFactor,
)
from manualgen.ship.groups import Group


class VoyageCargo(Record):
    """The one bulk cargo of a voyage."""

    stowage_factor: StowageFactor
    """The volume that a tonne of the cargo takes."""
    grain: Flag = True
    """False for a bulk cargo that is not grain."""
    mass: Mass | None = None
    """The mass to load. Without it, the ship takes as much as it can."""
    permeability: Permeability | None = None
    """For flooded strength, as a share. Without it, the likely values are tried."""
    ends: Ends = Ends.TRIMMED
    """The value "untrimmed" if nobody will trim the ends of the holds. Otherwise they are trimmed where that gains."""
    holds: Annotated[tuple[HoldName, ...], Field(min_length=1)] | None = None
    """The holds or compartments that it may go in; by default all."""


class Port(Record):
    """What a port allows."""

    max_draft: Length | None = None
    """The maximum draft, to the underside of the keel, at both perpendiculars."""
    water_density: WaterDensity | None = None
    """Of the water in the port, in t/m3."""
    load_line: LoadLine | None = None
    """By default summer at departure, and the same as that at arrival."""


class Consumption(Record):
    """What she uses, in t a day."""

    fuel: MassOrZero = 0.0
    """The fuel oil used each day."""
    diesel: MassOrZero = 0.0
    """The diesel oil used each day."""
    lube_oil: MassOrZero = 0.0
    """The lubricating oil used each day."""
    fresh_water: MassOrZero = 0.0
    """The fresh water used each day."""


class Passage(Record):
    """The sea passage, in nautical miles and knots."""

    distance: Positive
    """In nautical miles."""
    speed: Annotated[Positive, Field(le=60)]
    """In knots."""
    consumption: Consumption = Consumption.model_construct()
    """What the ship uses each day."""
    reserve_percent: Annotated[Number, Field(ge=0)] = 10.0
    """What must be left of each oil on arrival, in percent of what the passage takes."""
    zone_boundary: Annotated[Number, Field(ge=0)] | None = None
    """The distance from departure at which the arrival's load line begins to apply, in nautical miles."""

    @model_validator(mode="after")
    def _crosses_boundary_on_the_way(self) -> "Passage":
        if (self.zone_boundary or 0) > self.distance:
            raise ValueError('"zone_boundary" must be no greater than "distance"')
        return self

    @property
    def days(self) -> float:
        """The time at sea, in days."""
        return self.distance / self.speed / 24

    @property
    def used(self) -> dict[Group, float]:
        """What she uses in all, in t, of each liquid that she uses."""
        return {Group(name): daily * self.days for name, daily in self.consumption if daily}

    @property
    def burns_fuel(self) -> bool:
        """Whether it gives a consumption of fuel or diesel oil, without which no passage is made."""
        return bool(self.consumption.fuel or self.consumption.diesel)


class WantedTrim(Record):
    """The range of trim that is wanted, in m, signed as in the ship's files."""

    first: Offset = Field(alias="from")
    """The lowest trim, signed as in the ship's files."""
    last: Offset = Field(alias="to")
    """The highest trim."""

    @model_validator(mode="after")
    def _rises(self) -> "WantedTrim":
        if self.first > self.last:
            raise ValueError('"from" must be no greater than "to"')
        return self


class Berth(Record):
    """What the loading sequence needs. The keys are those of a sequence file."""

    start: Name | None = None
    """The name of the condition before loading; by default "ballast-arrival"."""
    loading_rate: Positive | None = None
    """The rate of each loader, in t/h."""
    pump_rate: Positive | None = None
    """The rate of the pumps together, in m3/h."""
    loaders: Literal[1, 2] = 1
    """The number of loaders."""
    max_draft: Length | None = None
    """The maximum draft while loading; by default the departure's."""
    max_air_draft: Length | None = None
    """The maximum height from the water to the top of the hatches being worked."""
    cover_height: LengthOrZero = 0.0
    """How high the open covers stand above the coamings."""


class Voyage(Record):
    """A file of `voyages/`."""

    title: Name | None = None
    """The title on its pages."""
    cargo: VoyageCargo
    """The one bulk cargo of the voyage."""
    bulkheads: Placing = NONE_PLACED
    """The position of each movable bulkhead in use, as { A = "P1" }. The others are stowed."""
    weights: Weights = ()
    """Items that are given by their mass and centre."""
    tanks: tuple[TankFilling, ...] = ()
    """The contents at departure. Ballast tanks that are not listed are left to the planner."""
    departure: Port = Port.model_construct()
    """What the port of loading allows."""
    arrival: Port = Port.model_construct()
    """What the port of discharge allows."""
    passage: Passage | None = None
    """The sea passage, and what it consumes."""
    trim: WantedTrim | None = None
    """The range of trim that is wanted, in both ports."""
    loading: Berth = Berth.model_construct()
    """What the loading sequence needs."""
