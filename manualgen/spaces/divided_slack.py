"""What longitudinal divisions take from the heeling moment of a partly filled hold (Grain Code B 6.2 and B 6.3).

Lengths are in m, levels above the baseline, and moments in m4.
"""

from itertools import pairwise

import numpy as np

from manualgen.base.numeric import Array
from manualgen.geometry.body import STARBOARD, UP, Body
from manualgen.rules import grain_shift
from manualgen.ship.hold import Division, Hold

# In m. A level that misses the end of a range by no more than this is on it.
_NOISE = 1e-9
# In m. Ends that are no further apart than this meet.
_MEETING = 1e-3


def counting_levels(hold: Hold) -> list[tuple[float, float]]:
    """For each of the hold's divisions, the lowest and the highest level at which it counts."""
    breadth = 2 * float(hold.shape.body.bounds[1, 1])
    return [grain_shift.division_levels(each.bottom, each.top, breadth) for each in hold.all_divisions]


def divided_moment(hold: Hold, levels: Array, open_moment: Array) -> Array:
    """The volumetric heeling moment at each level, heeled to the worse side. `open_moment` is that with no division.

    The ends of the divisions that count at a level cut the hold into lengths, each with its own set of divisions:

        VHM = VHM_open + Σ (l_i / l) (VHM_i - VHM_open)

    l is the hold's length. VHM_i is the sum over the bays, if the divisions of the length l_i ran through the hold.
    """
    if not hold.all_divisions:
        return open_moment
    return np.asarray(np.max([_to_port(each, levels, open_moment) for each in hold.heeled_both_ways], axis=0))


def _to_port(hold: Hold, levels: Array, open_moment: Array) -> Array:
    low, high = np.array(counting_levels(hold)).T
    counts = (levels[:, None] >= low - _NOISE) & (levels[:, None] <= high + _NOISE)
    moment = open_moment.copy()
    for which in np.unique(counts, axis=0):
        rows = (counts == which).all(axis=1)
        counted = [each for each, does_count in zip(hold.all_divisions, which) if does_count]
        for across, share in _shares(hold, counted).items():
            moment[rows] += share * (_bay_by_bay(hold.body, across, levels[rows]) - open_moment[rows])
    return moment


def _shares(hold: Hold, divisions: list[Division]) -> dict[tuple[float, ...], float]:
    """The share of the hold's length that has each set of divisions, by their rising y."""
    spans = [(each.y, *_effective_ends(hold, each, divisions)) for each in divisions]
    shares: dict[tuple[float, ...], float] = {}
    for start, end in pairwise(sorted({x for _, aft, fore in spans for x in (aft, fore)})):
        if across := tuple(sorted({y for y, aft, fore in spans if aft <= start and end <= fore})):
            shares[across] = shares.get(across, 0.0) + (end - start) / float(np.ptp(hold.shape.x))
    return shares


def _effective_ends(hold: Hold, division: Division, counted: list[Division]) -> tuple[float, float]:
    """The ends of the length over which a division counts (B 6.3). The loss is at the ends that meet no bulkhead.

    Another division is its neighbour only if that runs all along it.
    """
    hold_aft, hold_fore = (float(x) for x in hold.shape.x[[0, -1]])
    aft, fore = division.ends(hold_aft, hold_fore)
    side = float(hold.shape.body.bounds[1, 1])
    walls = [-side, side]
    for other in counted:
        other_aft, other_fore = other.ends(hold_aft, hold_fore)
        if other_aft <= aft + _MEETING and other_fore >= fore - _MEETING:
            walls.append(other.y)
    to_port = min(division.y - y for y in walls if y < division.y)
    to_starboard = min(y - division.y for y in walls if y > division.y)
    length = grain_shift.effective_length(fore - aft, hold_fore - hold_aft, max(to_port, to_starboard))
    if aft <= hold_aft + _MEETING:
        return aft, aft + length
    if fore >= hold_fore - _MEETING:
        return fore - length, fore
    return (aft + fore - length) / 2, (aft + fore + length) / 2


def _bay_by_bay(body: Body, across: tuple[float, ...], levels: Array) -> Array:
    """The moment at each level, with the grain in each bay between these y shifting to port by itself."""
    port_side, starboard_side = body.bounds[:, 1]
    moment = np.zeros(len(levels))
    for low, high in pairwise([port_side - 1, *across, starboard_side + 1]):
        bay = body.between(STARBOARD, low, high)
        grain = bay.under(UP, levels)
        moment += grain_shift.slack_moment(bay, grain.volume, grain.moment[:, 1])
    return moment
