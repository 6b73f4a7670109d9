"""A body as transverse slices, for floating it thousands of times at a few angles of heel.

At each heel, every slice's area and moments are tabulated against the height of the water: Bonjean curves of the
heeled body. A plane then costs one reading for each slice. It agrees with `Body` to about a millimetre.

In a heeled slice, u runs up the true vertical and v level to starboard, both in m from the keel.
"""

import math
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np

from manualgen.base.numeric import Array, Indices
from manualgen.geometry.body import Body

_LEVELS = 240
_PLANES_AT_ONCE = 128
# A body with corners at more places along it than this is a curved one, and is cut evenly.
_MOST_KNUCKLES = 60
# The two points of Gauss's rule, as shares of an interval.
_GAUSS = np.array([0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3)])


@dataclass(frozen=True, eq=False)
class _Curves:
    """For each slice at one heel: its lowest u, the step between its levels, and its values at each level."""

    lowest: Array
    step: Array
    # A row for each slice and each interval between its levels, with one more under it and one more over it.
    # Six columns have the values at the foot of the interval, and six more their gain within it. The values are:
    # area, its moments of v and of u; and the waterline's breadth, with its moments of v and of v².
    intervals: Array

    @staticmethod
    def through(lowest: Array, step: Array, values: Array) -> "_Curves":
        """From the values by slice and by level."""
        intervals = np.zeros((len(step), _LEVELS + 2, 12))
        intervals[:, 1:-1, :6] = values[:, :-1]
        intervals[:, 1:-1, 6:] = np.diff(values, axis=1)
        # Under a slice and over it there is no waterline.
        intervals[:, [0, -1], :3] = values[:, [0, -1], :3]
        return _Curves(lowest, step, intervals.reshape(-1, 12))

    def summed(self, u: Array, weights: Array) -> Array:
        """The values at these heights, added up over the slices with each row of weights.

        Both have a column for each slice. The result is by the row of heights, the row of weights, and the value.
        """
        level = ((u - self.lowest) / self.step + 1).clip(0, _LEVELS + 1)
        interval = level.astype(np.intp)
        found = self.intervals.take(interval + (_LEVELS + 2) * np.arange(len(self.step)), axis=0)
        return np.asarray(weights @ found[..., :6] + (weights * (level - interval)[:, None]) @ found[..., 6:])


@dataclass(frozen=True, eq=False)
class Slices:
    """The sections of a body at places along it, each standing for a length in m."""

    x: Array
    length: Array
    # For each edge of a section: the index of its slice, and its start and its end as (y, z).
    slice_of: np.ndarray
    starts: Array
    ends: Array
    _by_heel: dict[float, _Curves] = field(default_factory=dict)

    @staticmethod
    def of(body: Body, longest: float) -> "Slices":
        """A body's slices: two in each stretch between its corners. No stretch is longer than `longest` m.

        They stand at the two points of Gauss's rule, 0.211 and 0.789 of the stretch, and each counts for half its
        length. That sums any cubic in x exactly.
        """
        corners = np.unique(body.vertices[:, 0].round(4))
        if len(corners) > _MOST_KNUCKLES:
            corners = np.linspace(corners[0], corners[-1], _MOST_KNUCKLES)
        pieces = (np.linspace(a, b, math.ceil((b - a) / longest) + 1) for a, b in pairwise(corners))
        edges = np.unique(np.concatenate(list(pieces)))
        x = (edges[:-1, None] + np.diff(edges)[:, None] * _GAUSS).ravel()
        sections = [body.section(each) for each in x.tolist()]
        slice_of = np.repeat(np.arange(len(x)), [section.shape[1] for section in sections])
        starts, ends = np.concatenate(sections, axis=1)
        return Slices(x, np.repeat(np.diff(edges), 2) / 2, slice_of, starts, ends)

    def curves(self, heel: float) -> _Curves:
        """Those at a heel in radians."""
        key = round(heel, 9)
        if key not in self._by_heel:
            self._by_heel[key] = self._tabulated(heel)
        return self._by_heel[key]

    def _tabulated(self, heel: float) -> _Curves:
        """The Bonjean curves of every slice at a heel θ in radians.

            v = y cos θ + z sin θ,    u = z cos θ - y sin θ

        By Green's theorem, the area under a level is ∫ v du round its boundary, and its moments are ∫ v² / 2 du and ∫
        u v du. The waterline adds nothing to these, as u is constant along it.
        """
        turn = np.array([[math.cos(heel), -math.sin(heel)], [math.sin(heel), math.cos(heel)]])
        (v0, u0), (v1, u1) = (self.starts @ turn).T, (self.ends @ turn).T
        # Each edge is taken upward, with the sign of its true direction.
        sign = np.sign(u1 - u0)
        v0, v1, u0, u1 = np.where(sign > 0, [v0, v1, u0, u1], [v1, v0, u1, u0])
        count = len(self.x)
        lowest, highest = np.full(count, 1e9), np.full(count, -1e9)
        np.minimum.at(lowest, self.slice_of, u0)
        np.maximum.at(highest, self.slice_of, u1)
        # The end levels lie just inside, so that a flat bottom and a flat deck have their breadths.
        step = np.maximum(highest - lowest - 2e-7, 1e-9) / _LEVELS
        lowest += 1e-7
        first, beyond = (
            np.ceil((u - lowest[self.slice_of]) / step[self.slice_of]).clip(0, _LEVELS + 1).astype(np.intp)
            for u in (u0, u1)
        )

        def added_up(own: Indices, level: Indices, rows: Array) -> Array:
            """Each row of values, summed by slice and level."""
            place = own * (_LEVELS + 2) + level
            totals = [np.bincount(place, row, count * (_LEVELS + 2)) for row in rows]
            return np.reshape(totals, (len(rows), count, -1))

        whole_edges = added_up(self.slice_of, beyond, sign * _edge_integrals(v0, u0, v1, u1)).cumsum(axis=2)
        # The levels that cross each edge.
        edge = np.repeat(np.arange(len(sign)), beyond - first)
        level = (
            first[edge]
            + np.arange(len(edge))
            - np.repeat(np.cumsum(beyond - first) - (beyond - first), beyond - first)
        )
        own = self.slice_of[edge]
        u = lowest[own] + level * step[own]
        v = v0[edge] + (v1 - v0)[edge] * (u - u0[edge]) / (u1 - u0)[edge]
        crossed = np.vstack([_edge_integrals(v0[edge], u0[edge], v, u), v, v**2 / 2, v**2 * v / 3])
        values = added_up(own, level, sign[edge] * crossed)
        values[:3] += whole_edges
        return _Curves.through(lowest, step, np.moveaxis(values[..., :-1], 0, -1))

    @cached_property
    def _weights(self) -> Array:
        return np.array([self.length, self.length * self.x, self.length * self.x**2])

    def sums(self, heel: float, trim: Array, offset: Array) -> Array:
        """What lies under each plane, at one heel. Angles are in radians; `trim` and `offset` have shape (planes,).

        At the trim τ, the water in the slice at x stands at u = offset / cos τ - x tan τ. Each slice is read there,
        and multiplied by its length.

        The result has shape (planes, 10): the volume; its moments of x, y and z; the waterplane's area; its moments
        of x, y and z; and its moments of x² and y². All moments are about the origin.
        """
        sine, cosine = math.sin(heel), math.cos(heel)
        # Along each plane, u = u0 - fall x.
        u0, fall = offset / np.cos(trim), np.tan(trim)
        # Each value is summed along the length as it is, times x, and times x².
        plain, by_x, by_xx = (
            self.curves(heel).summed(u0[:, None] - fall[:, None] * self.x, self._weights).transpose(1, 2, 0)
        )
        area, area_v, area_u, breadth, breadth_v, breadth_vv = plain
        area_x, breadth_x, breadth_vx, breadth_xx = by_x[0], by_x[3], by_x[4], by_xx[3]
        breadth_u = u0 * breadth - fall * breadth_x
        breadth_vu = u0 * breadth_v - fall * breadth_vx
        breadth_uu = u0**2 * breadth - 2 * u0 * fall * breadth_x + fall**2 * breadth_xx
        of_volume = [area, area_x, cosine * area_v - sine * area_u, sine * area_v + cosine * area_u]
        of_face = [
            breadth,
            breadth_x,
            cosine * breadth_v - sine * breadth_u,
            sine * breadth_v + cosine * breadth_u,
            breadth_xx,
            cosine**2 * breadth_vv - 2 * sine * cosine * breadth_vu + sine**2 * breadth_uu,
        ]
        return np.concatenate([of_volume, of_face / np.cos(trim)]).T


def _edge_integrals(v0: Array, u0: Array, v1: Array, u1: Array) -> Array:
    """The integrals of v, v²/2 and u v with u, along straight edges."""
    rise = u1 - u0
    return np.array(
        [
            rise * (v0 + v1) / 2,
            rise * (v0**2 + v0 * v1 + v1**2) / 6,
            rise * (u0 * (2 * v0 + v1) + u1 * (v0 + 2 * v1)) / 6,
        ]
    )


@dataclass(frozen=True, eq=False)
class SlicedBody(Body):
    """A body that finds what lies under a plane from slices. The planes of one call must all have one heel."""

    # Each with the share of it that counts: 1 for a hull, and minus the permeability for a flooded space.
    parts: tuple[tuple[Slices, float], ...] = ()

    @property
    def _planes_at_once(self) -> int:
        return _PLANES_AT_ONCE

    def _batch(self, normals: Array, offsets: Array) -> Array:
        heel, trim = math.atan2(-normals[0, 1], normals[0, 2]), np.arcsin(normals[:, 0])
        sums = np.zeros((len(offsets), 10))
        for slices, share in self.parts:
            sums += share * slices.sums(heel, trim, offsets)
        # From about the origin to about the centre of the cut face.
        sums[:, 8:] -= sums[:, 5:7] ** 2 / np.maximum(sums[:, 4:5], 1e-12)
        return np.column_stack([offsets, sums])
