"""From a condition's entries to masses with their centres, free surfaces and grain moments."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np

from manualgen.base.errors import InputError, suggest
from manualgen.base.numeric import floats
from manualgen.loading.weight_faults import weight_faults
from manualgen.rules import grain_shift
from manualgen.rules.free_surface import Surface, free_surface_moments
from manualgen.ship.condition import Cargo, Condition, Ends, Filling, TankFilling, Weight
from manualgen.ship.groups import Group
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.spaces.hold_capacity import HoldCapacity, greatest_moment, hold_capacities
from manualgen.spaces.shaped_hold import ShapedHold
from manualgen.spaces.tank_capacity import TankCapacity, tank_capacities

# A mass rounded to the tonne may be this much over the capacity that it was taken from.
_ROUNDING = 0.5
# The same for a tank, whose mass is rounded to a tenth of a tonne.
TANK_ROUNDING = 0.05
# Booklets round capacities and densities too, so a tank may be given this share more than it holds.
_MOST_OVERFILL = 0.005


@dataclass(frozen=True)
class Item:
    """One weight on board: its mass in t, its centre in m, and its moments in t m."""

    name: str
    group: Group
    mass: float
    lcg: float
    tcg: float
    vcg: float
    # Its aft and fore ends; None for a point load.
    extent: tuple[float, float] | None = None
    fsm: float = 0.0
    grain_moment: float = 0.0
    # The hold that it lies in.
    hold: str | None = None
    # For what fills a hold or a tank: in m3, in percent of the capacity, and its surface in m above the baseline.
    volume: float = math.nan
    percent: float = math.nan
    level: float = math.nan
    # None for anything but cargo in a hold.
    filling: Filling | None = None
    # The grain moment is this, in m4, times the factor, over the stowage factor in m3/t.
    volumetric_moment: float = math.nan
    factor: float = math.nan
    stowage_factor: float = math.nan


def total(items: Sequence[Item]) -> Item:
    """Their sum, as one weight with no name. With no mass, its centre is NaN."""
    mass = math.fsum(item.mass for item in items)

    def centre(moments: Iterable[float]) -> float:
        return math.fsum(moments) / mass if mass else math.nan

    return Item(
        "",
        Group.WEIGHTS,
        mass,
        lcg=centre(item.mass * item.lcg for item in items),
        tcg=centre(item.mass * item.tcg for item in items),
        vcg=centre(item.mass * item.vcg for item in items),
        fsm=math.fsum(item.fsm for item in items),
        grain_moment=math.fsum(item.grain_moment for item in items),
    )


def lightship(ship: Ship) -> Item:
    """Her lightship, as one weight."""
    light = ship.particulars.lightship
    return Item("", Group.LIGHTSHIP, light.mass, light.lcg, light.tcg, light.vcg)


def carries_grain(items: Iterable[Item]) -> bool:
    """Whether any of these is grain in a hold, or has a grain heeling moment."""
    return any(
        item.grain_moment or (item.group == Group.CARGO and item.filling != Filling.BULK) for item in items
    )


def deadweight(ship: Ship, condition: Condition, place: str) -> list[Item]:
    """Everything that a condition puts on board, in the order of the groups.

    Raises InputError with all the faults of its entries at once. `place` names it in those messages.
    """
    faults = [fault for weight in condition.weights for fault in weight_faults(ship, weight)]
    tanks = _tank_items(ship, condition.tanks, faults)
    cargo = []
    for entry in condition.cargo:
        with _noting(faults):
            cargo.append(cargo_item(ship, entry))
    cargo = [item for item in cargo if item.mass]
    ballasted_holds = [item.hold for item in tanks if item.hold and item.mass]
    faults += _loaded_twice("hold", [item.name for item in cargo] + ballasted_holds)
    faults += [
        f'weights["{weight.name}"]: it lies in hold "{weight.hold}", which has ballast in it.'
        for weight in condition.weights
        if weight.mass and not weight.on and weight.hold in ballasted_holds
    ]
    if faults:
        raise InputError(*(f"{place}, {fault}" for fault in dict.fromkeys(faults)))
    return sorted([*map(_weight_item, condition.weights), *tanks, *cargo], key=lambda item: item.group.order)


class _EntryError(InputError):
    """A fault in one entry, to which `deadweight` adds the condition's place."""


@contextmanager
def _noting(faults: list[str]) -> Iterator[None]:
    """Adds an entry's fault to a list, so that the other entries are still looked at."""
    try:
        yield
    except _EntryError as error:
        faults += error.problems


def _loaded_twice(kind: str, names: Iterable[str]) -> list[str]:
    return [f'{kind} "{name}": it is loaded twice.' for name, count in Counter(names).items() if count > 1]


def _weight_item(weight: Weight) -> Item:
    centre = weight.lcg, weight.tcg, weight.vcg
    return Item(
        weight.name,
        Group.WEIGHTS,
        weight.mass,
        *centre,
        weight.extent,
        weight.fsm,
        weight.grain_moment,
        weight.hold,
    )


@once_per_ship
def _liquid(ship: Ship, name: str, volume: float) -> Item:
    """A tank with this volume in it, and with the free-surface moment of that level."""
    tank = tank_capacities(ship)[name]
    liquid = tank.holding(floats(volume)) if volume > 1e-6 else tank.at_levels(floats(tank.levels[0]))
    level, lcg, tcg, vcg, inertia = (
        float(each[0]) for each in (liquid.level, liquid.lcg, liquid.tcg, liquid.vcg, liquid.inertia)
    )
    return Item(
        name,
        tank.tank.contents,
        volume * tank.density,
        lcg,
        tcg,
        vcg,
        tank.extent,
        fsm=inertia * tank.density,
        hold=tank.tank.hold,
        volume=volume,
        percent=100 * volume / tank.capacity,
        level=level,
    )


def _tank_item(ship: Ship, tank: TankCapacity, entry: TankFilling) -> Item:
    mass = entry.mass if entry.mass is not None else (entry.percent or 0) / 100 * tank.full_mass
    if mass > max((1 + _MOST_OVERFILL) * tank.full_mass, tank.full_mass + TANK_ROUNDING) + 1e-9:
        raise _EntryError(
            f'tank "{tank.name}": overfilled by {mass - tank.full_mass:.1f} t; it holds {tank.full_mass:.1f} t '
            f"at {tank.density:g} t/m3."
        )
    item = _liquid(ship, tank.name, min(mass / tank.density, tank.capacity))
    # A little more than its capacity counts in full, at the centre of the full tank.
    return replace(item, mass=mass) if mass > tank.full_mass + TANK_ROUNDING else item


def _tanks_named(ship: Ship, entry: TankFilling) -> list[TankCapacity]:
    """The name of a pair stands for both its tanks, each filled as given."""
    tanks = tank_capacities(ship)
    named = [tank for tank in tanks.values() if entry.tank in (tank.name, tank.tank.name)]
    if not named:
        raise _EntryError(f'tanks: there is no tank "{entry.tank}". {suggest(entry.tank, tanks)}')
    if len(named) > 1 and entry.mass is not None:
        raise _EntryError(f'tank "{entry.tank}": this is a pair; give a "percent", or a mass for each side.')
    return named


def _tank_items(ship: Ship, entries: Sequence[TankFilling], faults: list[str]) -> list[Item]:
    """The tanks' contents, each with the free-surface moment that counts. Their faults are added to `faults`."""
    items, surfaces = [], []
    for entry in entries:
        with _noting(faults):
            for tank in _tanks_named(ship, entry):
                item = _tank_item(ship, tank, entry)
                if item.volume > 1e-6 or entry.varies:
                    items.append(item)
                    surfaces.append(
                        Surface(
                            item.group,
                            tank.pair,
                            item.percent,
                            item.fsm,
                            tank.greatest_moment,
                            entry.varies,
                            tank.is_small,
                        )
                    )
    faults += _loaded_twice("tank", (item.name for item in items))
    return [
        item if moment == item.fsm else replace(item, fsm=moment)
        for item, moment in zip(items, free_surface_moments(surfaces))
    ]


@once_per_ship
def cargo_item(ship: Ship, cargo: Cargo) -> Item:
    """The cargo of one hold, with its grain heeling moment if it is grain."""
    holds = hold_capacities(ship)
    if cargo.hold not in holds:
        raise _EntryError(
            f'cargo: no hold "{cargo.hold}" has a shape or an approved table. {suggest(cargo.hold, holds)}'
        )
    hold = holds[cargo.hold]
    item = _filled(hold, cargo) if cargo.filled else _partly_filled(hold, cargo)
    if math.isnan(item.lcg):
        raise _EntryError(
            f'hold "{cargo.hold}": its approved table needs an "lcg" column, or "aft" and "fore".'
        )
    if not cargo.grain:
        return replace(item, filling=Filling.BULK, volumetric_moment=math.nan, factor=math.nan)
    return replace(
        item,
        grain_moment=grain_shift.heeling_moment(item.volumetric_moment, item.factor, cargo.stowage_factor),
    )


def _cargo(
    hold: HoldCapacity,
    cargo: Cargo,
    filling: Filling,
    volume: float,
    centre: tuple[float, float],
    level: float,
    moment: float,
    factor: float,
) -> Item:
    return Item(
        hold.hold.name,
        Group.CARGO,
        volume / cargo.stowage_factor,
        centre[0],
        0.0,
        centre[1],
        hold.hold.extent,
        hold=cargo.hold,
        volume=volume,
        percent=100 * volume / hold.capacity,
        level=level,
        filling=filling,
        volumetric_moment=moment,
        factor=factor,
        stowage_factor=cargo.stowage_factor,
    )


def _filled(hold: HoldCapacity, cargo: Cargo) -> Item:
    top = hold.levels[1]
    if not cargo.grain and cargo.filled == Ends.TRIMMED:
        whole = hold.partly_filled(floats(top))
        return _cargo(hold, cargo, Filling.BULK, whole.volume[0], (whole.lcg[0], whole.vcg[0]), top, 0, 1)
    if cargo.filled not in hold.fillings:
        why = (
            "is not specially suitable (Grain Code A 2.7)"
            if hold.fillings
            else 'has no "hatch" or approved filled values'
        )
        raise _EntryError(f'hold "{cargo.hold}": it cannot be filled with {cargo.filled} ends, as it {why}.')
    filling = hold.fillings[cargo.filled]
    vcg = filling.vcg
    factor = filling.factor
    if cargo.allow_for_voids and not math.isnan(filling.vcg_with_voids):
        vcg = filling.vcg_with_voids
        factor = grain_shift.FACTOR_VOIDS_ALLOWED_FOR
    return _cargo(
        hold,
        cargo,
        Filling(cargo.filled),
        filling.volume,
        (filling.lcg, vcg),
        top,
        filling.heeling_moment,
        factor,
    )


def _level(hold: HoldCapacity, cargo: Cargo, span: tuple[float, float]) -> float:
    """The level of a slack hold's surface, in m above the baseline. `span` is the least and the greatest."""
    if cargo.mass is None:
        level = hold.levels[1] - (cargo.ullage or 0)
        if not span[0] - 1e-9 <= level <= span[1] + 1e-9:
            raise _EntryError(
                f'hold "{cargo.hold}": the ullage is {max(span[0] - level, level - span[1]):.3f} m outside its table.'
            )
        return level
    volume = cargo.mass * cargo.stowage_factor
    untrimmed = cargo.ends == Ends.UNTRIMMED
    levels = np.linspace(*span, 25) if untrimmed else floats(span[1])
    volumes = hold.with_untrimmed_ends(levels).volume if untrimmed else floats(hold.capacity)
    if (excess := cargo.mass - volumes[-1] / cargo.stowage_factor) > _ROUNDING:
        raise _EntryError(
            f'hold "{cargo.hold}": overfilled by {excess:.1f} t, or {volume - volumes[-1]:.1f} m3; it takes '
            f"{volumes[-1] / cargo.stowage_factor:.1f} t at {cargo.stowage_factor:.3f} m3/t."
        )
    if untrimmed and volume < volumes[0] - 0.01:
        raise _EntryError(
            f'hold "{cargo.hold}": with untrimmed ends the grain must reach the hatch end beam, and it is '
            f"{(volumes[0] - volume) / cargo.stowage_factor:.1f} t short."
        )
    return float(np.interp(volume, volumes, levels)) if untrimmed else hold.level_of(volume)


def nearly_full(hold: HoldCapacity) -> float:
    """The level, in m, from which a hold is nearly full: its deck, or its top twentieth if that is lower."""
    bottom, top = hold.levels
    deck = float(hold.hold.shape.body.bounds[1, 2]) if isinstance(hold, ShapedHold) else top
    return min(deck, top - 0.05 * (top - bottom))


def least_slack_moment(hold: HoldCapacity, ends: Ends) -> tuple[float, float]:
    """A level in m, and the least volumetric moment in m4, factor included, of a slack hold filled above it.

    The slack curves fall to nothing at the coaming top, where the voids of a filled hold are still there.
    Without filled values to go by, the greatest slack moment stands in for them.
    """
    if filled := hold.fillings.get(ends):
        return sum(hold.levels) / 2, filled.heeling_moment * filled.factor
    return nearly_full(hold), greatest_moment(hold)[1] * grain_shift.FACTOR_PARTLY_FILLED


def _partly_filled(hold: HoldCapacity, cargo: Cargo) -> Item:
    untrimmed = cargo.ends == Ends.UNTRIMMED
    span = hold.untrimmed_levels if untrimmed else hold.levels
    if span is None:
        raise _EntryError(
            f'hold "{cargo.hold}": its ends must be trimmed, as it is not specially suitable (Grain Code A 2.7).'
        )
    if untrimmed and cargo.secured:
        raise _EntryError(
            f'hold "{cargo.hold}": a surface can be secured only when it is levelled throughout.'
        )
    if cargo.mass == 0:
        return _cargo(hold, cargo, Filling.PARTLY, 0, (0, 0), span[0], 0, 1)
    level = _level(hold, cargo, span)
    if cargo.grain and cargo.secured and level > nearly_full(hold):
        raise _EntryError(
            f'hold "{cargo.hold}": above {nearly_full(hold):.3f} m it has voids under the deck, which '
            "securing does not reach."
        )
    if untrimmed:
        contents = hold.with_untrimmed_ends(floats(level))
    elif isinstance(hold, ShapedHold) and not cargo.grain:
        contents = hold.partly_filled_with_bulk(floats(level))
    else:
        contents = hold.partly_filled(floats(level))
    volume = contents.volume[0] if cargo.mass is None else cargo.mass * cargo.stowage_factor
    moment = 0.0 if cargo.secured else contents.heeling_moment[0]
    factor = grain_shift.FACTOR_PARTLY_FILLED
    if cargo.grain and not cargo.secured:
        from_level, filled_moment = least_slack_moment(hold, cargo.ends)
        if level >= from_level and moment * factor < filled_moment:
            moment, factor = filled_moment, grain_shift.FACTOR_FILLED
    filling = Filling.PARTLY_UNTRIMMED if untrimmed else Filling.PARTLY
    if cargo.secured:
        filling = Filling.SECURED
    if cargo.grain and not (cargo.secured or untrimmed) and hold.coastal_moment is not None:
        moment, factor = hold.coastal_moment, 1.0
    return _cargo(hold, cargo, filling, volume, (contents.lcg[0], contents.vcg[0]), level, moment, factor)
