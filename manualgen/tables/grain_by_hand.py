"""A loading of grain worked out as an officer does it: from the printed figures alone, rounding at each step."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from manualgen.base.errors import OutsideTables
from manualgen.base.numeric import Array, Indices, Rounding, rounded
from manualgen.content.table import Table
from manualgen.content.text import Label, Text
from manualgen.loading.deadweight import Item, lightship, total
from manualgen.loading.results import Assessment
from manualgen.rules import grain_shift
from manualgen.ship.condition import Cargo, Ends, Filling
from manualgen.ship.groups import Group
from manualgen.ship.ship import Ship
from manualgen.spaces.compartments import capacity_left, compartments, percent_taken
from manualgen.tables.axes import Axes
from manualgen.tables.catalogue import named_table
from manualgen.tables.grain_limits import grain_rows
from manualgen.tables.hold_volumes import least_moment_of


def _noted(value: float, decimals: int, rounding: Rounding = "nearest") -> float:
    """A result as it is written down. By hand a half goes up, where our tables take it to the even digit."""
    if rounding == "nearest":
        return float(rounded(value + 0.5 * 10.0**-decimals, decimals, "down")[0])
    return float(rounded(value, decimals, rounding)[0])


def _printed(value: float, decimals: int, rounding: Rounding = "nearest") -> float:
    return float(rounded(value, decimals, rounding)[0])


@dataclass(frozen=True)
class Interpolation:
    """A value read on a straight line between two printed ones, whose keys lie on either side of `at`."""

    at: float
    keys: tuple[float, float]
    values: tuple[float, float]
    result: float


def _reading(
    at: float, keys: Array, values: Array, decimals: int, rounding: Rounding = "nearest"
) -> Interpolation:
    """Interpolates at `at` between two keys and their values. Raises OutsideTables if a value is missing."""
    if np.isnan(values).any():
        raise OutsideTables("A cell that the worked example needs is empty.")
    (key_1, key_2), (value_1, value_2) = keys.tolist(), values.tolist()
    exact = value_1 + (value_2 - value_1) * (at - key_1) / (key_2 - key_1)
    return Interpolation(at, (key_1, key_2), (value_1, value_2), _noted(exact, decimals, rounding))


def _neighbours(keys: Array, at: float) -> Indices:
    """The indices of the keys next below and next above `at`. Raises OutsideTables if it lies beyond them all."""
    distinct, first_index = np.unique(keys, return_index=True)
    if len(distinct) < 2 or not distinct[0] <= at <= distinct[-1]:
        raise OutsideTables("The worked example lies outside a printed table.")
    above = max(int(np.searchsorted(distinct, at)), 1)
    return first_index[[above - 1, above]]


@dataclass(frozen=True)
class HoldLine:
    """One hold's line of the form, in m, m3, m3/t and m4."""

    hold: str
    filling: Filling
    stowage_factor: float
    volume: float
    vcg: float
    volumetric_moment: float
    factor: float
    # For a partly filled hold: its volume, VCG and volumetric moment, as they are read by the ullage.
    readings: tuple[Interpolation, ...] = ()
    # Why the moment is not the one that was read, if it is not.
    remark: Text | None = None
    # What stowed bulkheads have taken from the volume that was read.
    deducted: float = 0.0

    @property
    def ullage(self) -> float:
        """In m; NaN for a filled hold."""
        return self.readings[0].at if self.readings else math.nan

    @property
    def mass(self) -> float:
        """In t."""
        return _noted(self.volume / self.stowage_factor, 1)

    @property
    def grain_moment(self) -> float:
        """In t m."""
        return _noted(
            grain_shift.heeling_moment(self.volumetric_moment, self.factor, self.stowage_factor), 0, "up"
        )


def _filled_line(ship: Ship, cargo: Cargo, stowage_factor: float) -> HoldLine:
    assert cargo.filled
    row = named_table(ship, "filled-holds").part("hold", cargo.hold).part("ends", cargo.filled)
    volume, vcg, moment, factor, low_vcg = (
        float(row[name][0]) for name in ("volume", "vcg", "heeling_moment", "factor", "vcg_with_voids")
    )
    if math.isnan(moment):
        raise OutsideTables("A filled hold of the worked example has no moment.")
    if cargo.allow_for_voids and not math.isnan(low_vcg):
        vcg, factor = low_vcg, grain_shift.FACTOR_VOIDS_ALLOWED_FOR
    return HoldLine(cargo.hold, Filling(cargo.filled), stowage_factor, volume, vcg, moment, factor)


def _slack_line(ship: Ship, cargo: Cargo, stowage_factor: float, filling: Filling) -> HoldLine:
    assert cargo.ullage is not None
    suffix = "_untrimmed_ends" if cargo.ends == Ends.UNTRIMMED else ""
    table = named_table(ship, "hold-volumes").part("hold", cargo.hold)
    rows = table.take(_neighbours(table["ullage"], cargo.ullage))
    readings = (
        _reading(cargo.ullage, rows["ullage"], rows[f"volume{suffix}"], 2),
        _reading(cargo.ullage, rows["ullage"], rows[f"vcg{suffix}"], 3),
        _reading(cargo.ullage, rows["ullage"], rows[f"heeling_moment{suffix}"], 1, "up"),
    )
    volume, vcg, moment = (each.result for each in readings)
    factor, remark = grain_shift.FACTOR_PARTLY_FILLED, None
    level = rows["level"][0] + rows["ullage"][0] - cargo.ullage
    from_level, least = least_moment_of(ship, cargo.hold, cargo.ends)
    if cargo.secured:
        moment, remark = 0.0, Text("grain_example.secured")
    elif level >= from_level and math.isnan(least):
        raise OutsideTables("The worked example lies above the levels for which a hold has a moment.")
    elif level >= from_level and moment * factor < least:
        moment, factor, remark = least, 1.0, Text("grain_example.least", moment=least)
    return HoldLine(cargo.hold, filling, stowage_factor, volume, vcg, moment, factor, readings, remark)


def _hold_lines(ship: Ship, result: Assessment) -> tuple[HoldLine, ...]:
    fillings = {item.name: item.filling for item in result.items if item.filling}
    lines = []
    for cargo in result.condition.cargo:
        if cargo.grain and cargo.mass != 0 and (filling := fillings.get(cargo.hold)):
            stowage_factor = _printed(cargo.stowage_factor, 3)
            if cargo.filled:
                lines.append(_filled_line(ship, cargo, stowage_factor))
            else:
                lines.append(_slack_line(ship, cargo, stowage_factor, filling))
    return tuple(_less_stowed(ship, line, result.condition.bulkheads) for line in lines)


def _less_stowed(ship: Ship, line: HoldLine, placing: Mapping[str, str]) -> HoldLine:
    left, clear = capacity_left(ship, line.hold, placing), compartments(ship)[line.hold].capacity
    if left is clear:
        return line
    share = percent_taken(ship, line.hold, placing) / 100
    taken = _noted(share * line.volume if line.readings else clear.capacity - left.capacity, 1)
    return replace(line, volume=_noted(line.volume - taken, 2), deducted=taken)


@dataclass(frozen=True)
class WeightLine:
    """One line of the table of weights, in t, m and t m."""

    label: Label
    mass: float
    vcg: float
    vertical_moment: float
    fsm: float = 0.0
    grain_moment: float = 0.0


def _copied(label: Label, item: Item) -> WeightLine:
    """A weight as the page of its condition prints it."""
    return WeightLine(
        label,
        _printed(item.mass, 1),
        _printed(item.vcg, 3),
        _printed(item.mass * item.vcg, 0) if item.mass else 0.0,
        _printed(item.fsm, 1, "up"),
        _printed(item.grain_moment, 0, "up"),
    )


def _weight_lines(ship: Ship, result: Assessment, holds: tuple[HoldLine, ...]) -> tuple[WeightLine, ...]:
    """The lightship, the total of each group other than cargo, any cargo other than grain, and the grain."""
    groups = dict.fromkeys(item.group for item in result.items if item.group != Group.CARGO)
    totals = {group: total([item for item in result.items if item.group == group]) for group in groups}
    return (
        _copied(Text("group.lightship"), lightship(ship)),
        *(_copied(Text(f"group.{group}"), each) for group, each in totals.items()),
        *(_copied(item.name, item) for item in result.items if item.filling == Filling.BULK),
        *(
            WeightLine(
                each.hold, each.mass, each.vcg, _noted(each.mass * each.vcg, 0), 0.0, each.grain_moment
            )
            for each in holds
        ),
    )


def _summed(lines: tuple[WeightLine, ...]) -> WeightLine:
    mass = _noted(math.fsum(line.mass for line in lines), 1)
    moment = math.fsum(line.vertical_moment for line in lines)
    fsm = _noted(math.fsum(line.fsm for line in lines), 1)
    grain_moment = math.fsum(line.grain_moment for line in lines)
    return WeightLine(
        Text("condition.displacement"), mass, _noted(moment / mass, 3), moment, fsm, grain_moment
    )


@dataclass(frozen=True)
class AllowableAtTrim:
    """The allowable moment at one printed trim: for KG in the lighter and the heavier row, and then between them."""

    trim: float
    lighter: Interpolation
    heavier: Interpolation
    between: Interpolation


def _trims_around(table: Table, trim: float) -> list[float]:
    """The table's trim if it has this one, or has no other; otherwise its two trims on either side."""
    trims = np.array(table.distinct("trim"))
    if trim in trims:
        return [trim]
    return list((trims if len(trims) == 1 else trims[_neighbours(trims, trim)]).tolist())


def _allowable(ship: Ship, trim: float, displacement: float, kg: float) -> AllowableAtTrim:
    table = named_table(ship, "allowable-moments").part("trim", trim)
    displacements = table["displacement"][_neighbours(table["displacement"], displacement)]
    if not grain_rows(ship, Axes()).unbroken(trim, "displacement", displacements).all():
        raise OutsideTables("The worked example lies in a gap of the tables.")
    readings = []
    for each in displacements:
        row = table.part("displacement", each)
        cells = row.take(_neighbours(row["kg"], kg))
        readings.append(_reading(kg, cells["kg"], cells["moment"], 0, "down"))
    lighter, heavier = readings
    between = _reading(displacement, displacements, np.array([lighter.result, heavier.result]), 0, "down")
    return AllowableAtTrim(trim, lighter, heavier, between)


def _km(ship: Ship, trim: float, displacement: float) -> Interpolation:
    table = named_table(ship, "hydrostatics").part("trim", trim)
    rows = table.take(_neighbours(table["displacement"], displacement))
    return _reading(displacement, rows["displacement"], rows["km"], 3)


@dataclass(frozen=True, eq=False)
class HandCalculation:
    """Every figure that the officer writes down. Lengths are in m, and moments in t m."""

    trim: float
    holds: tuple[HoldLine, ...]
    weights: tuple[WeightLine, ...]
    total: WeightLine
    free_surface_correction: float
    kg_fluid: float
    # By the trim of each table that is read.
    km: dict[float, Interpolation]
    allowable: tuple[AllowableAtTrim, ...]

    @property
    def least_km(self) -> float:
        """The lower of the two trims' KM."""
        return min(each.result for each in self.km.values())

    @property
    def allowable_moment(self) -> float:
        """The lower of the two trims' allowable moments."""
        return min(each.between.result for each in self.allowable)

    @property
    def is_within(self) -> bool:
        """Whether the heeling moment is no more than the allowable one."""
        return self.total.grain_moment <= self.allowable_moment


def by_hand(ship: Ship, result: Assessment, trim: float) -> HandCalculation:
    """A condition whose partly filled holds are given by their ullages, at a trim in m, signed as in the tables.

    Raises OutsideTables if the printed tables do not reach it.
    """
    holds = _hold_lines(ship, result)
    weights = _weight_lines(ship, result, holds)
    summed = _summed(weights)
    correction = _noted(summed.fsm / summed.mass, 3)
    kg = _noted(summed.vcg + correction, 3)
    km_trims = _trims_around(named_table(ship, "hydrostatics"), trim)
    moment_trims = _trims_around(named_table(ship, "allowable-moments"), trim)
    return HandCalculation(
        trim=trim,
        holds=holds,
        weights=weights,
        total=summed,
        free_surface_correction=correction,
        kg_fluid=kg,
        km={each: _km(ship, each, summed.mass) for each in km_trims},
        allowable=tuple(_allowable(ship, each, summed.mass, kg) for each in moment_trims),
    )
