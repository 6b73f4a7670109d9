"""Holds and tanks whose shapes or tables do not fit the ship."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from manualgen.base.numeric import Mask
from manualgen.inputs.plausibility.space_slips import slips_in
from manualgen.inputs.plausibility.suspect_values import suspects_in
from manualgen.inputs.plausibility.unlikely_settings import Likely, unlikely
from manualgen.ship.curves import Tabulated
from manualgen.ship.hold import Hold
from manualgen.ship.input_tables import APPROVED_HOLD, SOUNDINGS, Columns
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.ship.tank import Tank, side_in_name

# In m. A free-surface moment over lightship that is less than this is that of a small tank.
_SMALL_SURFACE = 0.01


class Volumes(NamedTuple):
    """The contents of a space between two volumes in m3, neither included."""

    low: float
    high: float


_ANY_CONTENTS = Volumes(0.0, math.inf)


class _Fault(NamedTuple):
    """What is wrong in some rows of one column of a space's table."""

    column: str
    rows: Mask
    what: str


def hold_warnings(ship: Ship) -> Iterator[str]:
    """Warns of a hold whose given figures are far from those of its shape."""
    for hold in ship.holds:
        if hold.has_shape:
            yield from unlikely(ship, _against_shape(hold))


def _against_shape(hold: Hold) -> Iterator[Likely]:
    key = f'holds["{hold.name}"]'
    volume = hold.under_deck.volume
    yield Likely(f"{key}.volume", hold.volume, "m3", 0.8 * volume, 1.1 * volume)
    yield Likely(f"{key}.homogeneous_mass", hold.homogeneous_mass, "t", 0.2 * volume, 3.5 * volume)


def tank_warnings(ship: Ship) -> Iterator[str]:
    """Warns of a tank that is named for a side on which it does not lie."""
    for tank in ship.tanks:
        place = f'{ship.file}, tanks["{tank.name}"]'
        if not (tank.box or tank.sections or tank.mesh):
            continue
        named = side_in_name(tank.name)
        if named and named != tank.side:
            yield f'{place}: it is named as a {named} tank, but its side is "{tank.side}". Give side = "{named}".'


def _unconfirmed(table: Tabulated, fault: _Fault) -> Mask:
    """The rows of a fault; or none, if the one that its warning names is `confirmed`."""
    if not fault.rows.any():
        return fault.rows
    _, is_confirmed = table.blocks[0].file_row(int(fault.rows.argmax()), table.names.index(fault.column))
    return fault.rows & (not is_confirmed)


def _warnings(table: Tabulated, faults: Iterable[_Fault]) -> Iterator[str]:
    """For each fault, a warning at the first wrong row, if there is one."""
    for fault in faults:
        rows = np.flatnonzero(_unconfirmed(table, fault))
        if len(rows):
            more = f" So it is in {len(rows) - 1} more rows." if len(rows) > 1 else ""
            yield f"{table.blocks[0].place(rows[0], table.names.index(fault.column))}: {fault.what}.{more}"


def _volumes_that_read(table: Tabulated, kind: Columns, faults: Iterable[_Fault]) -> list[Volumes]:
    """Where a wrong row is read: from the row before each run of them to the row after it."""
    volumes = np.concatenate([[0.0], table.column(0, "volume"), [math.inf]])
    levels = table.blocks[0].at
    slips = [each.is_read(table, 0.0, levels, levels, table.names) for each in suspects_in(table, kind)]
    is_wrong = np.any([*slips, *(_unconfirmed(table, fault) for fault in faults)], axis=0)
    edges = np.flatnonzero(np.diff(is_wrong, prepend=False, append=False)).reshape(-1, 2)
    return [
        Volumes(float(np.nanmax(volumes[: first + 1])), float(np.nanmin(volumes[end + 1 :])))
        for first, end in edges
    ]


def _centre_faults(ship: Ship, table: Tabulated, extent: tuple[float, float] | None) -> Iterator[_Fault]:
    """Centres in a hold's or a tank's table that lie outside the space."""
    levels = table.blocks[0].at
    has_contents = table.column(0, "volume") > 0
    vcg = table.column(0, "vcg")
    # A table that starts at level 0 may measure its levels from the floor, and one by sounding always does.
    floor = levels[0] if table.key == "level" and not has_contents[0] else 0.0
    too_low = has_contents & (vcg < floor - 0.01)
    yield _Fault("vcg", too_low, "the VCG is below the floor; give it above the baseline")
    too_high = has_contents & (vcg > 3 * ship.particulars.depth)
    yield _Fault("vcg", too_high, "the VCG is far above the deck; check its unit")
    if extent:
        lcg = table.column(0, "lcg")
        outside = has_contents & ((lcg < extent[0] - 0.5) | (lcg > extent[1] + 0.5))
        yield _Fault("lcg", outside, 'the LCG is not between "aft" and "fore"; check x_origin')
        box = (extent[1] - extent[0]) * ship.particulars.breadth * 2 * ship.particulars.depth
        too_large = table.column(0, "volume") > box
        yield _Fault("volume", too_large, "that volume does not fit in the ship; check its unit")


def _slack_rows(table: Tabulated) -> Mask:
    """The rows at which the space is neither nearly empty nor nearly full."""
    volume = table.column(0, "volume")
    capacity = np.nan_to_num(volume).max()
    return (volume > 0.05 * capacity) & (volume < 0.9 * capacity)


def _no_free_surface(table: Tabulated) -> _Fault:
    rows = _slack_rows(table) & (table.column(0, "inertia") <= 0)
    return _Fault("inertia", rows, "the tank is slack here, but has no free surface")


def _no_heeling_moment(table: Tabulated) -> _Fault:
    rows = _slack_rows(table) & (table.column(0, "heeling_moment") <= 0)
    return _Fault("heeling_moment", rows, "the hold is slack here, but has no heeling moment")


@once_per_ship
def suspect_in_tank(ship: Ship, name: str) -> list[Volumes]:
    """The contents of the named entry of `[[tanks]]` that rest on a value of which `check` warns."""
    tank = next(tank for tank in ship.tanks if tank.name == name)
    if slips_in(ship, [tank]):
        return [_ANY_CONTENTS]
    if tank.hold:
        return suspect_in_hold(ship, tank.hold, False)
    if not tank.table:
        is_on_wrong_side = tank.side != "both" and side_in_name(name) not in (None, tank.side)
        return [_ANY_CONTENTS] if is_on_wrong_side else []
    assert tank.aft is not None and tank.fore is not None
    table = ship.inputs.soundings[name].value
    faults = list(_centre_faults(ship, table, (tank.aft, tank.fore)))
    # Booklets print the inertia of a tiny tank as 0. The box of the same length, depth and volume shows its size.
    length, depth = tank.fore - tank.aft, np.ptp(table.blocks[0].at)
    breadth = np.nanmax(table.column(0, "volume")) / (length * depth)
    if length * breadth**3 / 12 * tank.liquid_density >= _SMALL_SURFACE * ship.particulars.lightship.mass:
        if not np.nan_to_num(table.column(0, "inertia")).any():
            return [_ANY_CONTENTS]
        faults.append(_no_free_surface(table))
    return _volumes_that_read(table, SOUNDINGS, faults)


@once_per_ship
def suspect_in_hold(ship: Ship, name: str, with_grain: bool) -> list[Volumes]:
    """The cargoes in the named hold that rest on a value of which `check` warns."""
    hold = next(hold for hold in ship.holds if hold.name == name)
    if slips_in(ship, [hold]):
        return [_ANY_CONTENTS]
    # A bay's table may be a part of any compartment, at any of its volumes.
    if any(_suspect_in_table(ship, bay, with_grain) for bay in hold.bays):
        return [_ANY_CONTENTS]
    return _suspect_in_table(ship, hold, with_grain)


def _suspect_in_table(ship: Ship, hold: Hold, with_grain: bool) -> list[Volumes]:
    if not (hold.approved and hold.approved.table):
        return []
    table = ship.inputs.approved_holds[hold.name].value
    faults = list(_centre_faults(ship, table, hold.extent))
    if not with_grain:
        return _volumes_that_read(table, APPROVED_HOLD, faults)
    suspect = _volumes_that_read(table, APPROVED_HOLD, [*faults, _no_heeling_moment(table)])
    too_low = [each for each in _filled_against_table(hold, table) if (each.value or 0) < each.least]
    if any(unlikely(ship, too_low)):
        # A nearly full hold takes its least moment from the filled one.
        filled = [each.volume for each in (hold.approved.trimmed, hold.approved.untrimmed) if each]
        suspect.append(Volumes(0.9 * min(filled), math.inf))
    return suspect


def sounding_warnings(ship: Ship, tank: Tank) -> Iterator[str]:
    """Warns of what is unlikely in a tank's sounding table, or missing from it."""
    table = ship.inputs.soundings[tank.name].value
    assert tank.aft is not None and tank.fore is not None
    yield from _warnings(
        table, [*_centre_faults(ship, table, (tank.aft, tank.fore)), _no_free_surface(table)]
    )
    inertia = table.column(0, "inertia")
    if not (_slack_rows(table).any() or np.nan_to_num(inertia).any()):
        yield f'{table.label}: "inertia" is zero throughout, so tank "{tank.name}" has no free surface when slack.'
    if tank.lacks_tcg(table):
        yield (
            f'{ship.file}, tanks["{tank.name}"]: this side tank has no "tcg", in its entry or its table. A condition '
            "that fills it unlike its fellow is incomplete, as the list is not known."
        )


def approved_hold_warnings(ship: Ship, hold: Hold) -> Iterator[str]:
    """Warns of what is unlikely in a hold's approved figures."""
    assert hold.approved
    table = ship.inputs.approved_holds[hold.name].value
    yield from _warnings(table, [*_centre_faults(ship, table, hold.extent), _no_heeling_moment(table)])
    yield from unlikely(ship, _filled_against_table(hold, table))


def _filled_against_table(hold: Hold, table: Tabulated) -> Iterator[Likely]:
    assert hold.approved
    volume = float(table.column(0, "volume")[-1])
    vcg = float(table.column(0, "vcg")[-1])
    if np.isnan([volume, vcg]).any():
        return
    greatest_moment = float(np.nan_to_num(table.column(0, "heeling_moment")).max())
    for ends, filled in (("trimmed", hold.approved.trimmed), ("untrimmed", hold.approved.untrimmed)):
        if filled:
            key = f'holds["{hold.name}"].approved.{ends}'
            yield Likely(f"{key}.volume", filled.volume, "m3", 0.8 * volume, 1.25 * volume)
            yield Likely(f"{key}.vcg", filled.vcg, "m", 0.9 * vcg, 1.25 * vcg)
            yield Likely(
                f"{key}.heeling_moment",
                filled.heeling_moment,
                "m4",
                0.01 * greatest_moment,
                1.5 * greatest_moment,
            )
