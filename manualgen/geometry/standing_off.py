"""Finds the points of a hull's half-sections that stand off their neighbours. Lengths are in m.

A point is foretold in several ways from the like points of the stations aft and forward of it. It is sound if any one
of them holds, or fails for the next points round the section too. So a forecastle, a step or a skeg is sound, as it
agrees with one side; and so is a bulb or a transom, which moves several points together.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from manualgen.base.numeric import Array, Mask

# A station that stands for much of the length moves the results more, so less is let pass there: this share of the
# breadth, divided by its share of the length, and kept within the range.
_FLOOR, _FLOOR_RANGE = 0.0006, (0.004, 0.012)
# Where the form changes fast, a share of the change is let pass too: between the neighbours' values, and beyond them.
_SHARE_OF_CHANGE = (0.25, 0.08)
# A line through two stations says little further on than this multiple of their distance apart.
_MOST_REACH = 2.0
# An end station has neighbours on one side only, and may be the only one through a poop or a forecastle.
# As shares of the breadth and of the depth.
_AT_AN_END = (0.1, 0.6)
# Within this share of the length from an end, two points in a row that are wider than both neighbours are a bulb.
_BULB_LENGTH = 0.15
# Decks that differ in height by this share of the depth have the break of a forecastle or a poop between them.
_LEAST_BREAK = 0.1
# In m for each m of height: how far the side of a forecastle or a poop may lean inward, and outward.
_LEAN = (-0.15, 0.7)
# An edge that runs further across than this, for each m that it rises, belongs to the bottom or the deck.
_FLATTEST_SIDE = 3.0
# As a share of the half-breadth.
_MOST_CAMBER = 0.125
# Two stations make a step if they are nearer than this share of the distance to the next.
_STEP = 0.05
_MOST_FOUND = 25


class Stray(NamedTuple):
    """One value that stands off."""

    station: int
    point: int
    # 0 for y, and 1 for z.
    axis: int
    expected: float


def _nearest(points: Array, outline: Array) -> Array:
    """For each point, the nearest point on the edges of an outline."""
    along = np.diff(outline, axis=0, append=outline[-1:])
    offset = points[:, None] - outline
    share = np.clip((offset * along).sum(axis=2) / np.maximum((along**2).sum(axis=1), 1e-12), 0, 1)
    gaps = offset - share[..., None] * along
    return np.asarray(points - gaps[np.arange(len(points)), (gaps**2).sum(axis=2).argmin(axis=1)])


def _like(points: Array, other: Array) -> Array:
    """The points of another section that answer to these."""
    return other if len(other) == len(points) else _nearest(points, other)


def _from_side(x: Array, outlines: Sequence[Array], i: int, step: int) -> tuple[Array, Array]:
    """A station's points as the next station on one side has them, and as the next two carry them on."""
    near, far = i + step, i + 2 * step
    like = _like(outlines[i], outlines[near])
    if not 0 <= far < len(x) or x[far] == x[near]:
        return like, like
    reach = np.clip((x[i] - x[near]) / (x[near] - x[far]), 0, _MOST_REACH)
    return like, like + (like - _like(like, outlines[far])) * reach


def _beside(values: Array, typed: Mask) -> tuple[Array, Array]:
    """The values at the point before each point, and at that after it; 0 where none was typed."""
    padded = np.zeros((len(values) + 2, 2))
    padded[1:-1] = values * typed
    return padded[:-2], padded[2:]


def _beyond(values: Array, first: Array | float, second: Array | float) -> Array:
    """How far each value lies outside the range between two others."""
    return np.asarray(np.abs(values - np.clip(values, np.minimum(first, second), np.maximum(first, second))))


def _unexplained(points: Array, typed: Mask, foretold: Array, is_rough: bool = False) -> Array:
    """How far each value is from what was foretold, less what the next points round the section share of that."""
    miss = points - foretold
    before, after = _beside(miss, typed)
    # Where those two disagree, the foretelling is poor, and their wide range vouches for little.
    doubt = _SHARE_OF_CHANGE[0] * np.abs(before - after)
    return np.minimum(np.abs(miss), _beyond(miss, before, after) + doubt * is_rough)


def _keeps_the_shape(points: Array, other: Array, floor: float) -> Mask:
    """For each point: whether it and its two edges lie on another outline, as a spare point on a flat does."""
    probes = np.vstack([points, (points[1:] + points[:-1]) / 2])
    is_on = np.linalg.norm(probes - _nearest(probes, other), axis=1) < floor / 4
    edges = np.concatenate([[True], is_on[len(points) :], [True]])
    return np.asarray(is_on[: len(points)] & edges[:-1] & edges[1:])


def _point_for_point(
    x: Array, outlines: Sequence[Array], typed: Mask, i: int, size: Array
) -> tuple[Array, Array]:
    """As `standing`, from the like points of the other stations, at whatever height they are."""
    points = outlines[i]
    steps = [step for step in (-1, 1) if 0 <= i + step < len(x)]
    sides = [_from_side(x, outlines, i, step) for step in steps]
    off = np.min(
        [_unexplained(points, typed, each, len(sides) == 2) for side in sides for each in side], axis=0
    )
    if len(sides) == 2:
        (aft, from_aft), (fore, from_fore) = sides
        span = x[i + 1] - x[i - 1]
        expected = aft + (fore - aft) * ((x[i] - x[i - 1]) / span if span else 0.5)
        # A fair curve runs between its chord and the nearer of the lines that carry it on from each side.
        bulge = np.median([expected, from_aft, from_fore], axis=0)
        off = np.min([off, _unexplained(points, typed, expected), _beyond(points, expected, bulge)], axis=0)
        is_between = _beyond(points, aft, fore) == 0
        # At the break of a forecastle or a poop, a curve carries on from one side, and flattens as it does.
        carried_on = np.minimum(_beyond(points, aft, from_aft), _beyond(points, fore, from_fore))
        off = np.where(is_between, off, np.minimum(off, carried_on))
        if i in (1, len(x) - 2):
            # A waterline through a poop may end here, with too few stations behind it to carry a curve on.
            outer, inner = (aft, fore) if i == 1 else (fore, aft)
            off[(inner[:, 0] == 0) & (outer[:, 0] > 0) & (points[:, 0] <= size[0] / 2), 0] = 0
        # No curve carries one point past the moulded breadth.
        is_within = np.maximum(aft, fore)[:, 0] < size[0] / 2 + 1e-3
        is_alone = (points[:, 0] > size[0] / 2 + 1e-3).sum() == 1
        off[:, 0] = np.maximum(off[:, 0], (points[:, 0] - size[0] / 2) * is_within * is_alone)
        floor = size[0] * np.clip(_FLOOR * 2 * np.ptp(x) / max(abs(span), 1e-9), *_FLOOR_RANGE)
        allowed = floor + np.where(is_between, *_SHARE_OF_CHANGE) * np.abs(fore - aft)
        if abs(x[i] - (x[0] + x[-1]) / 2) > (0.5 - _BULB_LENGTH) * np.ptp(x):
            is_wider = (points - np.maximum(aft, fore) > floor) & typed
            off[(is_wider & np.any(_beside(is_wider * 1.0, typed), axis=0))[:, 0], 0] = 0
        # A station at a step has the heights of its own side, not those of the station across the step.
        gaps = np.abs(np.diff(x[i - 1 : i + 2]))
        if gaps.min() < _STEP * gaps.max():
            expected[:, 1] = (aft, fore)[gaps.argmax()][:, 1]
    else:
        expected = sides[0][0]
        floor, allowed = size[0] * _FLOOR_RANGE[1], size * _AT_AN_END
        # The hull may narrow to its end in any way, or be there alone, and its keel may rise as far as the next point.
        off[(points[:, 0] < expected[:, 0]) | (expected[:, 0] == 0), 0] = 0
        # A point that was added at the deck repeats the height of the typed one, and so cannot vouch for it.
        around = np.where(typed, points, np.minimum(points, expected))
        around[1:-2] = points[1:-2]
        before, after = np.vstack([expected[:1], around[:-1]]), np.vstack([around[1:], expected[-1:]])
        off = np.minimum(off, _beyond(points, before, after))
    excess = off / allowed * typed
    if excess.max() > 1:
        for step in steps:
            excess[_keeps_the_shape(points, outlines[i + step], floor)] = 0
    return excess, expected


def _side_edges(outline: Array) -> list[int]:
    """The first point of each edge that belongs to the side."""
    across, up = np.diff(outline, axis=0).T
    return [int(each) for each in np.flatnonzero(np.abs(across) < _FLATTEST_SIDE * up)]


def _levelled(points: Array, other: Array) -> Array:
    """Another section's points at the heights of these: its side is cut off at this deck, or carried up to it."""
    like = _like(points, other).copy()
    own, edges = _side_edges(points), np.array(_side_edges(other))
    if not own or not len(edges):
        return like
    low, high = other[edges], other[edges + 1]
    deck_edge = own[-1] + 1
    for point in range(own[0] + 1, deck_edge + 1):
        z = points[point, 1]
        edge = min(int((high[:, 1] < z).sum()), len(edges) - 1)
        along = high[edge] - low[edge]
        like[point] = low[edge] + along * (z - low[edge, 1]) / along[1]
    # The points of a cambered deck keep their shares of its breadth.
    edge_y, edge_z = points[deck_edge]
    for point, (y, z) in enumerate(points[deck_edge + 1 :], deck_edge + 1):
        if y < edge_y and abs(z - edge_z) < _MOST_CAMBER * edge_y:
            like[point, 0] = like[deck_edge, 0] * y / edge_y
    return like


def standing(x: Array, outlines: Sequence[Array], typed: Mask, i: int, size: Array) -> tuple[Array, Array]:
    """For each value of a station: how far it stands off, where over 1 is too far; and what is expected of it."""
    excess, expected = _point_for_point(x, outlines, typed, i, size)
    if any(len(each) != len(outlines[i]) for each in outlines[max(i - 1, 0) : i + 2]):
        # No point of such a neighbour answers to this one, so any height is sound that keeps its turn up the side.
        rises = np.diff(outlines[i][:, 1]) > 0
        excess[1:-1, 1] *= ~(rises[:-1] & rises[1:])
    if excess[:, 0].max() <= 1:
        return excess, expected
    y, z = outlines[i].T
    decks = {near: outlines[near][:, 1].max() for near in (i - 1, i + 1) if 0 <= near < len(x)}
    broken = {near: deck for near, deck in decks.items() if abs(deck - z.max()) > _LEAST_BREAK * size[1]}
    if not broken:
        return excess, expected
    # Across a break, like points are at unlike heights, and so with flare at unlike breadths.
    levelled = [
        _levelled(outlines[i], each) if 0 < abs(near - i) <= 2 else each for near, each in enumerate(outlines)
    ]
    is_high = z > min(z.max(), *broken.values()) - _LEAST_BREAK * size[1]
    excess[is_high, 0] = np.minimum(excess, _point_for_point(x, levelled, typed, i, size)[0])[is_high, 0]
    # Above the lower deck the side starts here, so only its own lean can be judged; and the deck follows its edge.
    for edge in _side_edges(outlines[i]):
        lean = (y[edge + 1] - y[edge]) / (z[edge + 1] - z[edge])
        is_above = z[edge + 1] > min(broken.values()) + _LEAST_BREAK * size[1]
        if is_above and _LEAN[0] <= lean <= _LEAN[1] and y[edge + 1] < size[0] / 2 + 1e-3:
            excess[
                (z >= z[edge + 1]) & (y <= y[edge + 1]) & (z < z[edge + 1] + _LEAST_BREAK * size[1]), 0
            ] = 0
    return excess, expected


def stray_points(
    x: Array, sections: Sequence[Array], typed: Sequence[Mask], breadth: float, depth: float
) -> Iterator[Stray]:
    """The values that stand off, worst first. `typed` says which values of each section were typed, not derived.

    Each is put right before the next is looked for, so that it casts no doubt on its sound neighbours.
    """
    outlines = [each.copy() for each in sections]
    size = np.array([breadth, depth])
    judged = [standing(x, outlines, typed[i], i, size) for i in range(len(x))]
    unnamed = [each.copy() for each in typed]
    for _ in range(_MOST_FOUND):
        left = [excess * is_left for (excess, _), is_left in zip(judged, unnamed)]
        i = int(np.argmax([each.max() for each in left]))
        if left[i].max() <= 1:
            return
        point, axis = divmod(int(left[i].argmax()), 2)
        outlines[i][point, axis] = expected = judged[i][1][point, axis]
        unnamed[i][point, axis] = False
        yield Stray(i, point, axis, float(expected))
        for near in range(max(i - 2, 0), min(i + 3, len(x))):
            judged[near] = standing(x, outlines, typed[near], near, size)
