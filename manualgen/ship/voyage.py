"""A voyage to be planned, as its file gives it."""

from typing import Annotated, Literal

from pydantic import Field, model_validator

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

    # In m3/t.
    stowage_factor: StowageFactor
    grain: Flag = True
    # In t. Without it, she takes as much as she can.
    mass: Mass | None = None
    permeability: Permeability | None = None
    # "untrimmed" where nobody will trim the holds' ends. Otherwise the plan has them trimmed where that gains.
    ends: Ends = Ends.TRIMMED
    # Those that it may go in; by default, all.
    holds: Annotated[tuple[HoldName, ...], Field(min_length=1)] | None = None


class Port(Record):
    """What a port allows."""

    # In m, to the underside of the keel, at both perpendiculars.
    max_draft: Length | None = None
    water_density: WaterDensity | None = None
    # By default summer at departure, and the same as that at arrival.
    load_line: LoadLine | None = None


class Consumption(Record):
    """What she uses, in t a day."""

    fuel: MassOrZero = 0.0
    diesel: MassOrZero = 0.0
    lube_oil: MassOrZero = 0.0
    fresh_water: MassOrZero = 0.0


class Passage(Record):
    """The sea passage, in nautical miles and knots."""

    distance: Positive
    speed: Annotated[Positive, Field(le=60)]
    consumption: Consumption = Consumption.model_construct()
    # What must be left of each oil on arrival, in per cent of what the passage takes.
    reserve_percent: Annotated[Number, Field(ge=0)] = 10.0
    # The distance from departure at which the arrival's load line begins to apply.
    zone_boundary: Annotated[Number, Field(ge=0)] | None = None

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
    last: Offset = Field(alias="to")

    @model_validator(mode="after")
    def _rises(self) -> "WantedTrim":
        if self.first > self.last:
            raise ValueError('"from" must be no greater than "to"')
        return self


class Berth(Record):
    """What the loading sequence needs. The keys are those of a sequence file."""

    start: Name | None = None
    loading_rate: Positive | None = None
    pump_rate: Positive | None = None
    loaders: Literal[1, 2] = 1
    # In m. By default the departure's.
    max_draft: Length | None = None
    max_air_draft: Length | None = None
    cover_height: LengthOrZero = 0.0


class Voyage(Record):
    """A file of `voyages/`."""

    title: Name | None = None
    cargo: VoyageCargo
    weights: Weights = ()
    # At departure. A ballast tank that is listed stays as it is given.
    tanks: tuple[TankFilling, ...] = ()
    departure: Port = Port.model_construct()
    arrival: Port = Port.model_construct()
    passage: Passage | None = None
    trim: WantedTrim | None = None
    loading: Berth = Berth.model_construct()
