"""Tables that run by level draft: load lines, the deadweight scale, corrections, and the sight line."""

import numpy as np

from manualgen.base.errors import MissingInput, OutsideTables
from manualgen.base.numeric import Array, floats, multiples, round_step
from manualgen.content.table import Column, Mark, Table
from manualgen.content.text import Text
from manualgen.loading.operating import most_sea_hidden, sea_hidden
from manualgen.rules.hold_mass import SEA_WATER
from manualgen.rules.load_line import fresh_water_allowance, seasonal_drafts
from manualgen.ship.curves import covers
from manualgen.ship.input_tables import HYDROSTATICS
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.ship.waterlines import Waterlines, at_drafts
from manualgen.spaces.tank_capacity import tank_capacities
from manualgen.tables.axes import Axes, service_range
from manualgen.tables.girder import positions
from manualgen.tables.glossary import axis, numbers, records, words


def level_waterlines(ship: Ship, drafts: Array) -> Waterlines:
    try:
        return at_drafts(ship, 0.0, drafts)
    except OutsideTables as error:
        raise MissingInput(str(error)) from None


def level_span(ship: Ship) -> tuple[float, float]:
    try:
        return ship.hydrostatics.span(0.0)
    except OutsideTables as error:
        raise MissingInput(str(error)) from None


def tpc(waterlines: Waterlines) -> Array:
    """From the displacement's own steps, where the table has none."""
    if "tpc" in waterlines.ship.hydrostatics.names:
        return waterlines.value(HYDROSTATICS, "tpc")
    low, high = (np.clip(waterlines.draft + step, *level_span(waterlines.ship)) for step in (-0.1, 0.1))
    return (
        at_drafts(waterlines.ship, 0.0, high).displacement - at_drafts(waterlines.ship, 0.0, low).displacement
    ) / (100 * (high - low))


def spaces(ship: Ship) -> dict[str, float]:
    """Each hold and tank, with where its centre is."""
    holds = {
        hold.name: float(hold.body.centre[0]) if hold.given_sections else sum(hold.extent) / 2
        for hold in ship.holds
        if hold.extent
    }
    return holds | {
        name: float(tank.full.lcg[0]) for name, tank in tank_capacities(ship).items() if not tank.tank.hold
    }


def _level_rows(ship: Ship, count: int) -> Waterlines:
    """Round drafts from lightship to the tropical line."""
    level_span(ship)
    light, _, tropical = service_range(ship, 0.0, ()).draft
    return level_waterlines(ship, multiples(light, tropical, round_step((tropical - light) / count)))


@once_per_ship
def deadweight_scale(ship: Ship, axes: Axes) -> Table:
    waterlines = level_waterlines(ship, floats(axes.draft)) if axes.draft else _level_rows(ship, 24)
    densities = floats(sorted({1.0, 1.005, 1.01, 1.015, 1.02, 1.025, ship.density}))
    row, density = (
        np.repeat(np.arange(len(waterlines.draft)), len(densities)),
        np.tile(densities, len(waterlines.draft)),
    )
    deadweight = waterlines.displacement[row] * density / ship.density - ship.particulars.lightship.mass
    columns = (
        axis("draft", waterlines.draft[row]),
        numbers("tpc", tpc(waterlines)[row]),
        axis("density", density),
        numbers("deadweight", deadweight),
    )
    return Table("deadweight-scale", columns, axes=("draft", "tpc", "density"), across="density")


def hundred_tonnes(ship: Ship) -> Table:
    """The change of draft at each perpendicular, in cm, for 100 t in each space, or at each tenth of the length."""
    length, waterlines = ship.particulars.length_bp, _level_rows(ship, 3)
    places = spaces(ship) or {f"{tenth / 10:g} L": tenth / 10 * length for tenth in range(11)}
    x, (lcf, mtc) = floats(list(places.values())), waterlines.read(HYDROSTATICS, ["lcf", "mtc"]).T
    columns = [words("space", list(places)), *positions(ship, x)]
    for i in np.unique(np.linspace(0, len(lcf) - 1, 4).round().astype(int)):
        for end, at in (("aft", 0.0), ("fore", length)):
            change = 100 / tpc(waterlines)[i] + 100 * (x - lcf[i]) / mtc[i] * (at - lcf[i]) / length
            columns.append(
                Column(
                    f"{end} {i}",
                    change,
                    Text(f"loading_manual.change_{end}", draft=float(waterlines.draft[i])),
                    "cm",
                    2,
                )
            )
    return Table("hundred-tonnes", tuple(columns), axes=("space",))


def _trims(ship: Ship) -> Array:
    step = round_step(ship.particulars.length_bp / 300)
    return step * np.arange(-2, 8) * ship.description.conventions.stern_sign + 0.0


def mark_corrections(ship: Ship) -> Table:
    """What to add to each reading, for the draft at its perpendicular or amidships; by the trim between the marks."""
    length, marks = ship.particulars.length_bp, ship.description.draft_marks
    at, trims = marks.positions(length), np.sort(_trims(ship))
    slope = -trims * ship.description.conventions.stern_sign / (at[2] - at[0])
    corrections = (
        Column(name, slope * (wanted - x) - marks.keel_thickness, Text(f"office.mark_{name}"), "m", 3)
        for name, x, wanted in zip(("aft", "midship", "fore"), at, (0, length / 2, length))
    )
    return Table("mark-corrections", (numbers("trim", trims), *corrections))


def trim_corrections(ship: Ship) -> Table:
    """What to add to the level displacement at the mean draft: the corrections for LCF and for the change of MTC."""
    waterlines, length = _level_rows(ship, 8), ship.particulars.length_bp
    low, high = (
        level_waterlines(ship, np.clip(waterlines.draft + step, *level_span(ship))) for step in (-0.5, 0.5)
    )
    gradient = (high.value(HYDROSTATICS, "mtc") - low.value(HYDROSTATICS, "mtc")) / (high.draft - low.draft)
    trims = _trims(ship)
    by_stern = trims * ship.description.conventions.stern_sign
    change = np.outer(
        100 * tpc(waterlines) * (0.5 - waterlines.value(HYDROSTATICS, "lcf") / length), by_stern
    ) + np.outer(50 * gradient / length, trims**2)
    columns = (
        axis("draft", np.repeat(waterlines.draft, len(trims))),
        axis("trim", np.tile(trims, len(waterlines.draft))),
        numbers("correction", change.ravel()),
    )
    return Table("trim-corrections", columns, axes=("draft", "trim"), across="trim")


def sight_line(ship: Ship) -> Table:
    """How much sea is hidden ahead, by draft amidships and trim."""
    if not ship.description.operation.eye:
        raise MissingInput(f'{ship.file}, [operation]: the sight line needs "eye" and "obstructions".')
    draft, trim = (
        grid.ravel() for grid in np.meshgrid(_level_rows(ship, 8).draft, _trims(ship), indexing="ij")
    )
    half = trim * ship.description.conventions.stern_sign / 2
    hidden = floats([sea_hidden(ship, aft, fore) for aft, fore in zip(draft + half, draft - half)])
    column = numbers("hidden", np.where(np.isfinite(hidden), hidden, np.nan), "up")
    too_far = Mark(
        "!", "hidden", hidden > most_sea_hidden(ship), Text("mark.sight_line", most=most_sea_hidden(ship))
    )
    return Table(
        "sight-line",
        (axis("draft", draft), axis("trim", trim), column),
        axes=("draft", "trim"),
        marks=(too_far,),
        across="trim",
    )


def load_lines(ship: Ship) -> Table:
    given, rows = ship.particulars, []
    drafts = seasonal_drafts(given.summer_draft, given.length_bp)
    summer = level_waterlines(ship, floats(given.summer_draft))
    allowance = fresh_water_allowance(
        float(summer.displacement[0]) * SEA_WATER / ship.density,
        float(tpc(summer)[0]) * SEA_WATER / ship.density,
    )
    lines = [
        ("tropical_fresh", "tropical", allowance),
        ("fresh", "summer", allowance),
        *((name, name, 0.0) for name in drafts),
    ]
    for name, season, deeper in lines:
        inside = covers(level_span(ship), floats(drafts[season])).all()
        mass = (
            float(level_waterlines(ship, floats(drafts[season])).displacement[0]) * SEA_WATER / ship.density
            if inside
            else np.nan
        )
        rows.append(
            (
                Text(f"load_line.{name}"),
                drafts[season] + deeper,
                given.depth - drafts[season] - deeper,
                mass,
                mass - given.lightship.mass,
            )
        )
    return records("load-lines", "load_line draft freeboard displacement deadweight", rows)
