"""A compartment from the approved tables of the bays in it. A bay runs from one bulkhead position to the next."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from manualgen.base.numeric import Array, floats
from manualgen.rules.grain_shift import FACTOR_PARTLY_FILLED
from manualgen.ship.approved import ApprovedFilling
from manualgen.ship.condition import Ends
from manualgen.ship.curves import Tabulated, TrimBlock
from manualgen.ship.hold import Hold
from manualgen.ship.ship import Ship
from manualgen.spaces.approved_hold import ApprovedHold


class _Piece(NamedTuple):
    """The grain in one length of the hold, at each level: m3, its two moments in m4, and its heeling moment."""

    volume: Array
    x_moment: Array
    z_moment: Array
    heeling_moment: Array


def joined_bays(ship: Ship, hold: Hold, name: str, aft: float, fore: float) -> ApprovedHold:
    """The bays of a hold between two places in m, as one space. Its ends must be trimmed.

    Volumes and moments are added at each level. A position with no bulkhead adds its own length, with the mean
    section of the bays beside it and the greater of their heeling moments per metre.
    """
    assert hold.approved
    bays = [
        ApprovedHold(bay, bay.approved, ship.inputs.approved_holds[bay.name].value)
        for bay in hold.bays
        if bay.approved and bay.extent and aft <= bay.extent[0] and bay.extent[1] <= fore
    ]
    approved = hold.approved.model_copy(
        update={"aft": aft, "fore": fore, "bays": (), "trimmed": _filled(bays), "untrimmed": None}
    )
    hatches = tuple(filter(None, (each.between(aft, fore) for each in hold.hatch)))
    part = (
        hold if name == hold.name else hold.changed(name=name, approved=approved, positions=(), hatch=hatches)
    )
    return ApprovedHold(part, approved, _table(bays, approved.includes_1_12))


def _summed(bays: Sequence[ApprovedHold], contents: Sequence[Sequence[Array]]) -> tuple[Array, ...]:
    """The volume, LCG, VCG and heeling moment of the bays and the positions between them, from those of each bay."""
    pieces = [_Piece(volume, volume * x, volume * z, moment) for volume, x, z, moment in contents]
    extents = floats([bay.hold.extent or () for bay in bays]).reshape(-1, 2)
    per_metre = [np.array(piece) / length for piece, length in zip(pieces, np.diff(extents).ravel())]
    for (first, second), start, end in zip(pairwise(per_metre), extents[:-1, 1], extents[1:, 0]):
        volume, _, z_moment, _ = (end - start) * (first + second) / 2
        moment = (end - start) * np.maximum(first[-1], second[-1])
        pieces.append(_Piece(volume, volume * (start + end) / 2, z_moment, moment))
    volume, x_moment, z_moment, moment = np.sum(pieces, axis=0)
    divisor = np.where(volume > 0, volume, np.nan)
    lcg = np.where(volume > 0, x_moment / divisor, extents[[0, -1], [0, 1]].mean())
    vcg = np.where(volume > 0, z_moment / divisor, np.min([z for _, _, z, _ in contents], axis=0))
    return volume, lcg, vcg, moment


def _filled(bays: Sequence[ApprovedHold]) -> ApprovedFilling | None:
    """None unless every bay has filled figures. If the VCG of one allows for the voids, all take the factor 1.06."""
    if not all(bay.approved.trimmed for bay in bays):
        return None
    filled = [bay.fillings[Ends.TRIMMED] for bay in bays]
    contents = [
        [floats(value) for value in (each.volume, each.lcg, each.vcg, each.least_moment)] for each in filled
    ]
    volume, lcg, vcg, moment = (float(each[0]) for each in _summed(bays, contents))
    allows = any(bay.approved.trimmed and bay.approved.trimmed.vcg_allows_for_voids for bay in bays)
    return ApprovedFilling.model_construct(
        volume=volume, lcg=lcg, vcg=vcg, heeling_moment=moment, vcg_allows_for_voids=allows
    )


def _table(bays: Sequence[ApprovedHold], includes_1_12: bool) -> Tabulated:
    """A row at each level of each bay. A bay is full above its table, and empty below one that starts empty."""
    levels = np.unique(np.concatenate([bay.notable_levels for bay in bays]))
    for bay in bays:
        if bay.partly_filled(floats(bay.levels[0])).volume[0] > 0:
            levels = levels[levels >= bay.levels[0]]
    read = (bay.partly_filled(np.clip(levels, *bay.levels)) for bay in bays)
    volume, lcg, vcg, moment = _summed(
        bays, [(each.volume, each.lcg, each.vcg, each.heeling_moment) for each in read]
    )
    values = np.column_stack([volume, lcg, vcg, moment * (FACTOR_PARTLY_FILLED if includes_1_12 else 1)])
    label = " + ".join(bay.table.label for bay in bays)
    block = TrimBlock(levels, values, lambda *_: label, np.arange(len(levels)), lambda row, _: (row, False))
    return Tabulated(label, bays[0].table.key, ("volume", "lcg", "vcg", "heeling_moment"), {0.0: block})
