"""The hull girder's tables: loads by frame, permissible values, lightship distribution and sections."""

import numpy as np

from manualgen.base.errors import MissingInput
from manualgen.base.numeric import Array, Indices, floats, rounded
from manualgen.content.table import Column, Table
from manualgen.limits.girder_limits import girder_limits, s11_refusal
from manualgen.loading.strength import HullGirderLoads, lightship_weights, spread
from manualgen.ship.girder import LIMITS
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.tables.axes import Axes
from manualgen.tables.glossary import numbers, records, words


def positions(ship: Ship, x: Array) -> tuple[Column, ...]:
    """The columns for positions `x`, in m forward of the aft perpendicular.

    They are the frame number, if the ship has frames, and x as the ship's files measure it.
    """
    frames = ship.context.frames
    x_column = numbers("x", ship.x_as_written(x))
    if not frames.numbers:
        return (x_column,)
    return numbers("frame", [frames.frame_at(each) for each in x.tolist()]), x_column


def _rows_to_show(ship: Ship, loads: HullGirderLoads) -> Indices:
    """The indices into `loads.x` of the positions that `loads_table` lists."""
    extents = [hold.extent for hold in ship.holds if hold.extent]
    if len(extents) > 2:
        usual = [x for aft, fore in extents for x in (aft, (aft + fore) / 2, fore)]
    else:
        usual = list(np.arange(1, 10) * ship.particulars.length_bp / 10)
    rows = [int(np.abs(loads.x - x).argmin()) for x in usual]
    for load in ("shear", "bending"):
        size = loads.percent[load] if loads.limits else np.abs(getattr(loads, load))
        rows.append(int(size.argmax()))
    # One row for each centimetre. The peaks come last, so a peak replaces a usual position beside it.
    by_position = {round(float(loads.x[row]), 2): row for row in rows}
    return np.array(sorted(by_position.values()))


def _toward_zero(limits: Array) -> Array:
    """Limits of either sign, to 1 kN or kN m on their safe side."""
    return np.sign(limits) * rounded(np.abs(limits), 0, "down")


def loads_table(ship: Ship, loads: HullGirderLoads) -> Table:
    """The shear force (kN) and the bending moment (kN m), with their limits if the ship has any.

    The rows are at the ends and the middle of each hold, or at each tenth of the length with fewer than three
    holds, and where each load is greatest.
    """
    shown = _rows_to_show(ship, loads)
    columns = [*positions(ship, loads.x[shown])]
    for load in ("shear", "bending"):
        columns.append(numbers(load, getattr(loads, load)[shown]))
        if loads.limits:
            columns += [
                numbers(f"{load}_limit", _toward_zero(loads.permissible(load)[shown])),
                numbers(f"{load}_percent", loads.percent[load][shown], "up"),
            ]
    return Table("strength", tuple(columns))


@once_per_ship
def strength_limits(ship: Ship, axes: Axes) -> Table:
    """The permissible bending moments (kN m) and shear forces (kN) along the ship, for each strength case."""
    limits = girder_limits(ship)
    if not limits:
        raise MissingInput(
            s11_refusal(ship)
            or f'{ship.file}: permissible loads need "strength_limits" in [tables], or [strength].'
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
    """The lightship's distribution, in t and t/m. More than forty entries are gathered into forty equal lengths."""
    weights = lightship_weights(ship)
    aft, fore, mass = weights.aft, weights.fore, weights.mass
    if len(mass) > 40:
        edges = np.linspace(aft.min(), fore.max(), 41)
        mass_aft_of_edge, _ = spread(mass, (aft + fore) / 2, aft, fore, edges)
        mass = np.diff(mass_aft_of_edge)
        aft, fore = edges[:-1], edges[1:]
    rows = zip(ship.x_as_written(aft), ship.x_as_written(fore), mass, mass / (fore - aft))
    return records("lightship-distribution", "aft fore item_mass per_metre", list(rows))


def sections_table(ship: Ship) -> Table:
    """The properties of the hull girder's sections, as given in `[strength]`."""
    if not ship.description.strength:
        raise MissingInput(f"{ship.file}: there is no [strength].")
    sections = ship.description.strength.sections
    values = (
        numbers(name, [getattr(each, name) for each in sections])
        for name in ("modulus", "inertia", "first_moment", "shell_thickness", "material_factor")
    )
    return Table("girder-sections", (*positions(ship, floats([each.x for each in sections])), *values))
