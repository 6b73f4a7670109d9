"""Faults in the tanks' description."""

from collections import Counter
from functools import partial

from manualgen.base.errors import InputError, suggest
from manualgen.base.lazy import Lazy
from manualgen.content.translated import Translated, in_language
from manualgen.geometry.cutting import Cutter
from manualgen.inputs.cut_tanks import cut_by_hull
from manualgen.inputs.hold_checks import each_read, section_faults
from manualgen.inputs.mesh.spaces import with_hold_mesh, with_tank_mesh
from manualgen.inputs.table.reader import Reader
from manualgen.ship.description import Description
from manualgen.ship.hull import Hull
from manualgen.ship.tank import Tank

# In m: how far beyond the end of its tank a pipe may be given, as when both are rounded.
_BESIDE_BULKHEAD = 0.01


def checked_tanks(reader: Reader, description: Description, hull: Lazy[Hull] | None) -> tuple[Tank, ...]:
    """The ship's tanks, with their meshes read, and cut by the hull if there is one.

    Raises InputError with all their faults, or with those of a hull that they need.
    """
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
    tanks = each_read(partial(with_tank_mesh, reader, description), description.tanks)
    if hull and any(tank.has_shape for tank in tanks):
        tanks = each_read(partial(cut_by_hull, reader, hull.value, Cutter(hull.value.body)), tanks)
    return each_read(partial(_with_pipe_checked, reader, description), tanks)


def _with_pipe_checked(reader: Reader, description: Description, tank: Tank) -> Tank:
    """The tank. Raises InputError if its sounding pipe is not between its ends."""
    if tank.pipe is None:
        return tank
    if tank.hold:
        hold = next(hold for hold in description.holds if hold.name == tank.hold)
        shape = with_hold_mesh(reader, description, hold).shape
    else:
        shape = tank.shape
    aft, fore = shape.body.bounds[:, 0]
    if not aft - _BESIDE_BULKHEAD <= tank.pipe <= fore + _BESIDE_BULKHEAD:
        written = description.x_as_written
        raise InputError(
            f'{reader.folder / "ship.toml"}, tanks["{tank.name}"].pipe: x = {written(tank.pipe):.2f} m is outside '
            f"the tank. Give a position from {written(aft):.2f} to {written(fore):.2f} m."
        )
    return tank
