"""The section `[hull]` of `ship.toml`."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, model_validator

from manualgen.ship.as_typed import one_or_more
from manualgen.ship.fields import Flag, Length, Name, Positive, Record, Series
from manualgen.ship.mesh_file import MeshFile
from manualgen.ship.table_files import ConfirmedRows, Files, TableFile


class OffsetsFile(TableFile):
    """A table of offsets, with what a drawing office leaves to the lines plan."""

    stations: Positive | None = None
    """The number of spaces between the perpendiculars, as in [hull]."""
    stations_from: Literal["ap", "fp"] | None = None
    """The perpendicular at station 0."""
    station_numbers: Series | None = None
    """The number of each station, in the table's order, in place of what the table calls them."""
    waterlines: Series | None = None
    """The height of each waterline in m, in the table's order; with `waterline_spacing`, their numbers."""
    waterline_spacing: Length | None = None
    """Says that the waterlines are numbered, and that number n lies n times this above the baseline."""
    deck_height: Length | None = None
    """The height of the deck at side, wherever the table does not give it."""
    fractions: Flag = False
    """Whether the half-breadths are fractions of half the ship's breadth."""
    transposed: Flag | None = None
    """Whether the stations run across the top."""
    unused: tuple[Name, ...] = ()
    """The headings of columns that are no part of the hull."""


OffsetsFiles = Annotated[
    tuple[OffsetsFile, ...],
    BeforeValidator(one_or_more),
    Field(min_length=1),
]


class HullFiles(Record):
    """`[hull]`: the files that give the hull's form and its side view."""

    sections: Files | None = None
    """A table of x, y and z: starboard halves, from keel to deck."""
    offsets: OffsetsFiles | None = None
    """In place of `sections`: a table of half-breadths."""
    mesh: MeshFile | None = None
    """In place of `sections`: an STL, OBJ or PLY file."""
    stations: Positive | None = None
    """For offsets by station: the number of spaces between the perpendiculars."""
    faired: Flag | None = None
    """Whether curves join the points. By default straight lines do, with a warning if that matters."""
    profile: Files | None = None
    """A table of x and z round the side view, for the windage."""
    free_trim: Flag = True
    """False prints the cross curves at fixed trim. Limits and verdicts are held to free trim all the same."""
    confirmed: ConfirmedRows = ()
    """The rows of the sections or offsets that `check` takes for slips, and that are right all the same; or "all"."""

    @model_validator(mode="after")
    def _has_one_form(self) -> "HullFiles":
        if sum(map(bool, (self.sections, self.offsets, self.mesh))) != 1:
            raise ValueError('give one of "sections", "offsets" and "mesh"')
        if self.mesh and self.faired:
            raise ValueError('a mesh is used as it is; take out "faired"')
        return self
