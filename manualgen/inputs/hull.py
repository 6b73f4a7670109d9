"""Reads `[hull]`: sections, a table of offsets or a mesh, and the side profile."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.numeric import Array
from manualgen.geometry.body import UP, Body
from manualgen.geometry.loft import loft
from manualgen.geometry.outline import Outline, crossing_edges, section_fault
from manualgen.inputs.mesh import read_hull_mesh
from manualgen.inputs.reader import Reader, Records
from manualgen.ship.description import Description
from manualgen.ship.hull import Hull
from manualgen.ship.hull_files import HullFiles
from manualgen.ship.input_tables import HULL_OFFSETS, HULL_PROFILE, HULL_SECTIONS


class HullSection(NamedTuple):
    """The starboard half of one cross-section."""

    # The record at which it starts, for messages.
    record: int
    # In m forward of the aft perpendicular.
    x: float
    # (y, z) in m, from the keel to the deck.
    points: Array


def _listed_sections(records: Records) -> Iterator[HullSection]:
    """The sections in a table of x, y and z.

    A section ends where x changes, or where its outline has come back to the centreline and starts again.
    """
    records.complete(["x", "y", "z"])
    x, y, z = records["x"], records["y"], records["z"]
    # A point starts a second section at one x if the outline has just come in to the centreline, this point is
    # lower on the centreline, and the next point has the same x.
    restarts = np.zeros(len(x), bool)
    restarts[2:-1] = (y[:-3] > 0) & (y[1:-2] == 0) & (y[2:-1] == 0) & (z[2:-1] < z[1:-2]) & (x[3:] == x[2:-1])
    starts = np.flatnonzero((np.diff(x) != 0) | restarts[1:]) + 1
    for rows in np.split(np.arange(len(x)), starts):
        points = np.column_stack([y[rows], z[rows]])
        if points[0, 1] > points[-1, 1]:  # listed from the deck down
            points = points[::-1]
        # A section drawn to the deck edge is closed with a flat deck, and likewise at the bottom.
        (bottom_y, bottom_z), (top_y, top_z) = points[[0, -1]]
        if bottom_y > 0:
            points = np.vstack([[0, bottom_z], points])
        if top_y > 0:
            points = np.vstack([points, [0, top_z]])
        yield HullSection(int(rows[0]), float(x[rows[0]]), points)


def _offset_sections(records: Records, settings: HullFiles, length: float) -> Iterator[HullSection]:
    """The sections in a table of offsets. Each gets a point for every waterline, so that like joins like."""
    if "x" in records.values:
        key = "x"
        scale = 1.0
    elif settings.stations:
        key = "station"
        scale = length / settings.stations
    else:
        raise InputError(
            f'{records.label}: it runs by station. Set "stations" in [hull] to the number of the fore perpendicular.'
        )
    records.complete([key, "z"])
    x, y, z = records[key] * scale, records["y"], records["z"]
    waterlines = np.unique(z)

    def optional(name: str, row: int) -> float:
        return records[name][row] if name in records.values else np.nan

    for station in np.unique(x).tolist():
        rows = np.flatnonzero(x == station)
        keel_z = optional("keel_height", rows[0])
        deck_y = optional("deck_half_breadth", rows[0])
        deck_z = optional("deck_height", rows[0])
        given = rows[~np.isnan(y[rows])]
        if not len(given):
            raise InputError(
                f"{records.place(rows[0], key)}: this station has no half-breadths; write 0 for a stem."
            )
        given = given[np.argsort(z[given])]
        lowest, highest = z[given[0]], z[given[-1]]
        for row in rows.tolist():
            if np.isnan(y[row]) and lowest < z[row] < highest:
                raise InputError(
                    f"{records.place(row, 'y')}: the half-breadth is missing; write 0 if there is no hull here."
                )
        # np.fmin passes over NaN, which stands for a keel or a deck that is not given.
        heights = np.clip(waterlines, lowest, np.fmin(highest, deck_z))
        side = np.column_stack([np.interp(heights, z[given], y[given]), heights])
        keel = [0, np.fmin(keel_z, heights[0])]
        deck_edge = np.where(np.isnan([deck_y, deck_z]), side[-1], [deck_y, deck_z])
        deck_centre = [0, deck_edge[1]]
        yield HullSection(int(rows[0]), station, np.vstack([keel, side, deck_edge, deck_centre]))


def _lofted(records: Records, sections: list[HullSection]) -> Body:
    """The closed body through the sections, which may be listed from either end of the ship."""
    steps = np.diff([section.x for section in sections])
    if not steps.any():
        raise InputError(f"{records.label}: a hull needs at least two sections, at different x.")
    direction = -1 if steps.sum() < 0 else 1
    backward = np.flatnonzero(steps * direction < 0)
    if len(backward):
        place = records.place(sections[backward[0] + 1].record, "x")
        raise InputError(f"{place}: the sections must be in order along the ship.")
    outlines = []
    for record, x, points in sections:
        fault = "it has over 2,000 points" if len(points) > 2000 else section_fault(points)
        if fault:
            raise InputError(f"{records.place(record, 'x')}: in the section that starts here, {fault}.")
        if len(points) < 2:
            # A pointed end is one point, and an outline needs two.
            points = np.repeat(points, 2, axis=0)
        outlines.append((x, points.tolist()))
    return loft(outlines).body


def _check_against_particulars(body: Body, description: Description, label: str) -> None:
    """Raises InputError if the hull is far from her main dimensions, or is not symmetric."""
    given = description.ship
    length = given.length_bp
    (aft, port, bottom), (fore, starboard, top) = body.bounds
    length_fits = abs(aft) < 0.25 * length and abs(fore - length) < 0.25 * length
    breadth_fits = 0.8 < (starboard - port) / given.breadth < 1.5
    height_fits = -given.depth < bottom < 0.5 * given.summer_draft and top > given.summer_draft
    if not (length_fits and breadth_fits and height_fits):
        raise InputError(
            f"{label}: the hull spans x {description.x_as_written(aft):.2f} to {description.x_as_written(fore):.2f}, "
            f"y {port:.2f} to {starboard:.2f} and z {bottom:.2f} to {top:.2f} m, which does not fit the particulars. "
            "Check its units and its origin."
        )
    # It is NaN if nothing is under water.
    tcb = body.under(UP, given.summer_draft).centre[0, 1]
    if np.isnan(tcb) or abs(tcb) > 0.002 * given.breadth:
        raise InputError(
            f"{label}: the hull has no volume, or is not symmetric about y = 0, which is not modelled."
        )


def read_hull(reader: Reader, description: Description) -> Hull:
    """The hull that `[hull]` gives, checked against her particulars."""
    settings = description.hull
    assert settings
    if settings.mesh:
        label = str(reader.folder / settings.mesh.path)
        body = read_hull_mesh(reader, settings.mesh, description)
    elif settings.sections:
        records = reader.read(settings.sections, HULL_SECTIONS, "sections")
        label = records.label
        body = _lofted(records, list(_listed_sections(records)))
    else:
        records = reader.read(settings.offsets or (), HULL_OFFSETS, "offsets")
        sections = _offset_sections(records, settings, description.ship.length_bp)
        label = records.label
        body = _lofted(records, list(sections))
    _check_against_particulars(body, description, label)
    return Hull(label, body, description)


def read_profile(reader: Reader, settings: HullFiles) -> Outline:
    """The ship's side view, in m. What an Outline calls y is x here."""
    records = reader.read(settings.profile or (), HULL_PROFILE, "profile").complete(["x", "z"])
    points = np.column_stack([records["x"], records["z"]])
    if not 3 <= len(points) <= 2000:
        raise InputError(f"{records.label}: a profile has from 3 to 2,000 points, in order round the ship.")
    if crossing := crossing_edges(points):
        raise InputError(
            f"{records.place(crossing[0] - 1, 'x')}: the edge from this point crosses that from point {crossing[1]}."
        )
    outline = Outline.through(points)
    # Points that run the wrong way round give a negative area.
    area = outline.above(points[:, 1].min())[0]
    return outline if area > 0 else Outline.through(points[::-1])
