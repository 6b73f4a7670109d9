"""Tables that run by level draft: load lines, the deadweight scale, corrections, and the sight line."""

from dataclasses import replace
from functools import partial

import numpy as np

from manualgen.base.errors import MissingInput, OutsideTables
from manualgen.base.numeric import Array, floats, multiples, round_step
from manualgen.content.table import Column, Mark, Table
from manualgen.content.text import Text
from manualgen.loading.operating import most_sea_hidden, sea_hidden
from manualgen.rules.hold_mass import SEA_WATER
from manualgen.rules.load_line import fresh_water_allowance, seasonal_drafts
from manualgen.ship.curves import covers
from manualgen.ship.gaps import nan_at_gaps
from manualgen.ship.input_tables import HYDROSTATICS
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.ship.waterlines import Waterlines, at_drafts
from manualgen.spaces.tank_capacity import tank_capacities
from manualgen.tables.axes import Axes, service_range
from manualgen.tables.girder import positions
from manualgen.tables.glossary import axis, numbers, records, words
from manualgen.tables.rows import Needs, Rows, rows_at


def level_waterlines(ship: Ship, drafts: Array) -> Waterlines:
    """The waterlines at these drafts in m, at level trim. Raises MissingInput outside the hydrostatics."""
    try:
        return at_drafts(ship, 0.0, drafts)
    except OutsideTables as error:
        raise MissingInput(str(error)) from None


def level_draft_range(ship: Ship) -> tuple[float, float]:
    """The least and the greatest draft in m of the hydrostatics at level trim. Raises MissingInput if none."""
    try:
        return ship.hydrostatics.span(0.0)
    except OutsideTables as error:
        raise MissingInput(str(error)) from None


def tpc(waterlines: Waterlines) -> Array:
    """The tonnes per cm of immersion at each waterline.

    If the hydrostatics have no TPC, it is the slope of the level displacement over 0.1 m either side.
    """
    ship = waterlines.ship
    if "tpc" in ship.hydrostatics.names:
        return waterlines.value(HYDROSTATICS, "tpc")
    low = np.clip(waterlines.draft - 0.1, *level_draft_range(ship))
    high = np.clip(waterlines.draft + 0.1, *level_draft_range(ship))
    added_mass = at_drafts(ship, 0.0, high).displacement - at_drafts(ship, 0.0, low).displacement
    return added_mass / (100 * (high - low))


def spaces(ship: Ship) -> dict[str, float]:
    """The centre of each hold and tank by name, in m forward of the aft perpendicular."""
    centres = {}
    for hold in ship.holds:
        if not hold.extent:
            continue
        if hold.has_shape:
            centres[hold.name] = float(hold.body.centre[0])
        else:
            centres[hold.name] = sum(hold.extent) / 2
    for name, capacity in tank_capacities(ship).items():
        if not capacity.tank.hold:
            centres[name] = float(capacity.full.lcg[0])
    return centres


def _round_level_drafts(ship: Ship, count: int) -> Array:
    """Round drafts in m from lightship to the tropical line, in about `count` steps or more."""
    level_draft_range(ship)  # raises MissingInput if the hydrostatics do not reach level trim
    light, _, tropical = service_range(ship, 0.0, ()).draft
    return multiples(light, tropical, round_step((tropical - light) / count))


def _level_rows(ship: Ship, drafts: Array, needs: Needs) -> Rows:
    """The rows at these level drafts in m. Raises MissingInput outside the hydrostatics."""
    try:
        return rows_at(ship, "draft", {0.0: drafts}, needs)
    except OutsideTables as error:
        raise MissingInput(str(error)) from None


def level_values(ship: Ship, drafts: Array, names: tuple[str, ...]) -> Array:
    """The named hydrostatics at level trim, with a row for each draft in m. NaN where a value is missing."""

    def read(name: str, at: Array) -> Array:
        if name == "tpc":
            return tpc(level_waterlines(ship, at))
        return level_waterlines(ship, at).value(HYDROSTATICS, name)

    return np.hstack([nan_at_gaps(drafts, partial(read, name), 1) for name in names])


@once_per_ship
def deadweight_scale(ship: Ship, axes: Axes) -> Table:
    """The deadweight in t by level draft (m) and water density (t/m3), with the TPC."""
    rows = _level_rows(ship, floats(axes.draft) if axes.draft else _round_level_drafts(ship, 24), tpc)
    waterlines = rows.waterlines
    densities = floats(sorted({1.0, 1.005, 1.01, 1.015, 1.02, 1.025, ship.density}))
    row = np.repeat(np.arange(len(waterlines.draft)), len(densities))
    density = np.tile(densities, len(waterlines.draft))
    return replace(deadweights(ship, waterlines.draft[row], density), warnings=rows.warnings)


def deadweights(ship: Ship, draft: Array, density: Array) -> Table:
    """The rows of the deadweight scale for these pairs of a level draft in m and a density in t/m3."""
    waterlines = at_drafts(ship, 0.0, draft)
    deadweight = waterlines.displacement * density / ship.density - ship.particulars.lightship.mass
    columns = (
        axis("draft", draft),
        numbers("tpc", tpc(waterlines)),
        axis("density", density),
        numbers("deadweight", deadweight),
    )
    return Table(
        "deadweight-scale",
        columns,
        axes=("draft", "tpc", "density"),
        across="density",
    )


def hundred_tonnes(ship: Ship) -> Table:
    """The change of draft at each perpendicular, in cm, for 100 t in each space, or at each tenth of the length."""
    length = ship.particulars.length_bp
    rows = _level_rows(
        ship, _round_level_drafts(ship, 3), lambda at: (tpc(at), at.read(HYDROSTATICS, ["lcf", "mtc"]))
    )
    waterlines = rows.waterlines
    places = spaces(ship)
    if not places:
        places = {f"{tenth / 10:g} L": tenth / 10 * length for tenth in range(11)}
    x = floats(list(places.values()))
    lcf, mtc = waterlines.read(HYDROSTATICS, ["lcf", "mtc"]).T
    columns = [words("space", list(places)), *positions(ship, x)]
    # At most four drafts, evenly spread.
    for i in np.unique(np.linspace(0, len(lcf) - 1, 4).round().astype(int)):
        sinkage = 100 / tpc(waterlines)[i]
        trim_by_bow = 100 * (x - lcf[i]) / mtc[i]
        for end, perpendicular in (("aft", 0.0), ("fore", length)):
            change = sinkage + trim_by_bow * (perpendicular - lcf[i]) / length
            heading = Text(f"loading_manual.change_{end}", draft=float(waterlines.draft[i]))
            columns.append(Column(f"{end} {i}", change, heading, "cm", 2))
    return Table("hundred-tonnes", tuple(columns), axes=("space",), warnings=rows.warnings)


def _trims(ship: Ship) -> Array:
    """Ten round trims in m, from two steps by the bow to seven by the stern, signed as in the ship's files."""
    step = round_step(ship.particulars.length_bp / 300)
    # Adding zero turns -0 into 0.
    return step * np.arange(-2, 8) * ship.description.conventions.stern_sign + 0.0


def mark_corrections(ship: Ship) -> Table:
    """What to add to each draft mark's reading, in m, for the draft at its perpendicular or amidships.

    There is a row for each trim, as read between the aft and the fore marks.
    """
    length = ship.particulars.length_bp
    marks = ship.description.draft_marks
    mark_x = marks.positions(length)
    trims = np.sort(_trims(ship))
    slope = -trims * ship.description.conventions.stern_sign / (mark_x[2] - mark_x[0])
    corrections = (
        Column(name, slope * (wanted_x - x) - marks.keel_thickness, Text(f"office.mark_{name}"), "m", 3)
        for name, x, wanted_x in zip(("aft", "midship", "fore"), mark_x, (0, length / 2, length))
    )
    return Table("mark-corrections", (numbers("trim", trims), *corrections))


def _mtc_per_metre(waterlines: Waterlines) -> Array:
    """The change of MTC with draft, over half a metre on either side as far as the table reaches."""
    ship = waterlines.ship
    low = level_waterlines(ship, np.clip(waterlines.draft - 0.5, *level_draft_range(ship)))
    high = level_waterlines(ship, np.clip(waterlines.draft + 0.5, *level_draft_range(ship)))
    return (high.value(HYDROSTATICS, "mtc") - low.value(HYDROSTATICS, "mtc")) / (high.draft - low.draft)


def trim_corrections(ship: Ship) -> Table:
    """What to add to the level displacement at the mean draft, in t, by draft and trim.

    It is the sum of the first trim correction, for LCF, and the second, for the change of MTC with draft.
    """
    rows = _level_rows(
        ship,
        _round_level_drafts(ship, 8),
        lambda at: (_mtc_per_metre(at), tpc(at), at.value(HYDROSTATICS, "lcf")),
    )
    waterlines = rows.waterlines
    length = ship.particulars.length_bp
    trims = _trims(ship)
    by_stern = trims * ship.description.conventions.stern_sign
    first = np.outer(100 * tpc(waterlines) * (0.5 - waterlines.value(HYDROSTATICS, "lcf") / length), by_stern)
    second = np.outer(50 * _mtc_per_metre(waterlines) / length, trims**2)
    change = first + second
    columns = (
        axis("draft", np.repeat(waterlines.draft, len(trims))),
        axis("trim", np.tile(trims, len(waterlines.draft))),
        numbers("correction", change.ravel()),
    )
    return Table("trim-corrections", columns, axes=("draft", "trim"), warnings=rows.warnings, across="trim")


def sight_line(ship: Ship) -> Table:
    """The length of sea in m that is hidden ahead of the bow, by draft amidships and trim."""
    if not ship.description.operation.eye:
        raise MissingInput(f'{ship.file}, [operation]: the sight line needs "eye" and "obstructions".')
    draft, trim = (
        grid.ravel() for grid in np.meshgrid(_round_level_drafts(ship, 8), _trims(ship), indexing="ij")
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
    """The draft and freeboard (m), and the displacement and deadweight (t), at each load line."""
    particulars = ship.particulars
    drafts = seasonal_drafts(particulars.summer_draft, particulars.length_bp)
    summer_mass, summer_tpc = level_values(ship, floats(particulars.summer_draft), ("displacement", "tpc"))[0]
    allowance = fresh_water_allowance(
        summer_mass * SEA_WATER / ship.density, summer_tpc * SEA_WATER / ship.density
    )
    # Each line's name, the sea-water line that has the same displacement, and how much deeper it lies, in m.
    lines = [
        ("tropical_fresh", "tropical", allowance),
        ("fresh", "summer", allowance),
        *((name, name, 0.0) for name in drafts),
    ]
    rows = []
    for name, season, deeper in lines:
        sea_draft = drafts[season]
        if covers(level_draft_range(ship), floats(sea_draft)).all():
            mass = level_values(ship, floats(sea_draft), ("displacement",))[0, 0] * SEA_WATER / ship.density
        else:
            mass = np.nan
        freeboard = particulars.depth - sea_draft - deeper
        deadweight = mass - particulars.lightship.mass
        rows.append((Text(f"load_line.{name}"), sea_draft + deeper, freeboard, mass, deadweight))
    return records("load-lines", "load_line draft freeboard displacement deadweight", rows)
