"""A hold's figures from an approved manual, in place of its shape."""

from typing import Annotated

from pydantic import Field, model_validator

from manualgen.ship.fields import (
    Flag,
    Length,
    Position,
    Record,
    Volume,
    measured,
)
from manualgen.ship.table_files import Files


class ApprovedFilling(Record):
    """A filled hold's approved figures: volume in m3, centre in m, and volumetric heeling moment in m4."""

    volume: Volume
    """The volume of the filled hold."""
    vcg: Length
    """Its centre above the baseline."""
    heeling_moment: Annotated[float, Field(ge=0), measured("volume_moment")]
    """Its volumetric heeling moment, without any factor."""
    lcg: Position | None = None
    """Its centre along the ship."""
    vcg_allows_for_voids: Flag = False
    """Whether `vcg` is that of the grain itself, and not of the whole space."""


class ApprovedBay(Record):
    """The approved figures of the length from one bulkhead position, or end of the hold, to the next."""

    table: Files
    """The table of level, volume, VCG and heeling moment."""
    trimmed: ApprovedFilling | None = None
    """The figures of the filled bay with its ends trimmed."""


class Approved(Record):
    """The hold's figures from an approved manual, in place of its shape."""

    table: Files | None = None
    """The table of level, volume, VCG and heeling moment. With `bays` it is by default their sum."""
    bays: tuple[ApprovedBay, ...] = ()
    """For a hold with `positions`: the figures of each bay, from aft to forward."""
    includes_1_12: Flag
    """Whether the table's heeling moments include the factor 1.12 for a partly filled hold."""
    aft: Position | None = None
    """The aft end of the hold."""
    fore: Position | None = None
    """Its forward end."""
    trimmed: ApprovedFilling | None = None
    """The figures of the filled hold with its ends trimmed."""
    untrimmed: ApprovedFilling | None = None
    """Those with its ends untrimmed."""

    @model_validator(mode="after")
    def _has_a_table(self) -> "Approved":
        if not self.table and (self.trimmed or self.untrimmed or not self.bays):
            raise ValueError('"table" is needed, unless "bays" give all the figures')
        if self.bays and (self.aft is None or self.fore is None):
            raise ValueError('"bays" need "aft" and "fore", the ends of the hold')
        return self
