"""The mass in each hold and pair of holds, against the hold mass curves."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from manualgen.base.numeric import rounded
from manualgen.content.text import Text
from manualgen.limits.hold_limits import hold_limits, settings_of
from manualgen.loading.checks import Check, checked
from manualgen.loading.deadweight import Item
from manualgen.loading.floating import FloatingPosition
from manualgen.loading.verdict import Findings, Verdict, could_not_check, verdict_of_checks
from manualgen.rules.criterion import Criterion, Subject
from manualgen.rules.free_surface import NOMINALLY_FULL
from manualgen.rules.hold_mass import CCS_MAX, CCS_MIN, CSR_MAX, CSR_MIN
from manualgen.ship.condition import STORES_SHARE
from manualgen.ship.girder import StrengthCase
from manualgen.ship.groups import Group
from manualgen.ship.hold import Hold
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.spaces.hold_capacity import hold_capacities
from manualgen.spaces.tank_capacity import tank_capacities


@once_per_ship
def in_double_bottom(ship: Ship, item: Item, hold_name: str) -> float:
    """How much of an item, in t, is liquid in the double bottom under a hold."""
    hold = next(hold for hold in ship.holds if hold.name == hold_name)
    if not item.group.is_liquid or not hold.extent:
        return 0.0
    tank = tank_capacities(ship)[item.name]
    tank_top = hold_capacities(ship)[hold.name].levels[0]
    return tank.volume_under(item.volume, item.level, *hold.extent, tank_top) * tank.density


def mass_in(ship: Ship, hold: Hold, items: Sequence[Item]) -> float:
    """The mass in t that the curves count for a hold: its cargo, and the contents of the double bottom under it."""
    own = sum(item.mass for item in items if item.hold == hold.name)
    return own + sum(in_double_bottom(ship, item, hold.name) for item in items if not item.hold)


def mid_length(holds: Sequence[Hold]) -> float | None:
    """The middle of one hold or of several, in m from the aft perpendicular. None if one has no position."""
    ends = [end for hold in holds for end in hold.extent or ()]
    return (min(ends) + max(ends)) / 2 if len(ends) == 2 * len(holds) else None


@dataclass(frozen=True)
class HoldLoad:
    """A hold or a pair. Masses are in t, and a limit is NaN where it cannot be checked."""

    name: str
    # Of the maximum and the minimum, under her rule.
    criteria: tuple[Criterion, Criterion]
    # At its mid-length, in m.
    draft: float
    mass: float
    least: float
    most: float

    @property
    def checks(self) -> list[Check]:
        """Against the maximum, and against the minimum where that is above zero.

        Both are taken as they are printed, to the tonne, so that a mass that passes never prints beyond them.
        """
        maximum, minimum = self.criteria
        most, least = rounded(self.most, 0, "down")[0], rounded(self.least, 0, "up")[0]
        # To the kilogram, as a mass that is typed in whole tonnes comes back from its volume with some noise.
        mass = round(self.mass, 3)
        checks = []
        if most >= 0:
            checks.append(checked(maximum.applied(most, mass), self.name))
        if least > 0:
            checks.append(checked(minimum.applied(least, mass), self.name))
        return checks

    @property
    def verdict(self) -> Verdict:
        """That of this hold or pair alone."""
        return verdict_of_checks(self.checks, is_complete=not math.isnan(self.most + self.least))


def cargo_in_no_hold(ship: Ship, items: Sequence[Item]) -> float:
    """The weights, in t, that lie under deck along the holds and name none. Zero if they may be only stores."""
    spans = [hold.extent for hold in ship.holds if hold.extent]
    mass = sum(
        item.mass
        for item in items
        if item.group == Group.WEIGHTS
        and not item.hold
        and item.vcg < ship.particulars.depth
        and any(aft <= item.lcg <= fore for aft, fore in spans)
    )
    return mass if mass > STORES_SHARE * ship.particulars.lightship.mass else 0.0


def _is_ballast_condition(holds: Sequence[Hold], items: Sequence[Item], case: StrengthCase) -> bool:
    """Whether one of these holds is in use for ballast, and none has cargo.

    That is a design condition of its own, to which the cargo curves do not apply. At sea the hold must be full.
    """
    contents = [item for item in items if item.mass and item.hold in [hold.name for hold in holds]]
    if not contents or any(item.group != Group.BALLAST for item in contents):
        return False
    return case == StrengthCase.HARBOUR or all(item.percent >= NOMINALLY_FULL - 1e-9 for item in contents)


def hold_loads(
    ship: Ship, items: Sequence[Item], floating: FloatingPosition, case: StrengthCase
) -> tuple[list[HoldLoad], Findings]:
    """The load of each hold and pair that the curves apply to, at sea or in harbour, and what they come to."""
    if not (ship.description.hold_mass and ship.holds):
        return [], Findings()
    criteria = (CCS_MAX, CCS_MIN) if settings_of(ship).rule == "ccs" else (CSR_MAX, CSR_MIN)
    masses = {hold.name: mass_in(ship, hold, items) for hold in ship.holds}
    unplaced = cargo_in_no_hold(ship, items)
    findings = Findings()
    if unplaced:
        findings += could_not_check(Text("warning.weights_without_hold", mass=unplaced), Subject.HOLD_MASS)
    loads = []
    for limits in hold_limits(ship):
        middle = mid_length(limits.holds)
        if middle is None:
            findings += could_not_check(
                Text("warning.hold_without_position", name=limits.name), Subject.HOLD_MASS
            )
            continue
        if _is_ballast_condition(limits.holds, items, case):
            if len(limits.holds) == 1:
                findings += Findings(warnings=(Text("note.ballast_hold", name=limits.name),))
            continue
        draft = float(floating.draft_at(middle))
        mass = sum(masses[hold.name] for hold in limits.holds)
        most = float(limits.curves[f"{case}_max"](draft))
        least = float(limits.curves[f"{case}_min"](draft))
        # The weights that name no hold may add to this one. That cannot undo a maximum that is exceeded or a
        # minimum that is met, but it leaves the other two answers open.
        if unplaced and mass < least:
            least = math.nan
        if unplaced and mass <= most:
            most = math.nan
        loads.append(HoldLoad(limits.name, criteria, draft, mass, least, most))
    return loads, findings + Findings(tuple(check for load in loads for check in load.checks))
