"""How `ship.toml` names a mesh, and says where it lies."""

from typing import Annotated, Literal

from pydantic import Field, model_validator

from manualgen.ship.fields import Flag, Length, Number
from manualgen.ship.table_files import File
from manualgen.ship.units import FOOT

Direction = Literal["x", "-x", "y", "-y", "z", "-z"]
# In m.
MESH_UNITS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": FOOT, "in": FOOT / 12}


class MeshFile(File):
    """An STL, OBJ or PLY file of a hull, a hold or a tank. Its x follows the ship's unless it has its own."""

    units: Literal["m", "cm", "mm", "ft", "in"] = "m"
    """The unit of the file's numbers."""
    scale: Annotated[Number, Field(ge=1e-6, le=1e6)] = 1.0
    """The ship's size over the model's."""
    up: Direction = "z"
    """The file's axis that points up."""
    forward: Direction | None = None
    """The file's axis that points to the bow."""
    keel: Number = 0.0
    """Where the baseline lies on the file's axis, in its own numbers."""
    centreline: Number = 0.0
    """Where the centreline lies on the file's axis, in its own numbers."""
    aft_perpendicular: Number | None = None
    """Where the aft perpendicular lies on the file's axis, in its own numbers."""
    x_origin: Literal["ap", "midship"] | None = None
    """Where x is zero in this file."""
    x_positive: Literal["forward", "aft"] | None = None
    """The direction in which x rises in this file."""
    weld: Annotated[Length, Field(le=0.1)] | None = None
    """The widest gap that is welded, on the ship; by default a hairline for its length."""
    close_transom: Flag = False
    """Whether a hull that is open at its aft end is closed there."""

    @model_validator(mode="after")
    def _says_each_thing_once(self) -> "MeshFile":
        if self.forward and self.x_positive:
            raise ValueError('give "forward" or "x_positive", not both')
        if self.aft_perpendicular is not None and self.x_origin:
            raise ValueError('give "aft_perpendicular" or "x_origin", not both')
        if self.up[-1] == (self.forward or "x")[-1]:
            raise ValueError(
                '"up" and "forward" must be different axes; "forward" is along x unless it is given'
            )
        return self

    @property
    def size(self) -> float:
        """The length on the ship, in m, of one unit in the file."""
        return MESH_UNITS[self.units] * self.scale
