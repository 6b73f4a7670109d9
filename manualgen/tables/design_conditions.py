"""M_H and T_HB as given, beside the same quantities in the manual's own conditions (CCS 4.5.4(1))."""

import contextlib
import math
from dataclasses import replace

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.numeric import rounded
from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.limits.hold_limits import HoldLimits, design_draft, hold_limits, limits_of, uses_ballast_draft
from manualgen.loading.assessment import assess_intact
from manualgen.loading.hold_loads import mid_length
from manualgen.loading.results import Assessment
from manualgen.planning.standard.conditions import condition_names, named_condition
from manualgen.rules.hold_mass import CURVES
from manualgen.ship.quantities import quantity
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.tables.glossary import records


def _shown(ship: Ship, name: str) -> Assessment | None:
    """The condition of this name, if the manuals show one. Its faults are reported where it is printed."""
    with contextlib.suppress(InputError):
        if name in condition_names(ship):
            return assess_intact(ship, name, named_condition(ship, name)[1])
    return None


def _narrowing(ship: Ship, limits: HoldLimits, cargo: float, draft: float) -> float:
    """The most, in t, by which a maximum curve would fall or a minimum curve would rise with other design values.

    `cargo` is the other homogeneous mass M_H in t, and `draft` the other heavy ballast draft T_HB in m. Either may be
    NaN, to keep the value that is given.
    """
    design = limits.design if math.isnan(cargo) else replace(limits.design, homogeneous=cargo)
    other = limits_of(ship, limits.holds, design, None if math.isnan(draft) else draft)
    narrowing = 0.0
    for name in CURVES:
        given, found = limits.curves[name], other.curves[name]
        drafts = np.union1d(given.corners(design_draft(ship)), found.corners(design_draft(ship)))
        change = found(drafts) - given(drafts)
        narrowing = max(narrowing, float(np.max(-change if name.endswith("max") else change)))
    return narrowing


@once_per_ship
def design_conditions(ship: Ship) -> Table | None:
    """The table, with a warning for each hold whose curves are wider than the conditions would make them.

    None if the manuals show neither condition. M_H at a scantling draft has no condition to be compared with.
    """
    is_at_summer_draft = design_draft(ship) == ship.particulars.summer_draft
    loaded = _shown(ship, "homogeneous-departure") if is_at_summer_draft else None
    in_ballast = _shown(ship, "heavy-ballast-departure") if uses_ballast_draft(ship) else None
    if not (loaded or in_ballast):
        return None
    rows, warnings = [], []
    for limits in hold_limits(ship)[: len(ship.holds)]:
        name, middle = limits.holds[0].name, mid_length(limits.holds)
        cargo = sum(item.mass for item in loaded.items if item.hold == name) if loaded else math.nan
        draft = float(in_ballast.floating.draft_at(middle)) if in_ballast and middle else math.nan
        rows.append((name, limits.design.homogeneous, cargo, limits.service.heavy_ballast_draft, draft))
        narrowing = _narrowing(ship, limits, cargo, draft)
        tolerance = quantity("sea_max").tolerance
        if tolerance and narrowing > tolerance.share * limits.design.full:
            warnings.append(
                Text("warning.design_condition", name=name, mass=float(rounded(narrowing, 0, "up")[0]))
            )
    names = "hold homogeneous_mass homogeneous_cargo heavy_ballast_draft ballast_draft_found"
    table = records("design-conditions", names, rows)
    if not loaded:
        table = table.without("homogeneous_mass", "homogeneous_cargo")
    if not in_ballast:
        table = table.without("heavy_ballast_draft", "ballast_draft_found")
    return replace(table, notes=(Text("note.design_conditions"),), warnings=tuple(warnings))
