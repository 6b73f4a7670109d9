"""The envelopes of shear and bending over many cases, by place, with the case that gives each value."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from manualgen.base.numeric import Array, Indices, floats, rounded
from manualgen.content.table import Column, Table
from manualgen.loading.strength import HullGirderLoads
from manualgen.ship.ship import Ship
from manualgen.tables.glossary import numbers, words
from manualgen.tables.places import positions

# In m. Shear steps at a bulkhead or a point load, so a place takes the worse of the values this near to it.
_SAME_PLACE = 0.005
# As a share of her length. A tenth of the length gets no row of its own so near to another row.
_CROWDED = 0.02
_LIMIT_NAMES = {"shear": ("shear_positive", "shear_negative"), "bending": ("hogging", "sagging")}
_SIDES = {"upper": 1, "lower": -1}


@dataclass(frozen=True, eq=False)
class LoadCase:
    """The hull girder's loads in one numbered condition, intact or with the named hold flooded."""

    loads: HullGirderLoads
    number: int
    hold: str | None = None


@dataclass(frozen=True, eq=False)
class Envelope:
    """One load, "shear" or "bending", in all the cases. Its arrays have a row for each case and a column for each x."""

    load: str
    cases: Sequence[LoadCase]
    # Every position at which any case was worked out, in m forward of the aft perpendicular.
    x: Array
    # In kN or kN m, as they are judged.
    values: Array
    # Of the permissible value; NaN without limits.
    percent: Array


def envelope(cases: Sequence[LoadCase], load: str) -> Envelope:
    """The load in all these cases, which have the same permissible values."""
    x = np.unique(np.concatenate([case.loads.x for case in cases]))
    values = np.array([np.interp(x, case.loads.x, case.loads.as_checked(load)) for case in cases])
    percent = np.array([np.interp(x, case.loads.x, case.loads.percent[load]) for case in cases])
    return Envelope(load, cases, x, values, percent)


def _peaks(found: Envelope) -> list[float]:
    """Where the load is greatest in each direction, and where it is nearest to its limit in each."""
    peaks = []
    for sign in _SIDES.values():
        for size in (sign * found.values, np.where(sign * found.values > 0, found.percent, 0.0)):
            if size.max() > 0:
                peaks.append(float(found.x[size.max(axis=0).argmax()]))
    return peaks


def _places(ship: Ship, found: Envelope) -> Array:
    """The ends and the middle of each hold, the peaks, and the tenths of the length that lie clear of those."""
    length = ship.particulars.length_bp
    extents = [hold.extent for hold in ship.holds if hold.extent]
    places: list[float] = []
    for x in (*(x for aft, fore in extents for x in (aft, (aft + fore) / 2, fore)), *_peaks(found)):
        if all(abs(x - other) > _SAME_PLACE for other in places):
            places.append(x)
    tenths = np.arange(1, 10) * length / 10
    places += [x for x in tenths if all(abs(x - other) > _CROWDED * length for other in places)]
    return np.sort(places)


def _extremes(found: Envelope, places: Array, sign: int) -> tuple[Indices, Array, Array]:
    """At each place: the index of the case whose load is furthest in one direction, that load, and its percentage."""
    chosen, values, percents = [], [], []
    for place in places:
        # The place itself may lie between two of the positions.
        at = np.append(found.x[np.abs(found.x - place) <= _SAME_PLACE], place)
        nearby = np.array([np.interp(at, found.x, each) for each in found.values])
        case, column = np.unravel_index((sign * nearby).argmax(), nearby.shape)
        chosen.append(case)
        values.append(nearby[case, column])
        percents.append(np.interp(at[column], found.x, found.percent[case]))
    return np.array(chosen), floats(values), floats(percents)


def _side_columns(found: Envelope, places: Array, side: str) -> list[Column]:
    """The upper or the lower envelope at these places, with its limits and the cases that give it."""
    load = found.load
    chosen, values, percents = _extremes(found, places, _SIDES[side])
    cases = [found.cases[index] for index in chosen]
    columns = [numbers(f"{load}_{side}", values)]
    if limits := found.cases[0].loads.limits:
        positive, negative = (
            rounded(np.abs(limits.at(name, places)), 0, "down") for name in _LIMIT_NAMES[load]
        )
        columns += [
            numbers(f"{load}_limit", np.where(values >= 0, positive, -negative), name_in_csv=f"{side}_limit"),
            numbers("of_limit", percents, name_in_csv=f"{side}_percent"),
        ]
    columns.append(
        numbers("condition_number", [case.number for case in cases], name_in_csv=f"{side}_condition")
    )
    if holds := [case.hold for case in cases if case.hold]:
        columns.append(replace(words("flooded_hold", holds), name=f"{side}_hold"))
    return columns


def envelope_table(ship: Ship, found: Envelope, name: str) -> Table:
    """The upper and the lower envelope by place, in kN or kN m. The row nearest to its limit is in bold."""
    places = _places(ship, found)
    where = positions(ship, places)
    sides = (column for side in _SIDES for column in _side_columns(found, places, side))
    table = Table(name, (*where, *sides), axes=tuple(column.name for column in where))
    if found.cases[0].loads.limits is None:
        return table
    greatest = np.maximum(*(table.column(f"{side}_percent").values for side in _SIDES))
    return replace(table, bold_rows=frozenset([int(greatest.argmax())]))
