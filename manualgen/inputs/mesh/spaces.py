"""Reads a hold or a tank from a mesh. It is mended as a hull is, but no opening in it is ever closed."""

from collections.abc import Iterator

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.numeric import Array
from manualgen.geometry.body import UP, Body
from manualgen.geometry.mesh_shape import MeshShape
from manualgen.inputs.mesh.closing import PlacedMesh, closed, widest_gap
from manualgen.inputs.mesh.fit import is_half
from manualgen.inputs.mesh.placement import Placement, as_toml, changed, spans
from manualgen.inputs.mesh.triangles import read_triangles
from manualgen.inputs.table.reader import Reader
from manualgen.ship.description import Description
from manualgen.ship.hold import Hold
from manualgen.ship.mesh_file import MESH_UNITS, MeshFile
from manualgen.ship.tank import Tank

# As a share of its breadth: how far from the centreline the contents of a symmetric space may be centred.
_OFF_CENTRE = 0.001
# In m. A space that is smaller than this each way is in the wrong unit.
_SMALLEST = 0.2


def _fits(points: Array, description: Description) -> bool:
    given = description.ship
    lows, highs = points.min(axis=0), points.max(axis=0)
    least = [-0.1 * given.length_bp, -0.6 * given.breadth, -0.1 * given.depth]
    most = [1.1 * given.length_bp, 0.6 * given.breadth, 2.5 * given.depth]
    return bool((lows >= least).all() and (highs <= most).all() and (highs - lows).max() > _SMALLEST)


def _other_settings(settings: MeshFile, description: Description) -> Iterator[MeshFile]:
    """Settings that may have been meant, the likeliest first."""
    if description.hull and description.hull.mesh:
        yield changed(description.hull.mesh, file=settings.file, close_transom=None, weld=None)
    for units in ("m", "mm", "ft", "cm", "in"):
        yield changed(settings, units=units)
    if (settings.forward or "x")[-1] != "y":
        yield from (changed(settings, units=units, up="y") for units in MESH_UNITS)


def _surface(reader: Reader, settings: MeshFile, description: Description) -> Body:
    """The file's triangles in the ship. Raises InputError if they lie well outside her."""
    file = reader.file(settings)
    if settings.close_transom:
        raise InputError(
            f'{file.path}: "close_transom" is for a hull, and this is a hold or a tank. Remove it.'
        )
    triangles = read_triangles(file)
    points = triangles.reshape(-1, 3)
    placement = Placement.of(settings, reader.context)
    if _fits(placement.in_ship(points), description):
        return placement.body(triangles)
    cure = 'Give its "units", "scale", "up", "forward", "keel", "centreline" or "aft_perpendicular".'
    for other in _other_settings(settings, description):
        placed = Placement.of(other, reader.context).in_ship(points)
        if _fits(placed, description):
            cure = f"With {as_toml(other)} it would span {spans(placed)} m: confirm that against the drawing."
            break
    raise InputError(
        f"{file.path}: it would span {spans(placement.in_ship(points))} m, which is no space in this ship. {cure}"
    )


def _closed_space(mesh: PlacedMesh) -> Body:
    result = closed(mesh)
    if result.inner_shells:
        # In a hull it is buoyant either way. In a space it may be a trunk, which holds nothing.
        where = mesh.placement.where([shell.vertices for shell in result.inner_shells])
        raise InputError(
            f"{mesh.path}: one shell lies inside another, at {where}. Delete it; if it takes up room, "
            'allow for that with "volume_factor".'
        )
    # A bulkhead that was written in single precision is put back on its round number.
    return Body(result.body.vertices.round(4), result.body.faces)


def _is_symmetric(body: Body) -> bool:
    """Whether its contents are centred on the centreline at every filling."""
    bottom, top = body.bounds[:, 2]
    tcg = body.under(UP, np.linspace(bottom, top, 11)[1:]).centre[:, 1]
    return bool(np.abs(np.nan_to_num(tcg)).max() <= _OFF_CENTRE * np.ptp(body.bounds[:, 1]))


def with_hold_mesh(reader: Reader, description: Description, hold: Hold) -> Hold:
    """The hold with its mesh read, if it has one."""
    if not hold.mesh:
        return hold
    surface = _surface(reader, hold.mesh, description)
    mesh = PlacedMesh(reader, hold.mesh, surface, is_half(surface.bounds, widest_gap(reader, hold.mesh)))
    body = _closed_space(mesh)
    if not _is_symmetric(body):
        raise InputError(
            f'{mesh.path}: hold "{hold.name}" is not symmetric about the centreline, which is not modelled. '
            'Check "centreline" and "up"; or export one half, to be mirrored; or give an approved table.'
        )
    # Grain is shifted to port, so the little that the hold is off centre is made to add to its moments.
    return hold.with_mesh(MeshShape(body.mirrored() if body.centre[1] > 0 else body))


def with_tank_mesh(reader: Reader, description: Description, tank: Tank) -> Tank:
    """The tank with its mesh read, if it has one.

    Programs differ in which side they call positive, so the tank's `side` decides, and never the file.
    """
    if not tank.mesh:
        return tank
    surface = _surface(reader, tank.mesh, description)
    gap = widest_gap(reader, tank.mesh)
    # A tank beside the centreline looks just like half of one that is on it.
    half = tank.side == "centre" and "side" in tank.model_fields_set and is_half(surface.bounds, gap)
    if "side" not in tank.model_fields_set and is_half(surface.bounds, gap):
        raise InputError(
            f'{reader.file(tank.mesh).path}: tank "{tank.name}" ends at the centreline. Give its side: "port", '
            '"starboard" or "both"; or side = "centre" if this is half of it, to be mirrored.'
        )
    mesh = PlacedMesh(reader, tank.mesh, surface, half)
    body = _closed_space(mesh)
    if body.centre[1] < 0:
        body = body.mirrored()
    if fault := _side_fault(tank, body, gap):
        raise InputError(f'{mesh.path}: tank "{tank.name}" {fault}.')
    return tank.with_mesh(MeshShape(body))


def _side_fault(tank: Tank, body: Body, gap: float) -> str | None:
    """Why a body, which is centred to starboard or on the centreline, cannot be on the tank's side."""
    is_off_centre = body.centre[1] > _OFF_CENTRE * np.ptp(body.bounds[:, 1])
    if tank.side == "centre" and is_off_centre:
        return f'is centred {body.centre[1]:.3f} m off the centreline. Give side = "port" or "starboard"'
    if tank.side != "centre" and not is_off_centre:
        return 'is centred on the centreline. Export the tank of one side alone, or give side = "centre"'
    if tank.side == "both" and body.bounds[0, 1] < -gap:
        return 'crosses the centreline, so a pair would overlap. Give side = "port" or "starboard"'
    return None
