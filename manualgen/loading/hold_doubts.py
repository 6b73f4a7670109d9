"""Hold mass curves on the safe side, for a ship whose scantling draft or heavy ballast draft is in doubt.

A scantling draft T that is not given may be deeper than the summer draft, which lowers the maxima. A heavy ballast
draft T_HB may be deeper than the ship can reach, and the true one raises the minima. A mass between these curves and
the printed ones neither passes nor fails.
"""

from manualgen.base.errors import InputError
from manualgen.content.text import Text
from manualgen.limits.hold_limits import HoldLimits, hold_limits, limits_of, settings_of, uses_ballast_draft
from manualgen.loading.deadweight import deadweight, lightship, total
from manualgen.loading.floating import floating_position
from manualgen.rules.hold_mass import Curves
from manualgen.rules.operating import CONSUMABLES_AT
from manualgen.ship.condition import Condition, TankFilling
from manualgen.ship.groups import Group
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.spaces.tank_capacity import tank_capacities

# As a share of the summer draft: how much deeper a scantling draft that is not given may be. This is our allowance.
_SCANTLING_MARGIN = 0.03
# In m. A heavy ballast draft is not in doubt for so little.
_DRAFT_TOLERANCE = 0.05


def scantling_margin(ship: Ship) -> float:
    """In m: how much deeper than the summer draft T may be. Zero if the ship's file or her rule settles T."""
    is_unknown = settings_of(ship).rule == "csr" and not ship.particulars.scantling_draft
    return round(_SCANTLING_MARGIN * ship.particulars.summer_draft, 2) if is_unknown else 0.0


@once_per_ship
def ballast_drafts_reached(ship: Ship) -> dict[str, float]:
    """By name, the holds whose heavy ballast draft is deeper than all her ballast sinks her, with that draft in m."""
    if not uses_ballast_draft(ship):
        return {}
    try:
        percents = {
            name: 100.0 if tank.tank.contents == Group.BALLAST else CONSUMABLES_AT["departure"]
            for name, tank in tank_capacities(ship).items()
            if tank.tank.contents == Group.BALLAST or tank.tank.contents.is_consumable
        }
        tanks = tuple(TankFilling.model_construct(tank=name, percent=each) for name, each in percents.items())
        deepest = Condition.model_construct(tanks=tanks, weights=ship.description.standard_conditions.stores)
        weight = total([lightship(ship), *deadweight(ship, deepest, "")])
        floating = floating_position(ship, weight.mass, weight.lcg)
    except InputError:
        # The curves need neither her hydrostatics nor her tanks.
        return {}
    if floating.draft < 0.5 * ship.particulars.summer_draft:
        # Her file does not list all her ballast tanks.
        return {}
    reached = {}
    for hold, limits in zip(ship.holds, hold_limits(ship)):
        if hold.extent:
            draft = float(floating.draft_at(sum(hold.extent) / 2))
            if limits.service.heavy_ballast_draft > draft + _DRAFT_TOLERANCE:
                reached[hold.name] = draft
    return reached


@once_per_ship
def sure_curves(ship: Ship, limits: HoldLimits) -> Curves:
    """As `limits.rule_curves`, with the maxima for the deepest T and the minima for the T_HB that she can reach."""
    curves = dict(limits.rule_curves)
    if margin := scantling_margin(ship):
        deeper = limits_of(ship, limits.holds, limits.design, deeper_by=margin).rule_curves
        curves |= {name: curve for name, curve in deeper.items() if name.endswith("max")}
    reached = ballast_drafts_reached(ship)
    draft = min(reached.get(hold.name, limits.service.heavy_ballast_draft) for hold in limits.holds)
    if draft < limits.service.heavy_ballast_draft:
        lighter = limits_of(ship, limits.holds, limits.design, draft).rule_curves
        curves |= {name: curve for name, curve in lighter.items() if name.endswith("min")}
    return curves


def why_in_doubt(*, is_maximum: bool) -> Text:
    """For a mass that is within a printed curve, and beyond the sure one."""
    return Text("unchecked.scantling_draft") if is_maximum else Text("unchecked.ballast_draft")
