"""Reads `[hull]`: sections, a table of offsets or a mesh, and the side profile."""

from collections.abc import Iterator

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.numeric import Array
from manualgen.geometry.body import UP, Body
from manualgen.geometry.loft import loft
from manualgen.geometry.outline import Outline, crossing_edges, section_fault
from manualgen.inputs.reader import Reader, Records
from manualgen.inputs.stl import read_mesh
from manualgen.ship.description import Description, HullFiles
from manualgen.ship.hull import Hull
from manualgen.ship.input_tables import HULL_OFFSETS, HULL_PROFILE, HULL_SECTIONS

HullSection = tuple[int, float, Array]


def _listed_sections(records: Records) -> Iterator[HullSection]:
    """A section ends where x changes, or where its outline has come back to the centreline and starts again."""
    x, y, z = (records.complete(["x", "y", "z"])[name] for name in "xyz")
    again = np.zeros(len(x), bool)
    again[2:-1] = (y[:-3] > 0) & (y[1:-2] == 0) & (y[2:-1] == 0) & (z[2:-1] < z[1:-2]) & (x[3:] == x[2:-1])
    for rows in np.split(np.arange(len(x)), np.flatnonzero((np.diff(x) != 0) | again[1:]) + 1):
        points = np.column_stack([y[rows], z[rows]])
        points = points[::-1] if points[0, 1] > points[-1, 1] else points
        # A section drawn to the deck edge is closed with a flat deck, and likewise at the bottom.
        ends = [[[0, height]] if side > 0 else np.empty((0, 2)) for side, height in points[[0, -1]]]
        yield int(rows[0]), float(x[rows[0]]), np.vstack([ends[0], points, ends[1]])


def _offset_sections(records: Records, settings: HullFiles, length: float) -> Iterator[HullSection]:
    """Every station gets a point for each waterline, so that waterline joins waterline."""
    key = "x" if "x" in records.values else "station"
    if key == "station" and not settings.stations:
        raise InputError(
            f'{records.label}: it runs by station. Set "stations" in [hull] to the number of the fore perpendicular.'
        )
    x = records.complete([key, "z"])[key] * (length / (settings.stations or 1) if key == "station" else 1)
    y, z, waterlines = records["y"], records["z"], np.unique(records["z"])
    for station in np.unique(x).tolist():
        rows = np.flatnonzero(x == station)
        keel, deck_y, deck_z = (
            records[name][rows[0]] if name in records.values else np.nan
            for name in ("keel_height", "deck_half_breadth", "deck_height")
        )
        given = rows[~np.isnan(y[rows])]
        given = given[np.argsort(z[given])]
        for empty in (
            row for row in rows[np.isnan(y[rows])] if len(given) and z[given[0]] < z[row] < z[given[-1]]
        ):
            raise InputError(
                f"{records.place(empty, 'y')}: the half-breadth is missing; write 0 if there is no hull here."
            )
        if not len(given):
            raise InputError(
                f"{records.place(rows[0], key)}: this station has no half-breadths; write 0 for a stem."
            )
        heights = np.clip(waterlines, z[given[0]], np.fmin(z[given[-1]], deck_z))
        side = np.column_stack([np.interp(heights, z[given], y[given]), heights])
        edge = np.where(np.isnan([deck_y, deck_z]), side[-1], [deck_y, deck_z])
        yield int(rows[0]), station, np.vstack([[0, np.fmin(keel, heights[0])], side, edge, [0, edge[1]]])


def _lofted(records: Records, sections: list[HullSection]) -> Body:
    steps = np.diff([x for _, x, _ in sections])
    if not steps.any():
        raise InputError(f"{records.label}: a hull needs at least two sections, at different x.")
    for i in np.flatnonzero(steps * np.sign(steps.sum() or 1) < 0)[:1]:
        raise InputError(
            f"{records.place(sections[i + 1][0], 'x')}: the sections must be in order along the ship."
        )
    for row, _, points in sections:
        if fault := "it has over 2,000 points" if len(points) > 2000 else section_fault(points):
            raise InputError(f"{records.place(row, 'x')}: in the section that starts here, {fault}.")
    return loft(
        [(x, np.repeat(points, 1 + (len(points) < 2), axis=0).tolist()) for _, x, points in sections]
    ).body


def _check_against_particulars(body: Body, description: Description, label: str) -> None:
    given, ((aft, port, bottom), (fore, starboard, top)) = description.ship, body.bounds
    length = given.length_bp
    fits = (
        abs(aft) < 0.25 * length
        and abs(fore - length) < 0.25 * length
        and 0.8 < (starboard - port) / given.breadth < 1.5
    )
    if not (fits and -given.depth < bottom < 0.5 * given.summer_draft and top > given.summer_draft):
        raise InputError(
            f"{label}: the hull spans x {description.x_as_written(aft):.2f} to {description.x_as_written(fore):.2f}, "
            f"y {port:.2f} to {starboard:.2f} and z {bottom:.2f} to {top:.2f} m, which does not fit the particulars. "
            "Check its units and its origin."
        )
    if not abs(body.under(UP, given.summer_draft).centre[0, 1]) <= 0.002 * given.breadth:
        raise InputError(
            f"{label}: the hull has no volume, or is not symmetric about y = 0, which is not modelled."
        )


def read_hull(reader: Reader, description: Description) -> Hull:
    settings = description.hull
    assert settings
    if settings.mesh:
        label = str(reader.folder / settings.mesh.path)
        body = read_mesh(reader.file(settings.mesh), settings.mesh, reader.context)
    elif settings.sections:
        records = reader.read(settings.sections, HULL_SECTIONS, "sections")
        label, body = records.label, _lofted(records, list(_listed_sections(records)))
    else:
        records = reader.read(settings.offsets or (), HULL_OFFSETS, "offsets")
        sections = _offset_sections(records, settings, description.ship.length_bp)
        label, body = records.label, _lofted(records, list(sections))
    _check_against_particulars(body, description, label)
    return Hull(label, body, description)


def read_profile(reader: Reader, settings: HullFiles) -> Outline:
    """The side view, with x in the place of y."""
    records = reader.read(settings.profile or (), HULL_PROFILE, "profile").complete(["x", "z"])
    points = np.column_stack([records["x"], records["z"]])
    if not 3 <= len(points) <= 2000:
        raise InputError(f"{records.label}: a profile has from 3 to 2,000 points, in order round the ship.")
    if crossing := crossing_edges(points):
        raise InputError(
            f"{records.place(crossing[0] - 1, 'x')}: the edge from this point crosses that from point {crossing[1]}."
        )
    outline = Outline.through(points)
    return outline if outline.above(points[:, 1].min())[0] > 0 else Outline.through(points[::-1])
