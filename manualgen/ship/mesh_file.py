"""How `ship.toml` names a mesh, and says where it lies."""

from typing import Literal

from manualgen.ship.table_files import File


class MeshFile(File):
    """An STL file of the hull. Its x follows the ship's conventions unless it has its own."""

    units: Literal["m", "cm", "mm", "ft"] = "m"
    x_origin: Literal["ap", "midship"] | None = None
    x_positive: Literal["forward", "aft"] | None = None
