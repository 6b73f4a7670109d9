"""Reads a hull from a mesh, as a CAD program exports it."""

from collections.abc import Iterator

from manualgen.base.errors import InputError
from manualgen.geometry.body import UP, Body
from manualgen.geometry.mesh_deck import SAME_HEIGHT, DeckRule
from manualgen.geometry.mesh_repair import Repaired
from manualgen.inputs.mesh.closing import PlacedMesh, closed
from manualgen.inputs.mesh.fit import HullFit, fits, is_half_hull
from manualgen.inputs.mesh.placement import Placement, spans
from manualgen.inputs.mesh.triangles import read_triangles
from manualgen.inputs.table.reader import Reader
from manualgen.ship.description import Description, Particulars
from manualgen.ship.mesh_file import MeshFile

# No ship is as fine as this.
_LEAST_BLOCK_COEFFICIENT = 0.15


def read_hull_mesh(reader: Reader, settings: MeshFile, description: Description) -> Body:
    """The closed hull in a mesh: in m, with x forward of the aft perpendicular and its faces outward."""
    file, given = reader.file(settings), description.ship
    triangles = read_triangles(file)
    fit = HullFit(triangles, given, reader.context)
    # What counts as a gap or as the deck depends on her size, so that is settled first.
    bounds = fit.placed(settings).bounds
    if not fits(bounds, given):
        raise InputError(
            f"{file.path}: the file spans {spans(triangles.reshape(-1, 3))}, which does not fit the particulars. "
            f"Check its units and its origin. {fit.cure(settings)}"
        )
    surface = Placement.of(settings, reader.context).body(triangles)
    deck = DeckRule(given.depth, given.summer_draft, settings.close_transom)
    result = closed(PlacedMesh(reader, settings, surface, is_half_hull(bounds, given), deck))
    if cure := fit.off_centre_cure(settings, result.body):
        raise InputError(f"{file.path}: the hull is not symmetric about the file's zero. Write {cure}.")
    doubts = [*fit.doubts(settings, result.body), *_form_doubts(result, given)]
    reader.account.warnings.extend(f"{file.path}: {doubt}" for doubt in doubts)
    return result.body


def _form_doubts(result: Repaired, given: Particulars) -> Iterator[str]:
    slack = SAME_HEIGHT * given.depth
    for cover in result.covers:
        if not len(cover.deck):
            continue
        lowest = cover.deck[:, 2].min()
        closed_at = f"the deck that was added is {lowest:.3f} m above the baseline at its lowest"
        if lowest > given.depth + slack:
            yield (
                f"{closed_at}, and the depth is {given.depth:g} m. All under it counts as buoyant: if that edge is "
                "the top of a bulwark, or of anything not weathertight, cut the mesh off at the deck."
            )
        elif lowest < given.depth - slack:
            yield f"{closed_at}, and the depth is {given.depth:g} m. Check that no plating is missing."
    box = given.length_bp * given.breadth * given.summer_draft
    block_coefficient = result.body.under(UP, given.summer_draft).volume[0] / box
    if block_coefficient < _LEAST_BLOCK_COEFFICIENT:
        yield (
            f"the block coefficient is only {block_coefficient:.3f}. If the mesh is of plating that has a "
            "thickness, export the moulded surface alone."
        )
