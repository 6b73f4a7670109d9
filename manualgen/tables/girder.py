"""The hull girder's tables: loads by frame, permissible values, lightship distribution and sections."""

from dataclasses import replace

import numpy as np

from manualgen.base.errors import MissingInput
from manualgen.base.numeric import Array, floats, rounded
from manualgen.content.table import Column, Table
from manualgen.limits.girder_limits import girder_limits, s11_refusal
from manualgen.loading.strength import HullGirderLoads
from manualgen.loading.weight_curve import lightship_weights, spread
from manualgen.ship.girder import LIMITS
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.tables.axes import Axes
from manualgen.tables.glossary import numbers, records, words
from manualgen.tables.places import frame_span, positions


def _numeric_positions(ship: Ship, x: Array) -> tuple[Column, ...]:
    """For CSV: the frame number with its fraction, if the ship has frames, and x as the ship's files measure it."""
    frames = ship.context.frames
    x_column = numbers("x", ship.x_as_written(x))
    if not frames.numbers:
        return (x_column,)
    return numbers("frame", [frames.frame_at(each) for each in x.tolist()]), x_column


def _peaks(loads: HullGirderLoads) -> set[int]:
    """Where each load is greatest in each direction, as the summary gives it, and where it is nearest to its limit."""
    peaks = set()
    for load in ("shear", "bending"):
        values = loads.as_checked(load)
        # A load that never has one of its signs prints as 0 for it.
        peaks |= {int(size.argmax()) for size in (values, -values) if size.max() >= 0.5}
        if loads.limits:
            peaks.add(int(loads.percent[load].argmax()))
    return peaks


def _rows_to_show(ship: Ship, loads: HullGirderLoads) -> list[tuple[int, int]]:
    """The rows of `loads_table`: an index into `loads.x`, and which side of a bulkhead it is on (-1, 1, or else 0)."""
    extents = [hold.extent for hold in ship.holds if hold.extent]
    bulkheads = [end for extent in extents for end in extent]
    if len(extents) > 2:
        between = [(aft + fore) / 2 for aft, fore in extents]
    else:
        between = list(np.arange(1, 10) * ship.particulars.length_bp / 10)

    def nearest(x: float) -> int:
        return int(np.abs(loads.x - x).argmin())

    peaks = _peaks(loads)
    # One row for each centimetre. The peaks come last, so a peak replaces a usual position beside it.
    by_position = {round(float(loads.x[row]), 2): row for row in (*map(nearest, between + bulkheads), *peaks)}
    rows = dict.fromkeys({*by_position.values(), *peaks}, 0)
    if loads.shear_corrected is not None:
        correction = loads.shear_corrected - loads.shear
        for at in set(map(nearest, bulkheads)) - {0, len(loads.x) - 1}:
            if correction[at - 1] or correction[at + 1]:
                rows.pop(at, None)
                rows |= {at - 1: -1, at + 1: 1}
    return sorted(rows.items())


def _toward_zero(limits: Array) -> Array:
    """Limits of either sign, to 1 kN or kN m on their safe side."""
    return np.sign(limits) * rounded(np.abs(limits), 0, "down")


def loads_table(ship: Ship, loads: HullGirderLoads) -> Table:
    """The shear force (kN) and the bending moment (kN m), with their limits if the ship has any.

    The rows are at each bulkhead, at the middle of each hold or with fewer than three holds at each tenth of the
    length, and at the `_peaks`. A bulkhead at which the shear is corrected has a row for each side.
    """
    shown, sides = np.array(_rows_to_show(ship, loads)).T
    # Only shear steps at a bulkhead. So that nothing else prints two values there, it is read at the bulkhead itself.
    at = shown - sides
    printed = replace(loads, x=loads.x[at], shear=loads.shear[shown], bending=loads.bending[at])
    if loads.shear_corrected is not None:
        printed = replace(printed, shear_corrected=loads.shear_corrected[shown])
    columns = [*positions(ship, printed.x, sides)]
    for load in ("shear", "bending"):
        columns.append(numbers(load, getattr(printed, load)))
        if load == "shear" and printed.shear_corrected is not None:
            columns.append(numbers("shear_corrected", printed.shear_corrected))
        if loads.limits:
            columns += [
                numbers(f"{load}_limit", _toward_zero(printed.permissible(load))),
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
        (cases, *_numeric_positions(ship, np.concatenate([each.x for each in limits.values()])), *values),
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
    table = records("lightship-distribution", "aft fore item_mass per_metre", list(rows))
    return replace(table, columns=(*frame_span(ship, aft, fore), *table.columns))


def correction_factors(ship: Ship) -> Table:
    """The factor C of each hold whose shear is corrected."""
    rows = [(hold.name, hold.shear_correction) for hold in ship.holds if hold.shear_correction]
    return records("shear-correction", "hold shear_correction", rows)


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


def torsion_limits(ship: Ship) -> Table:
    """The permissible torsional moments in kN m, by place along the ship."""
    limits = ship.description.operation.torsion_limits
    places = positions(ship, floats([each.x for each in limits]))
    return Table("torsion", (*places, numbers("torsion", [each.moment for each in limits], "down")))
