"""What longitudinal divisions take from the heeling moment of a partly filled hold (Grain Code B 6.2 and B 6.3).

Lengths are in m, levels above the baseline, and moments in m4.
"""

from itertools import pairwise

import numpy as np

from manualgen.base.numeric import Array
from manualgen.geometry.body import FORWARD, STARBOARD, UP, Body
from manualgen.rules import grain_shift
from manualgen.ship.hold import Division, Hold

# In m. A level that misses the end of a range by no more than this is on it.
_NOISE = 1e-9
# In m. Ends that are no further apart than this meet.
_MEETING = 1e-3
# In m3. A bay that lies outside a narrow length of the hold has only the noise of the arithmetic.
_NO_VOLUME = 1e-6


def counting_levels(hold: Hold) -> list[tuple[float, float]]:
    """For each of the hold's divisions, the lowest and the highest level at which it counts."""
    breadth = 2 * float(hold.shape.body.bounds[1, 1])
    return [grain_shift.division_levels(each.bottom, each.top, breadth) for each in hold.all_divisions]


def divided_moment(hold: Hold, levels: Array, open_moment: Array) -> Array:
    """The volumetric heeling moment at each level, heeled to the worse side. `open_moment` is that with no division.

    The ends of the divisions that count at a level cut the hold into lengths, each with its own set of divisions:

        VHM = VHM_0 - Σ (VHM_0,i - VHM_i)

    VHM_0 is that of the whole hold, with only the divisions that run all through it. VHM_0,i is the same for the
    length i alone, and VHM_i that of this length with all its divisions. So a short division earns only what it takes
    from the grain beside it, which is little where the hold is narrow.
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
        lengths = _lengths(hold, counted)
        through = set.intersection(*lengths.values())
        if through:
            moment[rows] = _bay_by_bay(hold.body, through, levels[rows])
        for (aft, fore), across in lengths.items():
            if across != through:
                part = hold.body.between(FORWARD, aft, fore)
                without, with_them = (_bay_by_bay(part, each, levels[rows]) for each in (through, across))
                moment[rows] -= without - with_them
    return np.maximum(moment, 0)


def _lengths(hold: Hold, divisions: list[Division]) -> dict[tuple[float, float], set[float]]:
    """The lengths into which these divisions cut the hold, by their ends; and for each, the y of those in it."""
    spans = [(each.y, *_effective_ends(hold, each, divisions)) for each in divisions]
    cuts = [float(hold.shape.x[0])]
    hold_fore = float(hold.shape.x[-1])
    for x in sorted(x for _, *ends in spans for x in ends):
        if cuts[-1] + _MEETING < x < hold_fore - _MEETING:
            cuts.append(x)
    return {
        (start, end): {y for y, aft, fore in spans if aft < (start + end) / 2 < fore}
        for start, end in pairwise([*cuts, hold_fore])
    }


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


def _bay_by_bay(body: Body, across: set[float], levels: Array) -> Array:
    """The moment at each level, with the grain in each bay between these y shifting to port by itself."""
    port_side, starboard_side = body.bounds[:, 1]
    moment = np.zeros(len(levels))
    inside = sorted(y for y in across if port_side + _MEETING < y < starboard_side - _MEETING)
    for low, high in pairwise([port_side - 1, *inside, starboard_side + 1]):
        bay = body.between(STARBOARD, low, high)
        if bay.volume > _NO_VOLUME:
            grain = bay.under(UP, levels)
            moment += grain_shift.slack_moment(bay, grain.volume, grain.moment[:, 1])
    return moment
