"""A fair surface through a hull's sections, first round each section and then along the ship.

Each curve is a chain of cubics whose slopes are those of the parabola through three neighbouring points, so a
parabola is drawn exactly. The slopes are limited so that a cubic never leaves the range of its two ends
(Fritsch and Carlson). So nothing is broader than the table or crosses the centreline, and a flat stays flat.
"""

from itertools import pairwise

import numpy as np

from manualgen.base.numeric import Array
from manualgen.geometry.loft import Loft

# Where a section turns by more than this, in degrees, it has a knuckle, which is kept.
_KNUCKLE = 60
# A curve is drawn in straight pieces: about this many to the length of the hull, and to its height.
_PIECES_ALONG = 60
_PIECES_UP = 24
_MOST_PIECES = 12


def point_for_point(lines: Loft) -> Loft | None:
    """The sections with each point joined to the same point of the next, as fairing needs them.

    None if their numbers of points differ, or the hull has a step.
    """

    def with_flats(outline: Array) -> Array:
        """A section that comes to a point at the keel or the deck gets a flat of no breadth there."""
        first, last = outline[[0, -1]]
        keel = [] if outline[1, 1] == first[1] else [first]
        deck = [] if outline[-2, 1] == last[1] else [last]
        return np.vstack([*keel, outline, *deck])

    for outlines in (lines.outlines, tuple(map(with_flats, lines.outlines))):
        if len(set(map(len, outlines))) == 1 and (np.diff(lines.x) > 0).all():
            return Loft(lines.x, outlines, paired=True)
    return None


def _bulges(t: Array, values: Array) -> Array:
    """How the fair curve through each column of values, at rising t, leaves the straight lines between them.

    `values` has shape (points, curves). The result has shape (2, intervals, curves), for the start and the end of
    each interval:

        bulge = (m - δ) h

    h is the interval in t, δ the slope of the straight line, and m the slope of the curve. m is that of the parabola
    through three neighbouring points, held between 0 and 3 δ of the interval on each side (Fritsch and Carlson).
    """
    if len(t) < 3:
        return np.zeros((2, len(t) - 1, values.shape[1]))
    h = np.diff(t)[:, None]
    chord = np.diff(values, axis=0) / h
    bend = np.diff(chord, axis=0) / (h[:-1] + h[1:])
    slope = np.vstack([chord[0] - bend[0] * h[0], chord[:-1] + bend * h[:-1], chord[-1] + bend[-1] * h[-1]])
    for limit in (np.vstack([chord[:1], chord]), np.vstack([chord, chord[-1:]])):
        slope = np.clip(slope, np.minimum(3 * limit, 0), np.maximum(3 * limit, 0))
    # Three points in a line are meant as a straight line, as on the rake of a barge.
    in_line = np.pad(np.abs(np.diff(chord, axis=0)) < 1e-9, ((1, 1), (0, 0)))
    is_curved = ~(in_line[:-1] | in_line[1:])
    return np.array([slope[:-1] - chord, slope[1:] - chord]) * h * is_curved


def _section_bulges(points: Array) -> Array:
    """As `_bulges`, for y and z round one section, which is faired from knuckle to knuckle."""
    edges = np.diff(points, axis=0)
    lengths = np.linalg.norm(edges, axis=1)
    bulges = np.zeros((2, *edges.shape))
    # Repeated points make edges of no length, which stay so.
    real = np.flatnonzero(lengths > 1e-9)
    direction = edges[real] / lengths[real, None]
    is_knuckle = (direction[:-1] * direction[1:]).sum(axis=1) < np.cos(np.radians(_KNUCKLE))
    for run in np.split(real, np.flatnonzero(is_knuckle) + 1):
        if len(run) > 1:
            girth = np.append(0, np.cumsum(lengths[run]))
            bulges[:, run] = _bulges(girth, points[[run[0], *(run + 1)]])
    return bulges


def _drawn(values: Array, bulges: Array, wanted: Array) -> Array:
    """Rows of values along the curves, with about the wanted number of pieces in each interval that bends.

    At a share s of an interval, with the bulges b0 and b1 at its ends, the cubic is:

        value = start + s (end - start) + s (1 - s) (b0 (1 - s) - b1 s)
    """
    bends = np.abs(bulges).max(axis=(0, 2)) > 1e-9
    # Where the points are close already, more of them would only slow every calculation.
    least = np.where(wanted > 0.25, 2, 1)
    pieces = np.where(bends, np.clip(np.ceil(wanted - 1e-9), least, _MOST_PIECES), 1).astype(int)
    rows = []
    for (start, end), at_start, at_end, count in zip(pairwise(values), *bulges, pieces):
        share = np.arange(count)[:, None] / count
        bulge = share * (1 - share) * (at_start * (1 - share) - at_end * share)
        rows.append(start + (end - start) * share + bulge)
    return np.vstack([*rows, values[-1]])


def faired(lines: Loft) -> Loft:
    """The fair surface through sections that are `point_for_point`, as many sections with straight lines between."""
    count = len(lines.x)
    # Indexed by point, and then by section and coordinate together.
    points = np.hstack(lines.outlines)
    bulges = np.concatenate([_section_bulges(outline) for outline in lines.outlines], axis=2)
    longest_edges = np.linalg.norm(np.diff(np.array(lines.outlines), axis=1), axis=2).max(axis=0)
    points = _drawn(points, bulges, _PIECES_UP * longest_edges / max(np.ptp(points[:, 1::2]), 1e-9))
    # A row for each section: its x, and then the y and z of each of its points.
    sections = np.column_stack([lines.x, points.reshape(-1, count, 2).swapaxes(0, 1).reshape(count, -1)])
    wanted = _PIECES_ALONG * np.diff(lines.x) / np.ptp(lines.x)
    sections = _drawn(sections, _bulges(lines.x, sections), wanted)
    return Loft(sections[:, 0], tuple(sections[:, 1:].reshape(len(sections), -1, 2)), paired=True)


def volume_under(lines: Loft, draft: float) -> float:
    """The volume in m³ under a level waterline, by Simpson's rule. It is quick, as it needs no triangles.

        V = Σ Δx (A_aft + 4 A_halfway + A_fore) / 6

    A is the immersed area in m² of the section at each end of a stretch of length Δx, and of the one halfway.
    """

    def areas(halves: Array) -> Array:
        y, z = halves[..., 0], halves[..., 1]
        wet = np.minimum(z, draft)
        rise = np.diff(z)
        # How far along each edge the middle of its wet part lies.
        share = ((wet[:, :-1] + wet[:, 1:]) / 2 - z[:, :-1]) / np.where(rise == 0, 1, rise)
        return np.asarray(2 * ((y[:, :-1] + np.diff(y) * share) * np.diff(wet)).sum(axis=1))

    halves = np.array(lines.outlines)
    at_sections, halfway = areas(halves), areas((halves[:-1] + halves[1:]) / 2)
    return float(np.diff(lines.x) @ (at_sections[:-1] + 4 * halfway + at_sections[1:]) / 6)
