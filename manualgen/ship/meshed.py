"""What a hold and a tank have in common: either may be given as a mesh."""

from typing import Self

from pydantic import PrivateAttr

from manualgen.geometry.mesh_shape import MeshShape
from manualgen.ship.fields import Record
from manualgen.ship.mesh_file import MeshFile


class Meshed(Record):
    """A space that may name a mesh. Those of a `Ship` have it read; those of her description only name it."""

    mesh: MeshFile | None = None
    """In place of sections: an STL, OBJ or PLY file of the space."""
    _mesh_shape: MeshShape | None = PrivateAttr(default=None)

    def with_mesh(self, shape: MeshShape) -> Self:
        """The same space, with the shape that was read from its mesh, or that the hull left of it."""
        space = self.model_copy()
        space._mesh_shape = shape
        return space

    @property
    def mesh_shape(self) -> MeshShape:
        """The shape in its mesh."""
        assert self._mesh_shape, "take the space from the ship, which has read its mesh"
        return self._mesh_shape
