"""A ship's loading conditions by name: her own files, and the standard ones."""

from manualgen.base.errors import InputError, suggest
from manualgen.content.text import Label
from manualgen.loading.assessment import Assessment, assess
from manualgen.planning.standard import standard_condition, standard_names
from manualgen.ship.condition import Condition
from manualgen.ship.ship import Ship, once_per_ship


def file_names(ship: Ship) -> list[str]:
    """Each departure before its arrival."""
    names = ship.inputs.conditions
    return sorted(
        names, key=lambda name: (name != "lightship", name.replace("departure", "\0").replace("midway", "\1"))
    )


def condition_names(ship: Ship) -> list[str]:
    """Those that the manuals show. A file takes the place of a standard condition with its name."""
    generated = standard_names(ship) if ship.description.standard_conditions.generate else []
    return list(dict.fromkeys([*generated, *file_names(ship)]))


def named_condition(ship: Ship, name: str) -> tuple[Label, Condition]:
    if name in ship.inputs.conditions:
        condition: Condition = ship.inputs.conditions[name].value
        return condition.title or name, condition
    if name in standard_names(ship):
        return standard_condition(ship, name)
    known = [*file_names(ship), *standard_names(ship)]
    raise InputError(f'{ship.folder / "conditions"}: there is no condition "{name}". {suggest(name, known)}')


@once_per_ship
def assessed(ship: Ship, name: str) -> Assessment:
    title, condition = named_condition(ship, name)
    return assess(ship, name, condition, title)


def all_assessed(ship: Ship) -> list[Assessment]:
    return [assessed(ship, name) for name in condition_names(ship)]
