"""Faults in the tanks' description."""

from collections import Counter
from pathlib import Path

from manualgen.base.errors import InputError, suggest
from manualgen.inputs.hold_checks import section_faults
from manualgen.ship.description import Description
from manualgen.ship.tank import Tank


def checked_tanks(description: Description, path: Path) -> tuple[Tank, ...]:
    faults = []
    shaped = [hold.name for hold in description.holds if hold.given_sections]
    for tank in description.tanks:
        own = (
            list(section_faults(description, tank.sections, halves=tank.side == "centre"))
            if tank.sections
            else []
        )
        if tank.hold and tank.hold not in shaped:
            own.append(f'.hold: no hold "{tank.hold}" has a shape. {suggest(tank.hold, shaped)[:-1]}')
        faults += [f'tanks["{tank.name}"]{fault}' for fault in own]
    counts = Counter(name for tank in description.tanks for name in tank.sides)
    faults += [f'tanks: two have the name "{name}"' for name, count in counts.items() if count > 1]
    if faults:
        raise InputError(*(f"{path}, {fault}." for fault in faults))
    return description.tanks
