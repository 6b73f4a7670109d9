"""A ship's loading conditions by name: her own files, and the standard ones."""

from manualgen.base.errors import InputError, suggest
from manualgen.content.text import Label
from manualgen.loading.assessment import Assessment, assess
from manualgen.planning.standard import standard_condition, standard_names
from manualgen.ship.condition import Condition
from manualgen.ship.ship import Ship, once_per_ship


def _voyage_order(name: str) -> tuple[bool, str]:
    """A sort key: lightship first, and then by name, with each voyage as departure, midway, arrival."""
    # These two characters sort before any letter, and so before "arrival".
    return name != "lightship", name.replace("departure", "\0").replace("midway", "\1")


def file_names(ship: Ship) -> list[str]:
    """The names of the ship's own condition files, with each departure before its arrival."""
    return sorted(ship.inputs.conditions, key=_voyage_order)


def condition_names(ship: Ship) -> list[str]:
    """The names of the conditions that the manuals show. A file replaces the standard condition of its name."""
    generated = standard_names(ship) if ship.description.standard_conditions.generate else []
    return list(dict.fromkeys([*generated, *file_names(ship)]))


def named_condition(ship: Ship, name: str) -> tuple[Label, Condition]:
    """The title and the condition, from the ship's own file if she has one, or else the standard one."""
    if name in ship.inputs.conditions:
        condition: Condition = ship.inputs.conditions[name].value
        return condition.title or name, condition
    if name in standard_names(ship):
        return standard_condition(ship, name)
    known = [*file_names(ship), *standard_names(ship)]
    raise InputError(f'{ship.folder / "conditions"}: there is no condition "{name}". {suggest(name, known)}')


@once_per_ship
def assessed(ship: Ship, name: str) -> Assessment:
    """The named condition, worked out and checked against its criteria."""
    title, condition = named_condition(ship, name)
    return assess(ship, name, condition, title)


def all_assessed(ship: Ship) -> list[Assessment]:
    """Each condition that the manuals show, worked out and checked."""
    return [assessed(ship, name) for name in condition_names(ship)]
