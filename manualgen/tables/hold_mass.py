"""Hold mass curves: by draft, by their corner points, and the design masses behind them."""

import numpy as np

from manualgen.base.errors import OutsideTables
from manualgen.base.numeric import Array, Rounding, multiples, round_step, rounded
from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.limits.hold_limits import HoldLimits, hold_limits, settings_of
from manualgen.rules.hold_mass import CURVES
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.tables.axes import Axes, not_negative, refuse_beyond
from manualgen.tables.glossary import axis, numbers, words


def _safe(curve: str) -> Rounding:
    return "down" if curve.endswith("max") else "up"


def _corner_drafts(limits: HoldLimits, curve: str, summer: float) -> tuple[Array, Array]:
    """Exact, and to the millimetre on the side where the corner's own mass is still permitted."""
    exact = limits.curves[curve].corners(summer)
    return exact, rounded(exact, 3, "up" if curve.endswith("max") else "down")


def _drafts(ship: Ship, axes: Axes, limits: HoldLimits) -> Array:
    summer = ship.particulars.summer_draft
    asked = axes.draft or ship.description.ranges.draft
    drafts = not_negative("Draft", asked) if asked else multiples(0, summer, round_step(summer / 10))
    if drafts[-1] > ship.particulars.depth:
        raise OutsideTables(f"Draft {drafts[-1]:g} m is above the deck, at {ship.particulars.depth:g} m.")
    if axes.draft:
        return drafts
    return np.unique(
        np.concatenate([drafts, *(_corner_drafts(limits, curve, summer)[1] for curve in CURVES)])
    )


@once_per_ship
def hold_mass(ship: Ship, axes: Axes) -> Table:
    rows = [(limits, _drafts(ship, axes, limits)) for limits in hold_limits(ship)]
    draft = np.concatenate([drafts for _, drafts in rows])
    refuse_beyond(len(draft))
    settings = settings_of(ship)
    notes = (
        [Text("note.hold_mass_no_multi_port_pair")]
        if settings.rule == "ccs" and not settings.multi_port
        else []
    )
    if draft.max() > ship.particulars.summer_draft + 0.001:
        notes.append(Text("note.hold_mass_beyond_summer"))
    return Table(
        "hold-mass",
        (
            words("holds", [limits.name for limits, drafts in rows for _ in drafts]),
            axis("draft", draft),
            *(
                numbers(
                    curve,
                    np.concatenate([limits.curves[curve](drafts) for limits, drafts in rows]),
                    _safe(curve),
                )
                for curve in CURVES
            ),
        ),
        axes=("holds", "draft"),
        notes=tuple(notes),
        warnings=_unused_masses(ship),
    )


def _unused_masses(ship: Ship) -> tuple[Text, ...]:
    settings, holds = settings_of(ship), ship.description.holds
    warnings = []
    if settings.rule == "ccs" and any(hold.block_mass for hold in holds):
        warnings.append(Text("warning.block_mass_unused"))
    if settings.notation != "BC-A" and any(hold.alternate_mass or hold.may_be_empty for hold in holds):
        warnings.append(Text("warning.alternate_mass_unused", notation=settings.notation))
    return tuple(warnings)


def corner_points(ship: Ship, limits: HoldLimits) -> Table:
    curves, drafts, masses = [], [], []
    for curve in CURVES:
        exact, printed = _corner_drafts(limits, curve, ship.particulars.summer_draft)
        curves += [curve] * len(exact)
        drafts += printed.tolist()
        masses += rounded(limits.curves[curve](exact), 0, _safe(curve)).tolist()
    return Table(
        "hold-mass-corners",
        (words("curve", curves, "column"), numbers("draft", drafts), numbers("mass", masses)),
    )


def design_masses(ship: Ship) -> Table:
    singles = [limits for limits in hold_limits(ship) if len(limits.holds) == 1]
    holds, designs = [limits.holds[0] for limits in singles], [limits.design for limits in singles]
    optional = {"alternate_mass": "alternate", "block_mass": "block", "double_bottom_fuel": "fuel"}
    return Table(
        "design-masses",
        (
            words("hold", [hold.name for hold in holds]),
            numbers("volume", [hold.volume_to_deck or np.nan for hold in holds]),
            numbers("height", [hold.height_to_deck or np.nan for hold in holds]),
            numbers("buoyancy", [design.s for design in designs]),
            numbers("homogeneous_mass", [design.homogeneous for design in designs]),
            numbers("full_mass", [design.full for design in designs], "down"),
            *(
                numbers(name, [getattr(design, field) or np.nan for design in designs])
                for name, field in optional.items()
                if any(getattr(design, field) for design in designs)
            ),
            words("may_be_empty", ["yes" if design.may_be_empty else "no" for design in designs], "common"),
        ),
        axes=("hold",),
    )
