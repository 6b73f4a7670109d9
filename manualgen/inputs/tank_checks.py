"""Faults in the tanks' description."""

from collections import Counter
from functools import partial

from manualgen.base.errors import InputError, suggest
from manualgen.content.translated import Translated, in_language
from manualgen.inputs.hold_checks import each_read, section_faults
from manualgen.inputs.mesh.spaces import with_tank_mesh
from manualgen.inputs.table.reader import Reader
from manualgen.ship.description import Description
from manualgen.ship.tank import Tank


def checked_tanks(reader: Reader, description: Description) -> tuple[Tank, ...]:
    """The ship's tanks, with their meshes read. Raises InputError with all their faults."""
    path = reader.folder / "ship.toml"
    faults = []
    holds_with_shape = [hold.name for hold in description.holds if hold.has_shape]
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
    in_chinese = (tank for tank in description.tanks if isinstance(tank.name, Translated))
    counts |= Counter(in_language(name, "zh") for tank in in_chinese for name in tank.sides)
    faults += [f'tanks: two have the name "{name}"' for name, count in counts.items() if count > 1]
    if faults:
        raise InputError(*(f"{path}, {fault}." for fault in faults))
    return each_read(partial(with_tank_mesh, reader, description), description.tanks)
