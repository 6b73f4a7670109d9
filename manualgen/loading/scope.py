"""Which subjects a condition of this ship must be checked on, and on which of them her files hold nothing."""

from collections.abc import Sequence

from manualgen.limits.floodable import floodable, is_large_bulk_carrier
from manualgen.limits.girder_limits import girder_limits
from manualgen.loading.deadweight import Item, carries_grain
from manualgen.loading.flooded_cargo import lacks_flooded_limit
from manualgen.loading.verdict import Scope
from manualgen.rules import flooded_hold, intact, operating, visibility
from manualgen.rules.criterion import Criterion, Subject
from manualgen.ship.condition import Condition
from manualgen.ship.groups import Group
from manualgen.ship.input_tables import MIN_GM, WINDAGE
from manualgen.ship.ship import Ship


def has_strength_limits(ship: Ship) -> bool:
    """Whether her files give permissible shear and bending, or the sections to derive them from."""
    return bool(girder_limits(ship) or ship.description.strength)


def scope_of(ship: Ship, condition: Condition, items: Sequence[Item], *, has_operating_checks: bool) -> Scope:
    """The subjects that apply to a condition.

    Her operating limits are several and each is optional. So that subject is needed only where one of them
    bears on the condition, which `has_operating_checks` says.
    """
    if not condition.has_verdict:
        return Scope()
    at_sea = condition.is_seagoing
    description = ship.description
    has_design_masses = any(hold.homogeneous_mass for hold in description.holds)
    # For each subject that applies, whether her files cover it.
    covered = {Subject.STABILITY: True}
    if at_sea:
        covered[Subject.WEATHER] = ship.has(WINDAGE)
    if at_sea and carries_grain(items):
        covered[Subject.GRAIN] = True
    covered[Subject.LOAD_LINE] = True
    covered[Subject.HULL_GIRDER] = has_strength_limits(ship)
    if description.hold_mass or has_design_masses or is_large_bulk_carrier(ship):
        covered[Subject.HOLD_MASS] = bool(description.hold_mass and description.holds)
    if at_sea and is_large_bulk_carrier(ship):
        covered[Subject.FLOODING] = ship.has_hull and bool(floodable(ship))
    if has_operating_checks or not _has_operating_limits(ship):
        covered[Subject.OPERATING_LIMITS] = has_operating_checks
    return Scope(
        needed=tuple(subject for subject, is_covered in covered.items() if is_covered),
        not_covered=tuple(subject for subject, is_covered in covered.items() if not is_covered),
    )


def _has_operating_limits(ship: Ship) -> bool:
    given = ship.description.operation
    limits = (
        given.min_draft_fore,
        given.min_draft_aft,
        given.max_draft_fore,
        given.propeller,
        given.eye,
        given.deck_load,
        given.hatch_load,
        given.max_cargo_density,
        *(hold.tank_top_load for hold in ship.description.holds),
    )
    return any(limit is not None for limit in limits)


def limits_not_given(ship: Ship, condition: Condition, items: Sequence[Item]) -> tuple[Criterion, ...]:
    """The criteria that would bear on a condition if her files gave a limit for them.

    Many ships have no such limit, so its absence changes no verdict. It is printed, so that an omission shows.
    """
    given = ship.description.operation
    is_given: dict[Criterion, object] = {}
    if condition.is_seagoing:
        is_given |= {
            intact.DAMAGE_GM: ship.has(MIN_GM),
            operating.MIN_DRAFT_FORE: given.min_draft_fore,
            operating.MIN_DRAFT_AFT: given.min_draft_aft,
            operating.MAX_DRAFT_FORE: given.max_draft_fore,
            operating.PROPELLER: given.propeller,
            visibility.SIGHT_LINE: given.eye,
        }
    if condition.has_verdict and any(item.group == Group.CARGO for item in items):
        is_given[operating.CARGO_DENSITY] = given.max_cargo_density
    if condition.has_verdict and any(item.hold and not item.group.is_liquid for item in items):
        is_given[operating.TANK_TOP_LOAD] = any(hold.tank_top_load for hold in ship.description.holds)
    if condition.is_seagoing:
        is_given[flooded_hold.FLOODED_CARGO] = not lacks_flooded_limit(ship, items)
    return tuple(criterion for criterion, limit in is_given.items() if not limit)
