"""A hull's cross-sections: reading a list of them, and checking them before they are lofted."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.numeric import Array
from manualgen.geometry.loft import Loft, loft
from manualgen.geometry.outline import section_fault
from manualgen.inputs.table.records import Records


class HullSection(NamedTuple):
    """The starboard half of one cross-section."""

    # Where it starts in its file, for messages.
    place: str
    # In m forward of the aft perpendicular.
    x: float
    # (y, z) in m, from the keel to the deck.
    points: Array
    # For each point: its place in the file, with which each message about it starts; "" for one that was added.
    point_places: tuple[str, ...]


def listed_sections(records: Records) -> Iterator[HullSection]:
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
    by_section = np.split(np.arange(len(x)), starts)
    most_run_up = np.mean([z[rows[0]] < z[rows[-1]] for rows in by_section]) > 0.5
    for rows in by_section:
        points = np.column_stack([y[rows], z[rows]])
        places = [records.place(int(row), "") for row in rows]
        # A slip in its first or last height must not turn a section round.
        runs_up = most_run_up and len(points) > 3 and points[1, 1] < points[-2, 1]
        if points[0, 1] > points[-1, 1] and not runs_up:  # listed from the deck down
            points, places = points[::-1], places[::-1]
        # A section drawn to the deck edge is closed with a flat deck, and likewise at the bottom.
        (bottom_y, bottom_z), (top_y, top_z) = points[[0, -1]]
        if bottom_y > 0:
            points, places = np.vstack([[0, bottom_z], points]), ["", *places]
        if top_y > 0:
            points, places = np.vstack([points, [0, top_z]]), [*places, ""]
        yield HullSection(records.place(int(rows[0]), "x"), float(x[rows[0]]), points, tuple(places))


def lofted(label: str, sections: list[HullSection]) -> Loft:
    """Straight lines through the sections, which may be listed from either end of the ship."""
    steps = np.diff([section.x for section in sections])
    if not steps.any():
        raise InputError(f"{label}: a hull needs at least two sections, at different x.")
    direction = -1 if steps.sum() < 0 else 1
    backward = np.flatnonzero(steps * direction < 0)
    if len(backward):
        place = sections[backward[0] + 1].place
        raise InputError(f"{place}: the sections must be in order along the ship.")
    outlines = []
    for place, x, points, _ in sections:
        fault = "it has over 2,000 points" if len(points) > 2000 else section_fault(points)
        if fault:
            raise InputError(f"{place}: in the section that starts here, {fault}.")
        if len(points) < 2:
            # A pointed end is one point, and an outline needs two.
            points = np.repeat(points, 2, axis=0)
        outlines.append((x, points.tolist()))
    return loft(outlines)
