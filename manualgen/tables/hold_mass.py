"""Hold mass curves: by draft, by their corner points, and the design masses behind them."""

import math

import numpy as np

from manualgen.base.errors import OutsideTables
from manualgen.base.numeric import Array, Rounding, multiples, round_step, rounded
from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.inputs.plausibility.space_slips import refuse_slips
from manualgen.limits.hold_limits import (
    HoldLimits,
    deepest_draft,
    design_draft,
    hold_limits,
    holds_in_no_block,
    settings_of,
    uses_ballast_draft,
)
from manualgen.loading.hold_doubts import ballast_drafts_reached, scantling_margin, sure_curves
from manualgen.rules.hold_mass import CURVES
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.tables.axes import Axes, check_table_size, not_negative
from manualgen.tables.flooded_cargo import flooded_cargo_notes
from manualgen.tables.glossary import axis, numbers, words


def _safe_rounding(curve: str) -> Rounding:
    return "down" if curve.endswith("max") else "up"


def _corner_drafts(limits: HoldLimits, curve: str, deepest: float) -> tuple[Array, Array]:
    """The drafts in m of a curve's corners: exact, and as printed.

    A printed draft is rounded to the millimetre, to the side on which the corner's own mass is still
    permitted.
    """
    exact = limits.curves[curve].corners(deepest)
    return exact, rounded(exact, 3, "up" if curve.endswith("max") else "down")


def _drafts(ship: Ship, axes: Axes, limits: HoldLimits) -> Array:
    """The drafts in m of one hold or pair. T and the corners are added, unless the caller chose the drafts."""
    deepest = deepest_draft(ship)
    asked = axes.draft or ship.description.ranges.draft
    # Round drafts go as deep as trim usually takes a hold. The corners carry the curves on from there.
    usual = multiples(0, min(1.15 * design_draft(ship), deepest), round_step(design_draft(ship) / 10))
    drafts = not_negative("Draft", asked) if asked else usual
    if drafts[-1] > ship.particulars.depth:
        raise OutsideTables(f"Draft {drafts[-1]:g} m is above the deck, at {ship.particulars.depth:g} m.")
    if axes.draft:
        return drafts
    corners = (_corner_drafts(limits, curve, deepest)[1] for curve in CURVES)
    return np.unique(np.concatenate([drafts, rounded(design_draft(ship), 3), *corners]))


@once_per_ship
def hold_mass(ship: Ship, axes: Axes) -> Table:
    """The most and the least mass in t of each hold and pair of holds by draft, at sea and in harbour."""
    refuse_slips(ship, (hold for hold in ship.holds if not (hold.volume and hold.height)))
    rows = [(limits, _drafts(ship, axes, limits)) for limits in hold_limits(ship)]
    draft = np.concatenate([drafts for _, drafts in rows])
    check_table_size(len(draft))
    settings = settings_of(ship)
    notes = []
    if settings.rule == "ccs" and not settings.multi_port:
        notes.append(Text("note.hold_mass_no_multi_port_pair"))
    if draft.max() > design_draft(ship) + 0.001:
        notes.append(Text("note.hold_mass_beyond_summer"))
    if design_draft(ship) != ship.particulars.summer_draft:
        notes.append(Text("note.scantling_draft", draft=design_draft(ship)))
    elif margin := scantling_margin(ship):
        notes.append(Text("note.no_scantling_draft", margin=margin))
    notes += flooded_cargo_notes(ship)
    columns = [words("holds", [limits.name for limits, drafts in rows for _ in drafts]), axis("draft", draft)]
    for curve in CURVES:
        masses = np.concatenate([limits.curves[curve](drafts) for limits, drafts in rows])
        columns.append(numbers(curve, masses, _safe_rounding(curve)))
    return Table(
        "hold-mass",
        tuple(columns),
        axes=("holds", "draft"),
        notes=tuple(notes),
        warnings=(*_unused_masses(ship), *_ballast_draft_too_deep(ship)),
    )


def _unused_masses(ship: Ship) -> tuple[Text, ...]:
    """Warnings for design masses that are given, but that the ship's rule or notation does not use."""
    settings = settings_of(ship)
    holds = ship.description.holds
    warnings = []
    if settings.rule == "ccs" and any(hold.block_mass for hold in holds):
        warnings.append(Text("warning.block_mass_unused"))
    if settings.rule == "csr" and settings.notation != "BC-A":
        if any(hold.block_mass for hold in holds):
            warnings.append(Text("warning.blocks_not_bc_a", notation=settings.notation))
    elif settings.rule == "csr" and (unpaired := holds_in_no_block(ship)):
        warnings.append(Text("warning.blocks_unknown", names=tuple(unpaired)))
    if settings.notation != "BC-A" and any(hold.alternate_mass or hold.may_be_empty for hold in holds):
        warnings.append(Text("warning.alternate_mass_unused", notation=settings.notation))
    return tuple(warnings)


def _ballast_draft_too_deep(ship: Ship) -> list[Text]:
    """A warning for each hold whose minimum is lowered by a heavy ballast draft that the ship cannot reach there."""
    warnings = []
    deepest = design_draft(ship)
    for limits in hold_limits(ship)[: len(ship.holds)]:
        least = float(limits.curves["sea_min"](deepest))
        true_least = float(sure_curves(ship, limits)["sea_min"](deepest))
        if true_least > least + 1:
            warnings.append(
                Text(
                    "warning.ballast_draft",
                    name=limits.name,
                    given=limits.service.heavy_ballast_draft,
                    reached=ballast_drafts_reached(ship)[limits.holds[0].name],
                    least=math.ceil(least),
                    true=math.ceil(true_least),
                )
            )
    return warnings


def corner_points(ship: Ship, limits: HoldLimits) -> Table:
    """The draft (m) and the mass (t) at each corner of the curves of one hold or pair."""
    curves, drafts, masses = [], [], []
    for curve in CURVES:
        exact, printed = _corner_drafts(limits, curve, deepest_draft(ship))
        curves += [curve] * len(exact)
        drafts += printed.tolist()
        masses += rounded(limits.curves[curve](exact), 0, _safe_rounding(curve)).tolist()
    return Table(
        "hold-mass-corners",
        (words("curve", curves, "column"), numbers("draft", drafts), numbers("mass", masses)),
    )


def design_masses(ship: Ship) -> Table:
    """Each hold's design masses in t, with its volume (m3), height (m) and buoyancy per metre of draft (t/m)."""
    singles = [limits for limits in hold_limits(ship) if len(limits.holds) == 1]
    holds = [limits.holds[0] for limits in singles]
    designs = [limits.design for limits in singles]
    columns = [
        words("hold", [hold.name for hold in holds]),
        numbers("volume", [hold.volume_to_deck or np.nan for hold in holds]),
        numbers("height", [hold.height_to_deck or np.nan for hold in holds]),
        numbers("buoyancy", [design.s for design in designs]),
        numbers("homogeneous_mass", [design.homogeneous for design in designs]),
        numbers("full_mass", [design.full for design in designs], "down"),
    ]
    optional = {
        "alternate_mass": [design.alternate for design in designs],
        "block_mass": [design.block for design in designs],
        "double_bottom_fuel": [design.fuel for design in designs],
    }
    if uses_ballast_draft(ship):
        columns.append(
            numbers("heavy_ballast_draft", [limits.service.heavy_ballast_draft for limits in singles])
        )
    for name, masses in optional.items():
        if any(masses):
            columns.append(numbers(name, [mass if mass else np.nan for mass in masses]))
    columns.append(
        words("may_be_empty", ["yes" if design.may_be_empty else "no" for design in designs], "common")
    )
    return Table("design-masses", tuple(columns), axes=("hold",))
