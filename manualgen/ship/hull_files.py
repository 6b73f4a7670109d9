"""The section `[hull]` of `ship.toml`."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, model_validator

from manualgen.ship.fields import Flag, Length, Name, Positive, Record, Series
from manualgen.ship.mesh_file import MeshFile
from manualgen.ship.table_files import Files, TableFile, _row_numbers

ConfirmedRows = Annotated[tuple[int | str, ...] | Literal["all"], BeforeValidator(_row_numbers)]


class OffsetsFile(TableFile):
    """A table of offsets, with what a drawing office leaves to the lines plan."""

    # As in `[hull]`.
    stations: Positive | None = None
    # The perpendicular at station 0.
    stations_from: Literal["ap", "fp"] | None = None
    # One for each station and for each waterline, in the table's order, in place of what the table calls them.
    station_numbers: Series | None = None
    waterlines: Series | None = None
    # Says that the waterlines are numbered, and that number n lies n times this above the baseline.
    waterline_spacing: Length | None = None
    # Of the deck at side, wherever the table does not give it.
    deck_height: Length | None = None
    # The half-breadths are fractions of half her breadth.
    fractions: Flag = False
    # The stations run across the top.
    transposed: Flag | None = None
    # The headings of columns that are no part of the hull.
    unused: tuple[Name, ...] = ()


OffsetsFiles = Annotated[
    tuple[OffsetsFile, ...],
    BeforeValidator(lambda value: value if isinstance(value, list) else [value]),
    Field(min_length=1),
]


class HullFiles(Record):
    """`[hull]`: the files that give the hull's form and its side view."""

    sections: Files | None = None
    offsets: OffsetsFiles | None = None
    mesh: MeshFile | None = None
    # For offsets by station: the number of spaces between the perpendiculars.
    stations: Positive | None = None
    # Whether curves or straight lines join the points. If it is not said, straight ones, with a warning if it matters.
    faired: Flag | None = None
    profile: Files | None = None
    free_trim: Flag = True
    confirmed: ConfirmedRows = ()
    """The rows of the sections or offsets that `check` takes for slips, and that are right all the same; or "all"."""

    @model_validator(mode="after")
    def _has_one_form(self) -> "HullFiles":
        if sum(map(bool, (self.sections, self.offsets, self.mesh))) != 1:
            raise ValueError('give one of "sections", "offsets" and "mesh"')
        if self.mesh and self.faired:
            raise ValueError('a mesh is used as it is; take out "faired"')
        return self
