"""The hull girder's tables: loads by frame, permissible values, lightship distribution and sections."""

import numpy as np

from manualgen.base.errors import MissingInput
from manualgen.base.numeric import Array, floats
from manualgen.content.table import Column, Table
from manualgen.limits.girder_limits import girder_limits
from manualgen.loading.strength import HullGirderLoads, lightship_weights, spread
from manualgen.ship.girder import LIMITS
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.tables.axes import Axes
from manualgen.tables.glossary import numbers, records, words


def positions(ship: Ship, x: Array) -> tuple[Column, ...]:
    """With frame numbers, if the ship has them."""
    frames = ship.context.frames
    by_frame = [numbers("frame", [frames.frame_at(each) for each in x.tolist()])] if frames.numbers else []
    return *by_frame, numbers("x", ship.x_as_written(x))


def loads_table(ship: Ship, loads: HullGirderLoads) -> Table:
    """At the bulkheads, at mid-hold or at each tenth, and where each load is greatest."""
    extents = [hold.extent for hold in ship.holds if hold.extent]
    usual = (
        [x for aft, fore in extents for x in (aft, (aft + fore) / 2, fore)]
        if len(extents) > 2
        else [*np.arange(1, 10) * ship.particulars.length_bp / 10]
    )
    peaks = [
        int((loads.percent[load] if loads.limits else np.abs(getattr(loads, load))).argmax())
        for load in ("shear", "bending")
    ]
    rows = {
        round(float(loads.x[i]), 2): i for i in (*(int(np.abs(loads.x - x).argmin()) for x in usual), *peaks)
    }
    shown = np.array(sorted(rows.values()))
    columns = [*positions(ship, loads.x[shown])]
    for load in ("shear", "bending"):
        columns.append(numbers(load, getattr(loads, load)[shown]))
        if loads.limits:
            columns += [
                numbers(f"{load}_limit", loads.permissible(load)[shown]),
                numbers(f"{load}_percent", loads.percent[load][shown], "up"),
            ]
    return Table("strength", tuple(columns))


@once_per_ship
def strength_limits(ship: Ship, axes: Axes) -> Table:
    limits = girder_limits(ship)
    if not limits:
        raise MissingInput(
            f'{ship.file}: permissible loads need "strength_limits" in [tables], or [strength].'
        )
    values = (
        numbers(
            name,
            np.concatenate([each.values[name] for each in limits.values()]),
            "down" if sign > 0 else "up",
        )
        for name, sign in LIMITS.items()
    )
    cases = words("case", [case for case, each in limits.items() for _ in each.x], "case")
    return Table(
        "strength-limits",
        (cases, *positions(ship, np.concatenate([each.x for each in limits.values()])), *values),
        axes=("case", "x"),
    )


def lightship_table(ship: Ship) -> Table:
    """As given, or gathered into fortieths of the length where there are more entries than that."""
    weights = lightship_weights(ship)
    aft, fore, mass = weights.aft, weights.fore, weights.mass
    if len(mass) > 40:
        edges = np.linspace(aft.min(), fore.max(), 41)
        mass = np.diff(spread(mass, (aft + fore) / 2, aft, fore, edges)[0])
        aft, fore = edges[:-1], edges[1:]
    rows = zip(ship.x_as_written(aft), ship.x_as_written(fore), mass, mass / (fore - aft))
    return records("lightship-distribution", "aft fore item_mass per_metre", list(rows))


def sections_table(ship: Ship) -> Table:
    if not ship.description.strength:
        raise MissingInput(f"{ship.file}: there is no [strength].")
    sections = ship.description.strength.sections
    values = (
        numbers(name, [getattr(each, name) for each in sections])
        for name in ("modulus", "inertia", "first_moment", "shell_thickness", "material_factor")
    )
    return Table("girder-sections", (*positions(ship, floats([each.x for each in sections])), *values))
