"""The limits within which a ship is worked, her hull girder's sections, and the manual's attachments."""

from typing import Annotated, Literal

from pydantic import Field, model_validator

from manualgen.ship.fields import (
    Flag,
    Length,
    Name,
    Number,
    Position,
    Positive,
    Record,
    Words,
)
from manualgen.ship.table_files import File


class Point(Record):
    """A point in the side view, in m: forward of the aft perpendicular, and above the baseline."""

    x: Position
    z: Length


class Propeller(Record):
    """The propeller's size and position, in m, and how deep it must be."""

    diameter: Length
    shaft_height: Length
    x: Position = 0.0
    # In percent of the diameter, from the lower tip: 100 just covers it.
    least_immersion: Positive = 100.0

    @property
    def least_draft(self) -> float:
        """The draft at the propeller, in m, that gives the least immersion."""
        return self.shaft_height + self.diameter * (self.least_immersion / 100 - 0.5)


class TorsionLimit(Record):
    """The permissible torsional moment in kN m, at one position."""

    x: Position
    moment: Positive


class EngineRoom(Record):
    """The engine room's bulkheads, in m forward of the aft perpendicular."""

    aft: Position
    fore: Position

    @model_validator(mode="after")
    def _has_length(self) -> "EngineRoom":
        if self.aft >= self.fore:
            raise ValueError('"aft" must lie aft of "fore"')
        return self


class IntendedCargo(Record):
    """A cargo that she is meant to carry."""

    name: Name
    # In bulk, in t/m3.
    density: Positive | None = None
    # Physical and chemical, such as its group in the IMSBC Code and its angle of repose.
    properties: Words = ""


class Operation(Record):
    """`[operation]`: the limits within which she is worked. Drafts are in m."""

    min_draft_fore: Length | None = None
    min_draft_aft: Length | None = None
    # For the least bow height.
    max_draft_fore: Length | None = None
    propeller: Propeller | None = None
    eye: Point | None = None
    # What may hide the sea from the eye; the foremost is taken as the bow.
    obstructions: tuple[Point, ...] = ()
    # In t/m2. Zero says that she is not approved for such cargo. With no value, a condition that has any fails.
    deck_load: Annotated[Number, Field(ge=0)] | None = None
    hatch_load: Annotated[Number, Field(ge=0)] | None = None
    # In t/m3.
    max_cargo_density: Positive | None = None
    # In m3/h.
    ballast_rate: Positive | None = None
    torsion_limits: tuple[TorsionLimit, ...] = ()
    service_area: Words = ""
    cargo_notes: Words = ""
    cargoes: tuple[IntendedCargo, ...] = ()
    # What she may carry that is not in bulk, and how it is to be stowed.
    other_cargoes: Words = ""
    # As on her load line certificate.
    summer_freeboard: Length | None = None
    engine_room: EngineRoom | None = None
    # The rules by which the permissible shear and bending, and the permissible local loads, were determined.
    strength_basis: Words = ""
    local_load_basis: Words = ""
    # The designer's statement on SOLAS XII/6 and 7, and any restriction on cargo of 1.78 t/m3 or more.
    solas_xii_statement: Words = ""
    dense_cargo_limits: Words = ""

    @model_validator(mode="after")
    def _sight_line_is_complete(self) -> "Operation":
        only_one_given = bool(self.eye) != bool(self.obstructions)
        any_behind_eye = self.eye is not None and any(each.x <= self.eye.x for each in self.obstructions)
        if only_one_given or any_behind_eye:
            raise ValueError(
                'the sight line needs "eye", and forward of it "obstructions" with at least the top of the bow'
            )
        return self


class GirderSection(Record):
    """The properties of the hull girder at one position, for UR S11."""

    x: Position
    # In m3: the lesser of those at deck and keel.
    modulus: Annotated[Positive, Field(le=500)]
    # In m4.
    inertia: Annotated[Positive, Field(le=10_000)]
    # In m3.
    first_moment: Annotated[Positive, Field(le=500)]
    # In mm.
    shell_thickness: Annotated[Positive, Field(ge=2, le=200)]
    material_factor: Annotated[Positive, Field(ge=0.6, le=1)] = 1.0


class Strength(Record):
    """`[strength]`: what the permissible bending and shear are derived from, if no table gives them."""

    sections: Annotated[tuple[GirderSection, ...], Field(min_length=2)]
    rule_length: Length | None = None
    block_coefficient: Annotated[Positive, Field(le=1)] | None = None
    # In N/mm2, before the material factor: the bending stress at a tenth of the length from either end.
    end_stress: Annotated[Positive, Field(ge=50, le=175)] | None = None
    # Whether she is built to the Common Structural Rules; by default, if she is a bulk carrier of their time.
    csr: Flag | None = None


class Attachment(File):
    """A PDF whose pages are added to the loading manual."""

    title: Name
    kind: Literal["inclining", "arrangement", "ballast_piping", "local_strength", "other"] = "other"
