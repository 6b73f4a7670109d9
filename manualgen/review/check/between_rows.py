"""Where the steps of a ship's `[ranges]` are too wide for linear interpolation, and what step would do.

The printed tables mark those values. The steps that the program chooses are refined, and need no advice.
"""

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from manualgen.base.errors import MissingInput, MissingValue
from manualgen.base.numeric import Array, Mask, round_step
from manualgen.ship.ship import Ship
from manualgen.tables.axes import Axes, has_own_rows
from manualgen.tables.catalogue import named_table, table_with_every_row
from manualgen.tables.glossary import column_quantity
from manualgen.tables.grain_limits import grain_rows
from manualgen.tables.kg_limits import kg_limit_rows

# The grain heeling arm in m that a centimetre of KG is worth at 12 degrees: there sin 12 = 0.208, and the arm
# has fallen to 0.94 of its upright value.
_ARM_PER_CM = 0.01 * 0.208 / 0.94
_MOST_HALVINGS = 5


@dataclass(frozen=True)
class _LimitAlongAxis:
    """A limit that a user interpolates along one axis of a table."""

    table: str
    column: str
    axis: str
    # The points of the axis that the table prints.
    printed: Array
    # For each interval between them, whether it may be interpolated in: it needs no missing value.
    unbroken: Mask
    # Calculates the limit directly: a row for each point of this axis, a column for each of the other axis.
    values: Callable[[Array], Array]
    # How much too generous an interpolated value may be, given the point and the direct value.
    tolerance: Callable[[Array, Array], Array | float]
    # Follows the table's name in a message, such as " at trim 0 m".
    context: str


def _excess(limit: _LimitAlongAxis, lows: Array, highs: Array) -> tuple[Array, Array, Array]:
    """Compares interpolation with the direct calculation at the quarter points of each interval.

    Returns those points, how much too generous interpolation is at each, and how much of that is beyond
    the tolerance.
    """
    shares = np.array([0.25, 0.5, 0.75])
    between = (lows[:, None] + np.outer(highs - lows, shares)).round(5)
    points = np.unique([*lows, *highs, *between.ravel()])
    values = limit.values(points)
    low, high, direct = (values[np.searchsorted(points, at)] for at in (lows, highs, between))
    interpolated = low[:, None] + (high - low)[:, None] * shares[:, None]
    # NaN means that nothing is permitted. Where the direct value is NaN, all of the interpolated one is too much;
    # where a printed value is NaN, nobody can interpolate.
    excess = np.nan_to_num(interpolated - np.nan_to_num(direct), nan=-np.inf)
    return between, excess, excess - limit.tolerance(between[..., None], np.nan_to_num(direct))


def _cure(limit: _LimitAlongAxis, lows: Array, highs: Array) -> str:
    """A sentence on the step that would bring these intervals within the tolerance."""
    unit = column_quantity(limit.axis).unit
    step = float((highs - lows).max())
    for _ in range(_MOST_HALVINGS):
        step = round_step(step / 2)
        finer = [
            np.unique(np.append(np.arange(low, high - 1e-6, step), high).round(5))
            for low, high in zip(lows, highs)
        ]
        finer_lows = np.concatenate([points[:-1] for points in finer])
        finer_highs = np.concatenate([points[1:] for points in finer])
        _, _, beyond = _excess(limit, finer_lows, finer_highs)
        if (beyond <= 0).all():
            return (
                f"A {limit.axis} step of {step:g} {unit} from {lows.min():g} to {highs.max():g} would cure it"
            )
    return "No even step cures it: the limit has a corner or a jump there"


def _advice(limit: _LimitAlongAxis) -> Iterator[str]:
    """One line if interpolation is too generous anywhere along the axis; otherwise none."""
    lows, highs = limit.printed[:-1][limit.unbroken], limit.printed[1:][limit.unbroken]
    if not len(lows):
        return
    between, excess, beyond = _excess(limit, lows, highs)
    bad = (beyond > 0).any(axis=(1, 2))
    if not bad.any():
        return
    worst = np.unravel_index(np.where(beyond > 0, excess, -np.inf).argmax(), excess.shape)
    cure = _cure(limit, lows[bad], highs[bad])
    quantity = column_quantity(limit.column)
    yield (
        f"{limit.table}{limit.context}: linear interpolation is too generous in {bad.sum()} of "
        f"{len(lows)} {limit.axis} intervals, by up to "
        f"{excess[worst]:.{quantity.decimals}f} {quantity.unit} near {limit.axis} "
        f"{between[worst[:2]]:g} {column_quantity(limit.axis).unit}. {cure}."
    )


def _direct_values(
    ship: Ship, table: str, column: str, axis: str, fixed: dict[str, tuple[float, ...]], points: Array
) -> Array:
    """The column calculated at the points of one axis, with a row for each point."""
    axes = Axes(**fixed, **{axis: tuple(points.tolist())})
    values = table_with_every_row(ship, table, axes).column(column).values
    if axis == "kg":  # KG varies fastest down the table
        return values.reshape(-1, len(points)).T
    return values.reshape(len(points), -1)


def _moment_tolerance(axis: str, displacements: Array, points: Array, direct: Array) -> Array:
    """In t m: 0.5 % of the allowable moment, or what a centimetre of KG is worth if that is more."""
    displacement = points if axis == "displacement" else displacements
    return np.maximum(0.005 * direct, _ARM_PER_CM * displacement)


def _moment_limits(ship: Ship) -> Iterator[_LimitAlongAxis]:
    table = named_table(ship, "allowable-moments")
    ranges = ship.description.ranges
    for trim in table.distinct("trim"):
        printed = {name: np.array(table.part("trim", trim).distinct(name)) for name in ("displacement", "kg")}
        for axis, other in (("displacement", "kg"), ("kg", "displacement")):
            if not (ranges.kg if axis == "kg" else ranges.displacement or ranges.draft):
                continue
            fixed = {"trim": (trim,), other: tuple(printed[other].tolist())}
            values = partial(_direct_values, ship, table.name, "moment", axis, fixed)
            tolerance = partial(_moment_tolerance, axis, printed["displacement"])
            if axis == "kg":
                unbroken = np.ones(len(printed[axis]) - 1, bool)
            else:
                unbroken = grain_rows(ship, Axes()).unbroken(trim, axis, printed[axis])
            yield _LimitAlongAxis(
                table.name, "moment", axis, printed[axis], unbroken, values, tolerance, f" at trim {trim:g} m"
            )


def _kg_limits(ship: Ship) -> Iterator[_LimitAlongAxis]:
    table = named_table(ship, "kg-limits")
    ranges = ship.description.ranges
    if has_own_rows(ship, Axes()):
        return
    axis = "displacement" if ranges.displacement and not ranges.draft else "draft"
    for trim in table.distinct("trim"):
        values = partial(_direct_values, ship, table.name, "max_kg", axis, {"trim": (trim,)})
        printed = table.part("trim", trim)[axis]
        yield _LimitAlongAxis(
            table.name,
            "max_kg",
            axis,
            printed,
            kg_limit_rows(ship, Axes()).unbroken(trim, axis, printed),
            values,
            lambda at, direct: 0.01,
            f" at trim {trim:g} m",
        )


def interpolation_advice(ship: Ship) -> list[str]:
    """A line for each table, trim and axis in which interpolation is too generous.

    Hold mass curves are straight between their rows, so they are not examined.
    """
    advice: list[str] = []
    for limits_of in (_moment_limits, _kg_limits):
        with contextlib.suppress(MissingInput):
            for limit in limits_of(ship):
                try:
                    advice += _advice(limit)
                except MissingValue:
                    advice.append(
                        f"{limit.table}{limit.context}: interpolation by {limit.axis} was not examined, as a value "
                        "that it needs is missing."
                    )
    return advice
