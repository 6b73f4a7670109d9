"""Which subjects and criteria apply to a ship and to a condition, and on which of them the files hold nothing."""

from collections.abc import Sequence

from manualgen.limits.cases import in_case
from manualgen.limits.floodable import floodable, is_large_bulk_carrier
from manualgen.limits.flooded_cargo import flooded_cargo_limits
from manualgen.limits.girder_limits import girder_limits
from manualgen.limits.hold_limits import settings_of
from manualgen.limits.stability import criteria_of
from manualgen.loading.deadweight import Item, carries_grain
from manualgen.loading.flooded_cargo import lacks_flooded_limit
from manualgen.loading.operating import most_cargo_density
from manualgen.loading.verdict import Scope
from manualgen.rules import flooded_hold, hold_mass, hull_girder, intact, operating, visibility
from manualgen.rules.criterion import Criterion, Subject
from manualgen.rules.register import all_criteria
from manualgen.ship.condition import Condition
from manualgen.ship.groups import Group
from manualgen.ship.input_tables import MIN_GM, WINDAGE
from manualgen.ship.ship import Ship


def has_strength_limits(ship: Ship) -> bool:
    """Whether the ship's files give permissible shear and bending, or the sections to derive them from."""
    return bool(girder_limits(ship) or ship.description.strength)


def scope_of(ship: Ship, condition: Condition, items: Sequence[Item], *, has_operating_checks: bool) -> Scope:
    """The subjects that apply to a condition.

    The operating limits are several and each is optional. So that subject is needed only where one of them
    bears on the condition, which `has_operating_checks` says.
    """
    if not condition.has_verdict:
        return Scope()
    return _scope(ship, condition.is_seagoing, carries_grain(items), has_operating_checks)


def widest_scope(ship: Ship, *, at_sea: bool) -> Scope:
    """The subjects that can apply to some loading of the ship, at sea or in harbour."""
    return _scope(ship, at_sea, has_grain=True, has_operating_checks=True)


def _scope(ship: Ship, at_sea: bool, has_grain: bool, has_operating_checks: bool) -> Scope:
    description = ship.description
    has_design_masses = any(hold.homogeneous_mass for hold in description.holds)
    # For each subject that applies, whether the ship's files cover it.
    covered = {Subject.STABILITY: True}
    if at_sea:
        covered[Subject.WEATHER] = ship.has(WINDAGE)
    if at_sea and has_grain:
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
        *(deck.load for hold in ship.description.holds for deck in hold.decks),
    )
    return any(limit is not None for limit in limits)


def _seagoing_limits(ship: Ship) -> dict[Criterion, object]:
    """The optional limits that bear on every seagoing condition, each with what the ship's files give for it."""
    given = ship.description.operation
    return {
        intact.DAMAGE_GM: ship.has(MIN_GM),
        operating.MIN_DRAFT_FORE: given.min_draft_fore,
        operating.MIN_DRAFT_AFT: given.min_draft_aft,
        operating.MAX_DRAFT_FORE: given.max_draft_fore,
        operating.PROPELLER: given.propeller,
        visibility.SIGHT_LINE: given.eye,
    }


def curve_criteria(ship: Ship) -> tuple[Criterion, Criterion]:
    """The maximum and the minimum mass in a hold, by the rule that the ship's hold mass curves follow."""
    if settings_of(ship).rule == "ccs":
        return hold_mass.CCS_MAX, hold_mass.CCS_MIN
    return hold_mass.CSR_MAX, hold_mass.CSR_MIN


def criteria_in_scope(ship: Ship) -> tuple[Criterion, ...]:
    """The criteria of the register that can apply to some loading of the ship.

    A criterion applies wherever its subject does, unless it is listed here with the input that it needs.
    So a new criterion is in scope until it is said not to be.
    """
    needed = widest_scope(ship, at_sea=True).needed
    takes_bulk = any(hold.has_shape or hold.approved for hold in ship.holds)
    of_its_rule = curve_criteria(ship) if Subject.HOLD_MASS in needed else ()
    curves = (hold_mass.CCS_MAX, hold_mass.CCS_MIN, hold_mass.CSR_MAX, hold_mass.CSR_MIN)
    of_a_set = (each for criteria in intact.CRITERIA_SETS.values() for each in criteria.rules)
    in_cases = (in_case(ship, case.name) for case in ship.description.cases if not ship.case)
    of_its_sets = {each for judged_on in (ship, *in_cases) for each in criteria_of(judged_on).rules}
    has_input = {
        **{each: False for each in of_a_set if each not in of_its_sets},
        **_seagoing_limits(ship),
        **{each: each in of_its_rule for each in curves},
        **dict.fromkeys(
            (hull_girder.FLOODED_SHEAR, hull_girder.FLOODED_BENDING),
            Subject.FLOODING in needed and Subject.HULL_GIRDER in needed,
        ),
        flooded_hold.FLOODED_CARGO: flooded_cargo_limits(ship),
        operating.TANK_TOP_LOAD: any(hold.tank_top_load for hold in ship.holds),
        operating.TWEEN_DECK_LOAD: any(hold.decks for hold in ship.holds),
        operating.CARGO_DENSITY: takes_bulk and most_cargo_density(ship),
        operating.HOLD_ROOM: takes_bulk,
        operating.BALLAST_HOLD_FULL: any(tank.hold for tank in ship.tanks),
    }
    return tuple(each for each in all_criteria() if has_input.get(each, each.subject in needed))


def seagoing_limits_not_given(ship: Ship) -> tuple[Criterion, ...]:
    """Those of `limits_not_given` that would bear on every seagoing condition, whatever its cargo."""
    return tuple(criterion for criterion, limit in _seagoing_limits(ship).items() if not limit)


def limits_not_given(ship: Ship, condition: Condition, items: Sequence[Item]) -> tuple[Criterion, ...]:
    """The criteria that would bear on a condition if the ship's files gave a limit for them.

    Many ships have no such limit, so its absence changes no verdict. It is printed, so that an omission shows.
    """
    given = ship.description.operation
    is_given = _seagoing_limits(ship) if condition.is_seagoing else {}
    if condition.has_verdict and any(item.group == Group.CARGO for item in items):
        is_given[operating.CARGO_DENSITY] = given.max_cargo_density
    if condition.has_verdict and any(item.hold and not item.group.is_liquid for item in items):
        is_given[operating.TANK_TOP_LOAD] = any(hold.tank_top_load for hold in ship.description.holds)
    if condition.is_seagoing:
        is_given[flooded_hold.FLOODED_CARGO] = not lacks_flooded_limit(ship, items)
    return tuple(criterion for criterion, limit in is_given.items() if not limit)
