"""From the triangles that a CAD program wrote to one closed body, with a record of what that took."""

from dataclasses import dataclass, field, replace

from manualgen.geometry.body import Body
from manualgen.geometry.mesh import Edges, Holes, Tangled, miscounted, places_of
from manualgen.geometry.mesh_deck import Cover, DeckRule, decked
from manualgen.geometry.mesh_seams import stitched, welded, without_repeats, without_slivers
from manualgen.geometry.mesh_shells import outer_shells, solids_in_order, united

# Seams are closed within these shares of the gap in turn, so that the two sides of a fine stem are not confused.
_STAGES = (0.01, 0.2, 1.0)


@dataclass(frozen=True, eq=False)
class Repaired:
    """A closed body that faces outward, and what was done to make it so."""

    body: Body
    # Faces that were repeated, or had no area.
    dropped_faces: int = 0
    # The furthest that a vertex was moved to close a gap, in m.
    widest_weld: float = 0.0
    junctions: int = 0
    covers: list[Cover] = field(default_factory=list)
    turned_faces: int = 0
    # Faces of inner walls, and of sheets that enclose nothing.
    unused_faces: int = 0
    shell_count: int = 1
    # What the shells' volumes add up to beyond that of the body, in m³.
    overlap: float = 0.0
    inner_shells: list[Body] = field(default_factory=list)


def repaired(body: Body, gap: float, deck: DeckRule | None = None) -> Repaired:
    """The body within these triangles. Gaps up to `gap` m are welded, and with a rule an open deck is closed.

    Raises a MeshFault where they enclose no definite volume.
    """
    solids = solids_in_order(body)
    result = _as_one_body(Repaired(solids) if solids else _closed(body, gap, deck))
    if places := miscounted(result.body):
        raise Tangled(places)
    return result


def _closed(body: Body, gap: float, deck: DeckRule | None) -> Repaired:
    """The surface with no free edge left."""
    surface = without_repeats(without_slivers(body))
    dropped = len(body.faces) - len(surface.faces)
    widest, junctions = 0.0, 0
    for share in _STAGES:
        surface, moved = welded(surface, share * gap)
        # Until the last stage, a vertex near the end of an edge is left for the weld.
        surface, splits = stitched(without_repeats(surface), share * gap, clearance=gap if share < 1 else 0.0)
        widest, junctions = max(widest, moved), junctions + splits
    surface = without_repeats(surface)
    if not len(surface.faces):
        raise Holes([body.vertices])
    covers: list[Cover] = []
    if deck:
        surface, covers = decked(surface, deck)
    elif len(free := Edges.of(surface).free):
        raise Holes(places_of(surface, free))
    return Repaired(surface, dropped, widest, junctions, covers)


def _as_one_body(closed: Repaired) -> Repaired:
    shells, turned = outer_shells(closed.body)
    if not shells:
        raise Holes([closed.body.vertices])
    body, inner = united(shells)
    return replace(
        closed,
        body=body,
        turned_faces=turned,
        unused_faces=len(closed.body.faces) - sum(len(shell.faces) for shell in shells),
        shell_count=len(shells),
        overlap=sum(shell.volume for shell in shells) - body.volume,
        inner_shells=inner,
    )
