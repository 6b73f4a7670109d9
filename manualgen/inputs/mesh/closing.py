"""Closes a mesh that has been placed in the ship, and puts into words what was done or what is wrong."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from manualgen.base.errors import InputError
from manualgen.geometry.body import Body
from manualgen.geometry.mesh import Holes, MeshFault
from manualgen.geometry.mesh_deck import DeckRule
from manualgen.geometry.mesh_repair import Repaired, repaired
from manualgen.geometry.mesh_seams import with_other_half
from manualgen.inputs.mesh.placement import Placement, as_toml, changed
from manualgen.inputs.table.reader import Reader
from manualgen.ship.mesh_file import MeshFile

# A hairline is this share of the ship's length, 5 mm in 100 m; and in m, never less than this.
_HAIRLINE = 5e-5
_LEAST_HAIRLINE = 0.002
# In m. The wider welds that are tried, to offer the least that would close a mesh.
_WIDER_WELDS = (0.02, 0.05)


@dataclass(frozen=True, eq=False)
class PlacedMesh:
    """A mesh file, and its triangles in the ship."""

    reader: Reader
    settings: MeshFile
    surface: Body
    # Whether it is one side, to be mirrored.
    half: bool
    # For a hull.
    deck: DeckRule | None = None

    @property
    def path(self) -> Path:
        """The file, for messages."""
        return self.reader.folder / self.settings.path

    @property
    def placement(self) -> Placement:
        """How the file lies in the ship."""
        return Placement.of(self.settings, self.reader.context)

    def repair(self) -> Repaired:
        """Raises a MeshFault if it cannot be closed."""
        gap = widest_gap(self.reader, self.settings)
        surface = with_other_half(self.surface, gap) if self.half else self.surface
        if not len(surface.faces):
            raise Holes([self.surface.vertices])
        return repaired(surface, gap, self.deck)


def widest_gap(reader: Reader, settings: MeshFile) -> float:
    """The widest gap that is welded, in m."""
    return settings.weld or max(_HAIRLINE * reader.context.length_bp, _LEAST_HAIRLINE)


def closed(mesh: PlacedMesh) -> Repaired:
    """The closed body, with a note of all that was done to it. Raises InputError with the place of a fault."""
    try:
        result = mesh.repair()
    except MeshFault as fault:
        raise InputError(f"{mesh.path}: {_fault_text(mesh, fault)}") from None
    if done := list(_steps(mesh, result)):
        mesh.reader.account.notes.append(f"{mesh.path}: {'; '.join(done)}.")
    return result


def _fault_text(mesh: PlacedMesh, fault: MeshFault) -> str:
    places = fault.places
    if mesh.half:
        # The user can look only at the side that is in the file.
        side = mesh.surface.bounds[:, 1].mean()
        places = [kept for points in places if len(kept := points[points[:, 1] * side >= 0])] or places
    where = mesh.placement.where(places)
    if not isinstance(fault, Holes):
        return (
            f"the surface passes through itself or has no clear inside, at {where}. "
            "Unite its parts into one solid in the CAD program, and export it again."
        )
    return f"the mesh has holes, at {where}. {_cure_for_holes(mesh)}"


def _cure_for_holes(mesh: PlacedMesh) -> str:
    if mesh.deck and not mesh.deck.close_transom:
        settings = changed(mesh.settings, close_transom=True)
        if _closes(replace(mesh, settings=settings, deck=replace(mesh.deck, close_transom=True))):
            return f"If that is the transom, and no part of the hull is missing abaft it, write {as_toml(settings)}."
    for weld in _WIDER_WELDS:
        settings = changed(mesh.settings, weld=weld)
        if weld > widest_gap(mesh.reader, mesh.settings) and _closes(replace(mesh, settings=settings)):
            return f"If they are only gaps between its surfaces, write {as_toml(settings)}."
    cure = "Close them in the CAD program, or delete the loose surfaces there, and export it again."
    if mesh.deck:
        return f"{cure} Only a deck is closed for you, and the depth is given as {mesh.deck.depth:g} m."
    return cure


def _closes(mesh: PlacedMesh) -> bool:
    try:
        mesh.repair()
    except MeshFault:
        return False
    return True


def _steps(mesh: PlacedMesh, result: Repaired) -> Iterator[str]:
    if mesh.half:
        yield "it has one side only, and was mirrored about the centreline"
    if result.dropped_faces:
        yield f"faces that are repeated or have no area were dropped ({result.dropped_faces:,})"
    if result.widest_weld:
        yield f"gaps of up to {1000 * result.widest_weld:.2f} mm were welded"
    if result.junctions:
        yield f"T-junctions were welded ({result.junctions:,})"
    if transoms := [cover.transom for cover in result.covers if len(cover.transom)]:
        yield f"the open transom was closed, at {mesh.placement.where(transoms)}"
    if decks := [cover.deck for cover in result.covers if len(cover.deck)]:
        yield f"the open deck was closed straight across, with no camber, at {mesh.placement.where(decks)}"
    if result.turned_faces:
        yield f"faces that pointed the wrong way were turned ({result.turned_faces:,})"
    if result.unused_faces:
        yield f"faces of inner walls, or that enclose nothing, were left out ({result.unused_faces:,})"
    if result.shell_count > 1:
        overlap = f", and the {result.overlap:,.1f} m3 where they overlap is counted once"
        yield f"its {result.shell_count} shells were united{overlap if result.overlap >= 0.05 else ''}"
    if result.inner_shells:
        where = mesh.placement.where([shell.vertices for shell in result.inner_shells])
        yield f"what lies inside another shell adds nothing, at {where}"
