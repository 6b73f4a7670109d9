"""Closes a hull that was drawn without her deck or her transom. Any other opening is a hole. Lengths are in m."""

from dataclasses import dataclass

import numpy as np

from manualgen.base.numeric import Array, Indices
from manualgen.geometry.body import Body
from manualgen.geometry.mesh import Edges, Holes, area_vectors, loops, places_of

# As a share of the depth: heights that differ by less are the same.
SAME_HEIGHT = 0.01
# As shares of the hull's length: the least that an open deck spans, and the most that a raked transom does.
_WHOLE_DECK = 0.75
_TRANSOM = 0.05
# A deck edge under the depth that rises faster than this is the edge of a missing plate.
_STEEPEST_SHEER = 0.25
_MOST_POINTS_TRIED = 200


@dataclass(frozen=True)
class DeckRule:
    """What tells an open deck from a hole."""

    depth: float
    summer_draft: float
    close_transom: bool


@dataclass(frozen=True, eq=False)
class Cover:
    """An opening that was closed."""

    # The points round it in the deck, and those in the transom. Either may be empty.
    deck: Array
    transom: Array


def decked(body: Body, rule: DeckRule) -> tuple[Body, list[Cover]]:
    """The body with its deck closed, straight across from side to side. Raises Holes for any other opening."""
    edges = Edges.of(body)
    if not len(edges.free):
        return body, []
    rims = [np.array(loop) for loop in loops(edges.free)]
    # A sheet that stands on the hull, such as a bulwark, has a free edge too, and encloses nothing.
    if (edges.uses[edges.uses > 1] % 2).any() or sum(map(len, rims)) < len(edges.free):
        raise Holes(places_of(body, edges.free))
    faces, covers, holes = [body.faces], [], []
    for rim in rims:
        points = body.vertices[rim]
        ladder = _ladder(points, *_sides(points))
        if cover := _cover(body, points, ladder, rule):
            faces.append(_facing_like(body, edges, rim[ladder], rim))
            covers.append(cover)
        else:
            holes.append(points)
    if holes:
        raise Holes(sorted(holes, key=len, reverse=True))
    return Body(body.vertices, np.vstack(faces)), covers


def _facing_like(body: Body, edges: Edges, cover: Indices, rim: Indices) -> Indices:
    """The faces of a cover, turned to point the same way as the face beside the first edge of its rim."""
    edge = np.flatnonzero((edges.ends == np.sort(rim[:2])).all(axis=1))
    starts = body.faces.ravel()[edges.of_side == edge]
    # The cover runs along its rim in the rim's order, so its neighbour must run against that.
    return cover[:, ::-1] if starts[0] == rim[0] else cover


def _sides(points: Array) -> tuple[Indices, Indices]:
    """A rim as two chains that run side by side, and have every point once.

    They part where the rim crosses the centreline, or else at its ends.
    """
    count = len(points)
    is_to_starboard = points[:, 1] > 0
    starts = np.flatnonzero(is_to_starboard & ~np.roll(is_to_starboard, 1))
    if len(starts) == 1:
        first, length = int(starts[0]), int(is_to_starboard.sum())
    else:
        first = int(points[:, 0].argmin())
        length = max((int(points[:, 0].argmax()) - first) % count, 1)
    ring = (first + np.arange(count)) % count
    return ring[length:][::-1], ring[:length]


def _girths(port: Array, starboard: Array) -> tuple[Array, Array]:
    """For each point of the two chains, the distance along it as seen from the side."""
    start = min(port[0], starboard[0], key=lambda point: abs(point[1]))
    first, second = (
        np.linalg.norm(np.diff(chain, axis=0, prepend=[start])[:, ::2], axis=1).cumsum()
        for chain in (port, starboard)
    )
    return first, second


def _ladder(points: Array, port: Indices, starboard: Indices) -> Indices:
    """Triangles between the two chains, each of which takes one step along the chain that is behind."""
    port_girth, starboard_girth = _girths(points[port], points[starboard])
    steps_to_port = np.argsort(np.append(port_girth[1:], starboard_girth[1:]), kind="stable") < len(port) - 1
    i = np.cumsum(steps_to_port)
    j = np.cumsum(~steps_to_port)
    left_behind = np.where(steps_to_port, port[i - 1], starboard[j - 1])
    return np.column_stack([left_behind, starboard[j], port[i]])


def _is_symmetric(points: Array, slack: float) -> bool:
    """Whether a rim's mirror image lies within `slack` m of it. The two sides may have different vertices."""
    along = np.roll(points, -1, axis=0) - points
    tried = [*points[:: 1 + len(points) // _MOST_POINTS_TRIED], points[points[:, 2].argmin()]]
    for point in tried:
        offsets = point * [1, -1, 1] - points
        share = ((offsets * along).sum(axis=1) / (along**2).sum(axis=1)).clip(0, 1)
        if np.linalg.norm(offsets - share[:, None] * along, axis=1).min() > slack:
            return False
    return True


def _cover(body: Body, points: Array, ladder: Indices, rule: DeckRule) -> Cover | None:
    """What a rim is the edge of; None if it is a hole."""
    aft, fore = body.bounds[:, 0]
    slack = SAME_HEIGHT * rule.depth
    is_low = points[:, 2] < rule.depth - slack
    is_symmetric = _is_symmetric(points, 2 * slack)
    in_transom = np.zeros(len(points), bool)
    if rule.close_transom and is_symmetric and points[:, 0].min() < aft + slack:
        in_transom = points[:, 0] < aft + _TRANSOM * (fore - aft)
    if in_transom.all():
        return Cover(points[:0], points)
    deck = points[~in_transom]
    area = area_vectors(points[ladder]).sum(axis=0)
    if deck[:, 2].min() <= rule.summer_draft or abs(area[2]) < 0.7 * np.linalg.norm(area):
        return None
    is_low_deck = is_low & ~in_transom
    if is_low_deck.any():
        step = np.roll(points, -1, axis=0) - points
        is_steep = np.abs(step[:, 2]) > _STEEPEST_SHEER * np.hypot(step[:, 0], step[:, 1]) + 1e-3
        # An edge from a low point up to a forecastle is a step in the deck, but it cannot be told from a notch.
        is_notched = (is_steep & (is_low_deck | np.roll(is_low_deck, -1))).any()
        if is_notched or not is_symmetric or np.ptp(points[:, 0]) < _WHOLE_DECK * (fore - aft):
            return None
    return Cover(deck, points[in_transom] if is_low[in_transom].any() else points[:0])
