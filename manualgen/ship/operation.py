"""The limits within which a ship is worked, her hull girder's sections, and her cargo sequences."""

from typing import Annotated, Literal

from pydantic import Field, model_validator

from manualgen.ship.condition import TankFilling
from manualgen.ship.fields import (
    Extra,
    Flag,
    Length,
    Name,
    Number,
    Position,
    Positive,
    Record,
    Words,
    measured,
)
from manualgen.ship.table_files import File


class Point(Record):
    x: Position
    z: Length


class Propeller(Record):
    diameter: Length
    shaft_height: Length
    x: Position = 0.0
    # In percent of the diameter, from the lower tip: 100 just covers it.
    least_immersion: Positive = 100.0


class TorsionLimit(Record):
    x: Position
    moment: Positive


class Operation(Record):
    min_draft_fore: Length | None = None
    min_draft_aft: Length | None = None
    # For the least bow height.
    max_draft_fore: Length | None = None
    propeller: Propeller | None = None
    eye: Point | None = None
    # What may hide the sea from the eye; the foremost is taken as the bow.
    obstructions: tuple[Point, ...] = ()
    # In t/m2. Zero says that she is not approved for such cargo; none passes without a value.
    deck_load: Annotated[Number, Field(ge=0)] | None = None
    hatch_load: Annotated[Number, Field(ge=0)] | None = None
    max_cargo_density: Positive | None = None
    # In m3/h.
    ballast_rate: Positive | None = None
    torsion_limits: tuple[TorsionLimit, ...] = ()
    service_area: Words = ""
    cargo_notes: Words = ""

    @model_validator(mode="after")
    def _sight_line_is_whole(self) -> "Operation":
        if bool(self.eye) != bool(self.obstructions) or any(
            self.eye and each.x <= self.eye.x for each in self.obstructions
        ):
            raise ValueError(
                'the sight line needs "eye", and forward of it "obstructions" with at least the top of the bow'
            )
        return self


class GirderSection(Record):
    """In m, but for the shell's thickness in mm. The modulus is the lesser of those at deck and keel."""

    x: Position
    modulus: Annotated[Positive, Field(le=500)]
    inertia: Annotated[Positive, Field(le=10_000)]
    first_moment: Annotated[Positive, Field(le=500)]
    shell_thickness: Annotated[Positive, Field(ge=2, le=200)]
    material_factor: Annotated[Positive, Field(ge=0.6, le=1)] = 1.0


class Strength(Record):
    sections: Annotated[tuple[GirderSection, ...], Field(min_length=2)]
    rule_length: Length | None = None
    block_coefficient: Annotated[Positive, Field(le=1)] | None = None
    # Whether she is built to the Common Structural Rules; by default, if she is a bulk carrier of their time.
    csr: Flag | None = None


class Attachment(File):
    title: Name
    kind: Literal["inclining", "arrangement", "ballast_piping", "local_strength", "other"] = "other"


class Step(Record):
    hold: Name | None = None
    # Loaded, or with a minus sign unloaded.
    cargo: Annotated[float, measured("mass")] = 0.0
    # As they stand at the end of the step.
    tanks: tuple[TankFilling, ...] = ()

    @model_validator(mode="after")
    def _names_its_hold(self) -> "Step":
        if bool(self.hold) != bool(self.cargo) or not (self.hold or self.tanks):
            raise ValueError('a step has "hold" with "cargo", or "tanks", or both')
        return self


class CargoSequence(Record):
    title: Name | None = None
    kind: Literal["cargo", "exchange"] = "cargo"
    start: Name
    end: Name | None = None
    # In t/h and m3/h.
    loading_rate: Positive | None = None
    pump_rate: Positive | None = None
    max_trim: Length | None = None
    min_gm: Extra = 0.15
    # With none, they are planned.
    steps: tuple[Step, ...] = ()

    @model_validator(mode="after")
    def _can_be_worked(self) -> "CargoSequence":
        if self.kind == "cargo" and not (self.end and self.loading_rate):
            raise ValueError('a cargo sequence needs "end" and "loading_rate"')
        return self
