"""Holds and tanks whose shapes or tables do not fit the ship."""

from collections.abc import Iterator

import numpy as np

from manualgen.base.numeric import Array, Mask
from manualgen.inputs.plausibility.unlikely_settings import Likely, unlikely
from manualgen.ship.curves import Tabulated
from manualgen.ship.hold import Hold
from manualgen.ship.ship import Ship
from manualgen.ship.tank import Tank, side_in_name

# A mesh may have corners at thousands of stations, and the hull is cut at no more than this many.
_MOST_STATIONS = 200


def hold_warnings(ship: Ship) -> Iterator[str]:
    """Warns of a hold that reaches outside the ship, or whose given figures are far from those of its shape."""
    for hold in ship.holds:
        if hold.has_shape:
            if _is_outside(ship, hold.shape.body.vertices):
                yield f'{ship.file}, holds["{hold.name}"]: it reaches outside the ship; y is the half-breadth.'
            yield from unlikely(ship, _against_shape(hold))


def _against_shape(hold: Hold) -> Iterator[Likely]:
    key = f'holds["{hold.name}"]'
    volume = hold.under_deck.volume
    yield Likely(f"{key}.volume", hold.volume, "m3", 0.8 * volume, 1.1 * volume)
    yield Likely(f"{key}.homogeneous_mass", hold.homogeneous_mass, "t", 0.2 * volume, 3.5 * volume)


def tank_warnings(ship: Ship) -> Iterator[str]:
    """Warns of a tank that reaches outside the ship, or that is named for a side on which it does not lie."""
    for tank in ship.tanks:
        place = f'{ship.file}, tanks["{tank.name}"]'
        if not (tank.box or tank.sections or tank.mesh):
            continue
        if _is_outside(ship, tank.shape.body.vertices):
            yield f"{place}: it reaches outside the hull; y, inner and outer are half-breadths."
        named = side_in_name(tank.name)
        if named and named != tank.side:
            yield f'{place}: it is named as a {named} tank, but its side is "{tank.side}". Give side = "{named}".'


def _is_outside(ship: Ship, corners: Array) -> bool:
    """Whether any of these points (x, y, z) is outside her main dimensions, or outside her hull if that is in use."""
    given = ship.particulars
    x, y, z = corners.T
    if (
        np.abs(y).max() > 0.505 * given.breadth
        or z.max() > 1.5 * given.depth
        or z.min() < -0.05 * given.depth
        or x.min() < -0.06 * given.length_bp
        or x.max() > 1.06 * given.length_bp
    ):
        return True
    if not (ship.inputs.hull and ship.inputs.hull.is_made):
        return False
    # Spaces are drawn with a few straight lines, so their corners may stand a little proud of a curved shell.
    margin = 0.1 * given.breadth
    aft, fore = ship.hull.body.bounds[:, 0]
    stations = np.unique(x.round(6))
    for station in stations[:: 1 + len(stations) // _MOST_STATIONS]:
        section = ship.hull.body.section(float(np.clip(station, aft + 1e-3, fore - 1e-3)))
        if section.size and np.abs(y[x.round(6) == station]).max() > section[..., 0].max() + margin:
            return True
    return False


def _first_of(table: Tabulated, name: str, is_wrong: Mask, what: str) -> Iterator[str]:
    """A warning at the first wrong row of a column, if there is one."""
    rows = np.flatnonzero(is_wrong)
    if len(rows):
        more = f" So it is in {len(rows) - 1} more rows." if len(rows) > 1 else ""
        yield f"{table.blocks[0].place(rows[0], table.names.index(name))}: {what}.{more}"


def _centre_warnings(ship: Ship, table: Tabulated, extent: tuple[float, float] | None) -> Iterator[str]:
    """Warns of centres in a hold's or a tank's table that lie outside the space."""
    levels = table.blocks[0].at
    has_contents = table.column(0, "volume") > 0
    vcg = table.column(0, "vcg")
    # A table that starts at level 0 may measure its levels from the floor, and one by sounding always does.
    floor = levels[0] if table.key == "level" and not has_contents[0] else 0.0
    yield from _first_of(
        table,
        "vcg",
        has_contents & (vcg < floor - 0.01),
        "the VCG is below the floor; give it above the baseline",
    )
    too_high = has_contents & (vcg > 3 * ship.particulars.depth)
    yield from _first_of(table, "vcg", too_high, "the VCG is far above the deck; check its unit")
    if extent:
        lcg = table.column(0, "lcg")
        outside = has_contents & ((lcg < extent[0] - 0.5) | (lcg > extent[1] + 0.5))
        yield from _first_of(table, "lcg", outside, 'the LCG is not between "aft" and "fore"; check x_origin')
        box = (extent[1] - extent[0]) * ship.particulars.breadth * 2 * ship.particulars.depth
        too_large = table.column(0, "volume") > box
        yield from _first_of(
            table, "volume", too_large, "that volume does not fit in the ship; check its unit"
        )


def _slack_rows(table: Tabulated) -> Mask:
    """The rows at which the space is neither nearly empty nor nearly full."""
    volume = table.column(0, "volume")
    capacity = np.nan_to_num(volume).max()
    return (volume > 0.05 * capacity) & (volume < 0.9 * capacity)


def sounding_warnings(ship: Ship, tank: Tank) -> Iterator[str]:
    """Warns of what is unlikely in a tank's sounding table, or missing from it."""
    table = ship.inputs.soundings[tank.name].value
    assert tank.aft is not None and tank.fore is not None
    yield from _centre_warnings(ship, table, (tank.aft, tank.fore))
    inertia = table.column(0, "inertia")
    yield from _first_of(
        table,
        "inertia",
        _slack_rows(table) & (inertia <= 0),
        "the tank is slack here, but has no free surface",
    )
    if not (_slack_rows(table).any() or np.nan_to_num(inertia).any()):
        yield f'{table.label}: "inertia" is zero throughout, so tank "{tank.name}" has no free surface when slack.'
    if tank.lacks_tcg(table):
        yield (
            f'{ship.file}, tanks["{tank.name}"]: this side tank has no "tcg", in its entry or its table. A condition '
            "that fills it unlike its fellow is incomplete, as her list is not known."
        )


def approved_hold_warnings(ship: Ship, hold: Hold) -> Iterator[str]:
    """Warns of what is unlikely in a hold's approved figures."""
    assert hold.approved
    table = ship.inputs.approved_holds[hold.name].value
    yield from _centre_warnings(ship, table, hold.extent)
    no_moment = _slack_rows(table) & (table.column(0, "heeling_moment") <= 0)
    yield from _first_of(
        table, "heeling_moment", no_moment, "the hold is slack here, but has no heeling moment"
    )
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
