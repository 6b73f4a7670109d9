"""The section `[hull]` of `ship.toml`."""

from pydantic import model_validator

from manualgen.ship.fields import Flag, Positive, Record
from manualgen.ship.mesh_file import MeshFile
from manualgen.ship.table_files import Files


class HullFiles(Record):
    """`[hull]`: the files that give the hull's form and its side view."""

    sections: Files | None = None
    offsets: Files | None = None
    mesh: MeshFile | None = None
    # For offsets by station: the number of the fore perpendicular's.
    stations: Positive | None = None
    profile: Files | None = None
    free_trim: Flag = True

    @model_validator(mode="after")
    def _has_one_form(self) -> "HullFiles":
        if sum(map(bool, (self.sections, self.offsets, self.mesh))) != 1:
            raise ValueError('give one of "sections", "offsets" and "mesh"')
        return self
