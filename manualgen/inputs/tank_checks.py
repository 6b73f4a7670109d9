"""Faults in the tanks' description."""

from collections import Counter
from pathlib import Path

from manualgen.base.errors import InputError, suggest
from manualgen.inputs.hold_checks import section_faults
from manualgen.ship.description import Description
from manualgen.ship.tank import Tank


def checked_tanks(description: Description, path: Path) -> tuple[Tank, ...]:
    """The ship's tanks. Raises InputError with all their faults; `path` is her ship.toml, for the messages."""
    faults = []
    holds_with_shape = [hold.name for hold in description.holds if hold.given_sections]
    for tank in description.tanks:
        key = f'tanks["{tank.name}"]'
        if tank.sections:
            for fault in section_faults(description, tank.sections, halves=tank.side == "centre"):
                faults.append(f"{key}{fault}")
        if tank.hold and tank.hold not in holds_with_shape:
            # The full stop is added below.
            hint = suggest(tank.hold, holds_with_shape)[:-1]
            faults.append(f'{key}.hold: no hold "{tank.hold}" has a shape. {hint}')
    counts = Counter(name for tank in description.tanks for name in tank.sides)
    faults += [f'tanks: two have the name "{name}"' for name, count in counts.items() if count > 1]
    if faults:
        raise InputError(*(f"{path}, {fault}." for fault in faults))
    return description.tanks
