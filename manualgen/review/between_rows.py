"""Where linear interpolation in the printed tables would be more generous than the direct calculation."""

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from manualgen.base.errors import MissingInput
from manualgen.base.numeric import Array, round_step
from manualgen.ship.ship import Ship
from manualgen.tables.axes import Axes
from manualgen.tables.catalogue import named_table
from manualgen.tables.glossary import column_quantity

# What a centimetre of KG is worth in grain heeling arm, at 12 degrees.
_ARM_PER_CM = 0.01 * 0.208 / 0.94
_MOST_HALVINGS = 5


@dataclass(frozen=True)
class _Reading:
    """A limit along one axis of a table; `values` gives a row for each point, and a column for each of the others."""

    table: str
    column: str
    axis: str
    printed: Array
    values: Callable[[Array], Array]
    tolerance: Callable[[Array, Array], Array | float]
    context: str


def _excess(reading: _Reading, lows: Array, highs: Array) -> tuple[Array, Array, Array]:
    """At the quarter points of each interval: where, by how much, and by how much beyond the tolerance."""
    shares = np.array([0.25, 0.5, 0.75])
    between = (lows[:, None] + np.outer(highs - lows, shares)).round(5)
    points = np.unique([*lows, *highs, *between.ravel()])
    values = reading.values(points)
    low, high, direct = (values[np.searchsorted(points, at)] for at in (lows, highs, between))
    read = low[:, None] + (high - low)[:, None] * shares[:, None]
    # Where nothing is permitted, all that is read is too much.
    excess = np.nan_to_num(read - np.nan_to_num(direct), nan=-np.inf)
    return between, excess, excess - reading.tolerance(between[..., None], np.nan_to_num(direct))


def _advice(reading: _Reading) -> Iterator[str]:
    lows, highs = reading.printed[:-1], reading.printed[1:]
    if not len(lows):
        return
    between, excess, beyond = _excess(reading, lows, highs)
    bad = (beyond > 0).any(axis=(1, 2))
    if not bad.any():
        return
    worst = np.unravel_index(np.where(beyond > 0, excess, -np.inf).argmax(), excess.shape)
    unit, step, cure = (
        column_quantity(reading.axis).unit,
        float((highs - lows)[bad].max()),
        "No even step cures it: the limit has a corner or a jump there",
    )
    for _ in range(_MOST_HALVINGS):
        step = round_step(step / 2)
        finer = [
            np.unique(np.append(np.arange(low, high - 1e-6, step), high).round(5))
            for low, high in zip(lows[bad], highs[bad])
        ]
        if (
            _excess(
                reading,
                np.concatenate([each[:-1] for each in finer]),
                np.concatenate([each[1:] for each in finer]),
            )[2]
            <= 0
        ).all():
            cure = (
                f"A {reading.axis} step of {step:g} {unit} from {lows[bad].min():g} to {highs[bad].max():g} "
                "would cure it"
            )
            break
    limit = column_quantity(reading.column)
    yield (
        f"{reading.table}{reading.context}: linear interpolation is too generous in {bad.sum()} of "
        f"{len(lows)} {reading.axis} intervals, by up to "
        f"{excess[worst]:.{limit.decimals}f} {limit.unit} near {reading.axis} "
        f"{between[worst[:2]]:g} {unit}. {cure}."
    )


def _grid(
    ship: Ship, table: str, column: str, axis: str, fixed: dict[str, tuple[float, ...]], points: Array
) -> Array:
    values = named_table(ship, table, Axes(**fixed, **{axis: tuple(points.tolist())})).column(column).values
    return values.reshape(-1, len(points)).T if axis == "kg" else values.reshape(len(points), -1)


def _moment_readings(ship: Ship) -> Iterator[_Reading]:
    table = named_table(ship, "allowable-moments")
    for trim in table.distinct("trim"):
        rows, kgs = (np.array(table.part("trim", trim).distinct(name)) for name in ("displacement", "kg"))
        for axis, printed, other, others in (
            ("displacement", rows, "kg", kgs),
            ("kg", kgs, "displacement", rows),
        ):

            def tolerance(
                at: Array, direct: Array, by_row: bool = axis == "displacement", rows: Array = rows
            ) -> Array:
                return np.maximum(0.005 * direct, _ARM_PER_CM * (at if by_row else rows))

            values = partial(
                _grid, ship, table.name, "moment", axis, {"trim": (trim,), other: tuple(others.tolist())}
            )
            yield _Reading(table.name, "moment", axis, printed, values, tolerance, f" at trim {trim:g} m")


def _kg_readings(ship: Ship) -> Iterator[_Reading]:
    table, ranges = named_table(ship, "kg-limits"), ship.description.ranges
    axis = "displacement" if ranges.displacement and not ranges.draft else "draft"
    for trim in table.distinct("trim"):
        values = partial(_grid, ship, table.name, "max_kg", axis, {"trim": (trim,)})
        yield _Reading(
            table.name,
            "max_kg",
            axis,
            table.part("trim", trim)[axis],
            values,
            lambda at, direct: 0.01,
            f" at trim {trim:g} m",
        )


def interpolation_advice(ship: Ship) -> list[str]:
    """Hold mass curves are straight between their rows, and need none."""
    advice = []
    for readings in (_moment_readings, _kg_readings):
        with contextlib.suppress(MissingInput):
            advice += [line for reading in readings(ship) for line in _advice(reading)]
    return advice
