"""A hull's cross-sections: reading a list of them, and checking them before they are lofted."""

from collections.abc import Iterator
from itertools import pairwise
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


def _starts_again(points: Array, i: int) -> bool:
    """Whether point i is the keel of a second section, among points (y, z) at one x that run from a keel upward."""
    y, z = points.T
    if z[i] >= z[i - 1]:
        return False
    is_closed = y[i - 2] > 0 and y[i - 1] == 0
    if is_closed and y[i] == 0:
        return True
    # Both must rise, as the roof of a tunnel does not, and the outline must drop by much of that.
    first, second = z[i - 1] - z[:i].min(), z[-1] - z[i]
    if first <= (z[i - 1] - z.min()) / 5 or second <= 0 or z[i - 1] - z[i] < min(first, second) / 2:
        return False
    # A keel lies inboard of the deck edge before it, and the bottom runs outward, as the floor of a well does not.
    if (y[i] > y[i - 1] and not is_closed) or y[i + 1] < y[i]:
        return False
    if (points[i] == points[0]).all():
        return True
    if y[i] == y[i - 1] or y[i] >= y[i:].max():
        return False
    # The neck of a bulb comes inward too, and one mistyped z would make it drop. But it has no flat bottom.
    is_one_slip = z[i - 2] <= z[i] or z[i - 1] <= z[i + 1]
    return bool(not is_one_slip or abs(z[i + 1] - z[i]) < (y[i + 1] - y[i]) / 4)


def _rows_by_section(x: Array, points: Array) -> Iterator[list[int]]:
    """The rows of each section, from its keel to its deck, whichever way it is listed."""
    z = points[:, 1]
    by_x = [each.tolist() for each in np.split(np.arange(len(x)), np.flatnonzero(np.diff(x)) + 1)]
    most_run_up = np.mean([z[rows[0]] < z[rows[-1]] for rows in by_x]) > 0.5

    def upward(rows: list[int]) -> list[int]:
        # A slip in its first or last height must not turn a section round.
        runs_up = most_run_up and len(rows) > 3 and z[rows[1]] < z[rows[-2]]
        return rows[::-1] if z[rows[0]] > z[rows[-1]] and not runs_up else rows

    for rows in map(upward, by_x):
        at_x, starts = points[rows], [0]
        for i in range(2, len(rows) - 1):
            if i - starts[-1] > 1 and _starts_again(at_x[starts[-1] :], i - starts[-1]):
                starts.append(i)
        yield from sorted(upward(rows[start:end]) for start, end in pairwise([*starts, len(rows)]))


def listed_sections(records: Records) -> Iterator[HullSection]:
    """The sections in a table of x, y and z. A section ends where x changes, or where the points start again."""
    records.complete(["x", "y", "z"])
    x, listed = records["x"], np.column_stack([records["y"], records["z"]])
    for rows in _rows_by_section(x, listed):
        points = listed[rows]
        places = [records.place(row, "") for row in rows]
        # A section drawn to the deck edge is closed with a flat deck, and likewise at the bottom.
        (bottom_y, bottom_z), (top_y, top_z) = points[[0, -1]]
        if bottom_y > 0:
            points, places = np.vstack([[0, bottom_z], points]), ["", *places]
        if top_y > 0:
            points, places = np.vstack([points, [0, top_z]]), [*places, ""]
        yield HullSection(records.place(min(rows), "x"), float(x[rows[0]]), points, tuple(places))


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
