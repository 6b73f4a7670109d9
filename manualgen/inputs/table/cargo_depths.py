"""The height above the baseline from which a hold's table measures its cargo."""

import re

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.numeric import Array
from manualgen.inputs.table.headings import mentions

_DEPTH = "depth|sounding|soundings|innage|tank top|tanktop|inner bottom|测深|深度|装载高度|距内底"
_BASELINE = re.compile(r"base|\bb\.? ?l\b|keel|基线", re.IGNORECASE)
# In m: levels and centres are printed to the centimetre, or finer.
_ROUNDING = 0.02


def is_depth(heading: str) -> bool:
    """Whether a heading says that its levels are measured from the floor of the hold."""
    return mentions(heading, _DEPTH) and not _BASELINE.search(heading)


def _is_layer_too_high(levels: Array, volumes: Array, vcgs: Array) -> bool:
    """Whether the cargo that is added between two levels would have its centre above the upper one."""
    added = volumes[1] - volumes[0]
    moment = volumes[1] * vcgs[1] - volumes[0] * vcgs[0]
    return bool(added > 0 and moment > added * levels[1] + _ROUNDING * volumes.sum())


def floor_height(place: str, heading: str, levels: Array, volumes: Array, vcgs: Array) -> float:
    """What must be added to a table's levels, in m, to have them above the baseline.

    No cargo has its centre above its surface, and the first of it has its centre on the tank top. Raises InputError
    if the levels are depths, and no row shows the height of the tank top.
    """
    is_empty = volumes == 0
    slack = (volumes > 0) & ~np.isnan(vcgs)
    lowest = np.flatnonzero(slack)[np.argsort(levels[slack])][:2]
    is_under_centre = len(lowest) > 0 and bool((vcgs[lowest] > levels[lowest] + _ROUNDING).all())
    is_under_centre |= len(lowest) > 1 and _is_layer_too_high(levels[lowest], volumes[lowest], vcgs[lowest])
    starts_at_zero = bool((is_empty & (levels == 0)).any())
    floors = vcgs[is_empty & (levels == 0) & (vcgs > _ROUNDING)]
    # Between upright walls the centre is at half the depth. Over hoppers it is a little higher.
    estimate = float(vcgs[lowest[0]] - levels[lowest[0]] / 2) if len(lowest) else np.nan
    if len(floors) and abs(floors[0] - estimate) < _ROUNDING + levels[lowest[:1]].sum() / 4:
        return float(floors[0])
    is_far_above = starts_at_zero and estimate > 0.3 + levels[lowest[:1]].sum() / 4
    starts_higher = bool(is_empty.any()) and not starts_at_zero
    if is_under_centre or is_far_above or (is_depth(heading) and not starts_higher):
        hint = f" Its VCG suggests about {estimate:.1f} m." if estimate > 0.3 else ""
        raise InputError(
            f'{place}: "{heading}" seems to be a depth of cargo, and not a level above the baseline. Set "tank_top" '
            f"for this table to the height from which it is measured, or to 0 for the baseline.{hint}"
        )
    return 0.0
