"""Warns of tables that end before the deepest draft at which the ship may float."""

import contextlib
import math

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.numeric import floats
from manualgen.limits.stability import INTACT_TABLES
from manualgen.loading.load_line_drafts import load_line_drafts
from manualgen.rules.load_line import tropical_draft
from manualgen.ship.curves import Source, Tabulated, covers
from manualgen.ship.input_tables import BONJEAN, HYDROSTATICS
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import roughly_at
from manualgen.tables.axes import deepest_row

# In m. Booklets round their drafts.
_NEAR_ENOUGH = 0.001
# As a share of her length: the greatest trim of a design ballast condition (UR S25.4.4), taken for any loading.
_USUAL_TRIM = 0.015


def short_tables(ship: Ship) -> list[str]:
    """A warning for each input table, and each of the `[ranges]`, that ends before the tropical fresh water line."""
    if not ship.has(HYDROSTATICS):
        return []
    needed = _tropical_fresh(ship)
    warnings = []
    for table in (HYDROSTATICS, *INTACT_TABLES):
        source = ship.table(table) if ship.has(table) else None
        if isinstance(source, Tabulated) and (end := _short_end(ship, source, needed)):
            warnings.append(
                f'{source.label}: "{table.name}" stops at {end}, short of the tropical fresh water draft, '
                f"{needed:.3f} m. The tables made from it stop there too, and may not be extrapolated. Add deeper rows."
            )
    return warnings + _short_ranges(ship, needed) + _short_bonjean(ship, needed)


def _tropical_fresh(ship: Ship) -> float:
    """The draft in m at that load line; or a little more, where the hydrostatics do not give the allowance."""
    with contextlib.suppress(InputError):
        draft = load_line_drafts(ship)["tropical_fresh"]
        if not math.isnan(draft):
            return min(draft, deepest_row(ship))
    return deepest_row(ship)


def _last_draft(ship: Ship, source: Source, trim: float) -> float:
    """The deepest draft in m that a table reaches at a trim. Infinity if it goes as far as the hydrostatics."""
    end = source.span(trim)[1]
    if source.key == "draft":
        return end
    try:
        deepest = roughly_at(ship, trim, "draft", ship.hydrostatics.span(trim)[1]).displacement[0]
        if covers((0, end), floats(deepest)).all():
            return math.inf
        return float(roughly_at(ship, trim, "displacement", end).draft[0])
    except InputError:
        # The hydrostatics do not reach this trim or this displacement, so nothing is printed there.
        return math.inf


def _short_end(ship: Ship, source: Source, needed: float) -> str:
    """In words, where a table ends at its shortest trim; empty if it reaches `needed`."""
    trims = sorted(source.trims or (0.0,), key=abs)
    ends = [_last_draft(ship, source, trim) for trim in trims]
    # A table that leaves out even the summer draft has a warning of its own.
    if min(ends) > needed - _NEAR_ENOUGH or ends[0] < ship.particulars.summer_draft - _NEAR_ENOUGH:
        return ""
    at_trim = f" at trim {trims[int(np.argmin(ends))]:g} m" if source.trims else ""
    return f"a draft of {min(ends):.3f} m{at_trim}"


def _short_ranges(ship: Ship, needed: float) -> list[str]:
    ranges = ship.description.ranges
    warnings = []
    if ranges.draft and max(ranges.draft) < needed - _NEAR_ENOUGH:
        warnings.append(
            f"{ship.file}, ranges.draft: it stops at {max(ranges.draft):g} m, short of the tropical fresh water "
            f"draft, {needed:.3f} m, and so do the printed tables. Extend it, or leave it out."
        )
    with contextlib.suppress(InputError):
        tropical = roughly_at(ship, 0.0, "draft", tropical_draft(ship.particulars.summer_draft)).displacement[
            0
        ]
        if ranges.displacement and max(ranges.displacement) < math.floor(tropical):
            warnings.append(
                f"{ship.file}, ranges.displacement: it stops at {max(ranges.displacement):g} t, short of the "
                f"tropical displacement, {tropical:.0f} t, and so do the printed tables. Extend it, or leave it out."
            )
    return warnings


def _short_bonjean(ship: Ship, amidships: float) -> list[str]:
    """Warns if the Bonjean curves end too low. They are read at the bow and the stern, which trim takes deeper."""
    if not ship.description.tables.given(BONJEAN):
        return []
    particulars, curves = ship.particulars, ship.bonjean
    needed = min(amidships + _USUAL_TRIM * particulars.length_bp / 2, particulars.depth)
    if curves.drafts[-1] > needed - _NEAR_ENOUGH:
        return []
    return [
        f'{curves.label}: "bonjean" stops at a draft of {curves.drafts[-1]:.3f} m. Trimmed in fresh water, the '
        f"deeper end may draw {needed:.3f} m, and the strength is then unchecked. Add deeper drafts."
    ]
