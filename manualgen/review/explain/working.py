"""The working behind one cell of a table, to be followed with a calculator."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from manualgen.base.errors import InputError, suggest
from manualgen.base.numeric import Array, digits, floats
from manualgen.content.chart import Curve, Shape
from manualgen.content.document import Block, Document, Prose, Section
from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.documents.conditions.condition_pages import gz_chart, residual_shapes
from manualgen.documents.kit.common import imprint
from manualgen.geometry.gz_curves import GzCurves
from manualgen.limits.cases import ice_heeling_moment, stacks_area
from manualgen.limits.stability import (
    GRAIN_TABLES,
    INTACT_TABLES,
    gz_curves_at,
    kg_rules,
    one_side_iced_rules,
    windage_at,
    with_one_side_iced,
)
from manualgen.loading.checks import checked
from manualgen.review.explain.flooding import flooding_sections
from manualgen.review.explain.hold_mass import hold_mass_sections
from manualgen.review.explain.holds import filled_hold_sections
from manualgen.review.explain.inputs_used import inputs_used, lever_table
from manualgen.review.explain.slack_holds import slack_hold_sections
from manualgen.rules import grain, intact, weather
from manualgen.rules.flooding import SURVIVAL
from manualgen.ship.input_tables import WINDAGE, WaterlineTable
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import Waterlines
from manualgen.tables.axes import Axes, table_waterlines, trims
from manualgen.tables.cases import case_notes
from manualgen.tables.catalogue import named_table, ship_for_table, table_with_every_row
from manualgen.tables.conditions import criteria_table
from manualgen.tables.glossary import CRITERION_LIMITS, numbers


def _one_cell(
    ship: Ship, axes: Axes, needed: Sequence[str], tables: tuple[WaterlineTable, ...]
) -> tuple[Axes, Waterlines]:
    """The axes of the cell, and its waterline. With no trim given, the one nearest to level is taken."""
    if not (axes.displacement or axes.draft):
        raise InputError("explain needs --displacement or --draft.")
    for name in needed:
        if not getattr(axes, name):
            raise InputError(f"explain needs --{name} for this table.")
    if not axes.trim:
        axes = replace(axes, trim=(min(trims(ship, axes, tables), key=abs),))
    return axes, table_waterlines(ship, axes, by_draft=False, tables=tables)[0]


def _result(table: Table, name: str) -> Section:
    """The closing section: the value in the named column, exact and as printed, and what governs it."""
    column = table.column(name)
    governs = Text(f"governs.{table['governed_by'][0]}")
    if math.isnan(column.values[0]):
        text = Text("explain.nothing_permitted", governs=governs)
    else:
        exact = digits(column.values[0], column.decimals + 2)
        text = Text(
            "explain.result",
            what=Text(f"axis.{name}"),
            exact=exact,
            printed=column.digits()[0],
            governs=governs,
        )
    marks = (
        Prose(mark.meaning, "note")
        for mark in table.marks
        if mark.name and mark.column == name and mark.where[0]
    )
    return Section(
        Text("explain.result_title"),
        (Prose(text, "warning"), *marks, *(Prose(each, "note") for each in table.warnings)),
    )


def _gz(gz_curves: GzCurves, heel: Array) -> Array:
    """GZ in m at each heel in degrees, on the first of the curves."""
    return gz_curves.levers.take(np.zeros(len(heel), dtype=np.intp)).at(heel)


def _grain_working(ship: Ship, waterlines: Waterlines, gz_curves: GzCurves, arm: float) -> Section:
    """The grain criteria worked through for an upright heeling arm in m, ending with the GZ diagram."""
    keel_laid = ship.particulars.keel_laid
    mass = float(waterlines.displacement[0])
    limit = float(grain.heel_limit(gz_curves, keel_laid)[0])
    after = grain.shift(gz_curves, floats(arm))
    heel = float(after.heel[0])
    end = float(after.area_end[0])
    lever = float(_gz(gz_curves, floats(limit))[0])
    factor = float(grain.heeling_arm(1.0, limit))
    steps = [
        Text("explain.by_heel", limit=limit, gz=lever, factor=factor, mass=mass, moment=mass * lever / factor)
    ]
    if heel < end:
        under_gz = float(gz_curves.levers.area(heel, end)[0])
        peak = float(after.greatest_difference_at[0])
        area = float(after.residual_area[0])
        steps.append(
            Text(
                "explain.by_area",
                moment=arm * mass,
                arm=arm,
                heel=heel,
                peak=peak,
                flooding=float(gz_curves.flooding_angle[0]),
                end=end,
                under_gz=under_gz,
                under_arm=under_gz - area,
                area=area,
            )
        )
    checks = [checked(outcome) for outcome in grain.outcomes(gz_curves, floats(arm), keel_laid)]
    angles = np.linspace(0, min(gz_curves.levers.last_heel, 60), 61)
    shapes = residual_shapes(arm, heel, end, _gz(gz_curves, np.linspace(np.nan_to_num(heel), end, 30)))
    chart = gz_chart(angles, _gz(gz_curves, angles), gz_curves.flooding_angle[0], *shapes)
    return Section(Text("explain.criteria"), (*map(Prose, steps), criteria_table(checks), chart))


def _grain_cell(ship: Ship, name: str, axes: Axes) -> list[Section]:
    axes, waterlines = _one_cell(ship, axes, ["moment" if name == "grain-kg-limits" else "kg"], GRAIN_TABLES)
    table = named_table(ship, name, axes)
    mass = float(waterlines.displacement[0])
    # Where nothing is permitted, the working is shown for a limit of zero.
    if name == "grain-kg-limits":
        kg = float(np.nan_to_num(table.column("max_kg").values[0]))
        moment = float(table["moment"][0])
    else:
        kg = float(table["kg"][0])
        allowable = named_table(ship, "allowable-moments", axes)
        moment = float(np.nan_to_num(allowable.column("moment").values[0]))
    gz_curves = gz_curves_at(waterlines).at(floats(kg))
    working = _grain_working(ship, waterlines, gz_curves, moment / mass)
    if name == "critical-heel" and moment:
        angle = float(table.column("angle").values[0])
        gm = float(gz_curves.gm[0])
        shortcut = Text(
            "explain.shortcut",
            mass=mass,
            gm=gm,
            angle=angle,
            passed=mass * gm * math.tan(math.radians(angle)),
            moment=moment,
        )
        *steps, chart = working.blocks
        working = replace(working, blocks=(*steps, Prose(shortcut), chart))
    result_column = table.names[3]  # it follows the three axes
    return [
        inputs_used(waterlines, GRAIN_TABLES),
        lever_table(waterlines, gz_curves),
        working,
        _result(table, result_column),
    ]


def _wind_and_roll(
    waterlines: Waterlines, gz_curves: GzCurves
) -> tuple[weather.Windage, weather.Roll, weather.Gust]:
    wind = windage_at(waterlines)
    roll = weather.roll(gz_curves, wind)
    return wind, roll, weather.gust(gz_curves, weather.steady_wind_lever(wind), roll.angle)


def _weather_values(waterlines: Waterlines, gz_curves: GzCurves) -> Prose:
    """Each term of the weather criterion, under its symbol in the IS Code."""
    wind, roll, gust = _wind_and_roll(waterlines, gz_curves)
    values: dict[str, tuple[Array | float, str]] = {
        "KG": (gz_curves.kg, "m"),
        "P": (wind.pressure, "Pa"),
        "A": (wind.area, "m²"),
        "Z": (wind.lever, "m"),
        "Lwl": (wind.lwl, "m"),
        "B/d": (wind.breadth / wind.draft, ""),
        "Cb": (roll.block_coefficient, ""),
        "Ak": (wind.bilge_keel_area, "m²"),
        "X1": (roll.x1, ""),
        "X2": (roll.x2, ""),
        "k": (roll.k, ""),
        "r": (roll.r, ""),
        "C": (roll.c, ""),
        "T": (roll.period, "s"),
        "s": (roll.s, ""),
        "θ1": (roll.angle, "°"),
        "lw1": (gust.lw1, "m"),
        "lw2": (gust.lw2, "m"),
        "θ0": (gust.steady_heel, "°"),
        "θ2": (gust.area_end, "°"),
        "a": (gust.area_a, "m rad"),
        "b": (gust.area_b, "m rad"),
    }
    terms = []
    for symbol, (value, unit) in values.items():
        number = floats(value)[0]
        decimals = 4 if number < 1 else 3
        terms.append(f"{symbol} = {digits(number, decimals)} {unit}".strip())
    return Prose(Text("explain.weather", values=";  ".join(terms)))


def _weather_diagram(waterlines: Waterlines, gz_curves: GzCurves) -> tuple[list[Curve], list[Shape], float]:
    """What the weather criterion adds to the GZ diagram.

    Returns the line of the gust lever, the areas a and b, and the heel to windward in degrees at which the diagram
    must start.
    """
    *_, gust = _wind_and_roll(waterlines, gz_curves)
    if math.isnan(gust.area_a[0]):
        return [], [], 0.0
    start = float(gust.windward_heel[0])
    crossing = float(gust.gust_heel[0])
    end = float(gust.area_end[0])
    lw2 = float(gust.lw2[0])

    def outline(low: float, high: float) -> tuple[list[float], list[float]]:
        """The heels and levers round the area between GZ and the gust lever."""
        heel = np.linspace(low, high, 30)
        return [*heel, high, low], [*_gz(gz_curves, heel), lw2, lw2]

    shapes = [
        Shape("a", *outline(start, crossing), "light"),
        Shape("b", *outline(crossing, max(end, crossing)), "medium"),
    ]
    return [Curve("lw2", [start, end], [lw2, lw2], "dashed")], shapes, start


def _flooding(ship: Ship, axes: Axes) -> list[Block]:
    table = named_table(ship, "flooding-limits", axes)
    return [Prose(Text("flooding_limits.explained")), table.only("max_kg", "hold", "governed_by")]


def _one_side_iced(waterlines: Waterlines, upright: GzCurves, limit: float) -> list[Block]:
    """The criteria once more, with the list that ice on one side of the timber gives."""
    ship, listed = waterlines.ship, with_one_side_iced(waterlines, upright)
    outcomes = [rule(listed) for rule in one_side_iced_rules(waterlines)]
    if ship.has(WINDAGE):
        outcomes += weather.outcomes(listed, windage_at(waterlines))
    moment = ice_heeling_moment(ship)
    text = Text("explain.one_side_iced", moment=moment, tcg=moment / waterlines.displacement[0], limit=limit)
    return [Prose(text), criteria_table([checked(outcome) for outcome in outcomes])]


def _kg_cell(ship: Ship, name: str, axes: Axes) -> list[Section]:
    axes, waterlines = _one_cell(ship, axes, [], INTACT_TABLES)
    table = named_table(ship, name, axes)
    limits = {each: float(table.column(each).values[0]) for each in CRITERION_LIMITS if each in table.names}
    # Where no KG is permitted, the working is shown at half of KM.
    kg = float(np.nan_to_num(table.column("max_kg").values[0], nan=0.5 * waterlines.km[0]))
    gz_curves = gz_curves_at(waterlines).at(floats(kg))
    outcomes = [rule(gz_curves) for rule in kg_rules(waterlines).values()]
    wind: list[Block] = []
    curves: list[Curve] = []
    shapes: list[Shape] = []
    first_heel = 0.0
    if "weather" in limits:
        outcomes += weather.outcomes(gz_curves, windage_at(waterlines))
        at_limit = gz_curves if math.isnan(limits["weather"]) else gz_curves.at(table["weather"])
        curves, shapes, first_heel = _weather_diagram(waterlines, gz_curves)
        wind = [_weather_values(waterlines, gz_curves)]
        same_kg = abs(at_limit.kg[0] - kg) < 1e-3
        if not same_kg:
            # Another criterion governs, so the weather criterion is also shown at its own limit.
            wind.append(_weather_values(waterlines, at_limit))
    checks = criteria_table([checked(outcome) for outcome in outcomes])
    own_limit = numbers("own_limit", [limits.get(each.criterion.name, math.nan) for each in outcomes], "down")
    angles = np.linspace(min(first_heel, 0), min(gz_curves.levers.last_heel, 60), 81)
    chart = replace(
        gz_chart(angles, _gz(gz_curves, angles), gz_curves.flooding_angle[0], curves, shapes), height_mm=36
    )
    iced = limits.get(intact.ONE_SIDE_ICED.name)
    blocks = (
        Prose(Text("explain.at_kg", kg=kg)),
        replace(checks, columns=(*checks.columns, own_limit)),
        *wind,
        *(() if iced is None else _one_side_iced(waterlines, gz_curves, iced)),
        *(_flooding(ship, axes) if "flooding" in limits else ()),
        chart,
    )
    result = _result(table, "max_kg")
    if not math.isnan(table["max_kg"][0]):
        min_gm = Text("explain.min_gm", km=float(waterlines.km[0]), kg=kg, gm=float(table["min_gm"][0]))
        result = replace(result, blocks=(*result.blocks, Prose(min_gm)))
    return [
        inputs_used(waterlines, INTACT_TABLES),
        lever_table(waterlines, gz_curves),
        Section(Text("explain.criteria"), blocks),
        *(flooding_sections(ship, axes) if table["governed_by"][0] == SURVIVAL.name else ()),
        result,
    ]


def _flooding_cell(ship: Ship, axes: Axes, hold: str | None) -> list[Section]:
    if not (axes.displacement or axes.draft):
        raise InputError("explain needs --displacement or --draft.")
    axes = replace(axes, trim=axes.trim or (min(trims(ship, axes, ()), key=abs),))
    table = table_with_every_row(ship, "flooding-limits", axes)
    result = _result(table, "max_kg")
    governing = Prose(Text("explain.governing_hold", hold=table["hold"][0]))
    notes = (Prose(each, "note") for each in table.notes if each.key != "flooding_limits.assumes")
    return [*flooding_sections(ship, axes, hold), replace(result, blocks=(*result.blocks, governing, *notes))]


_SECTIONS_FOR: dict[str, Callable[[Ship, str, Axes], list[Section]]] = {
    "allowable-moments": _grain_cell,
    "critical-heel": _grain_cell,
    "grain-kg-limits": _grain_cell,
    "kg-limits": _kg_cell,
}


def explanation(
    ship: Ship, name: str, axes: Axes, hold: str | None, case: str | None = None, ullage: float | None = None
) -> Document:
    """A document with the working behind one cell of the named table.

    Each of the axes has at most one value. `hold` names the hold, pair or compartment of a table that has them.
    """
    by_hold: dict[str, Callable[[Ship, Axes, str | None], list[Section]]] = {
        "flooding-limits": _flooding_cell,
        "hold-mass": hold_mass_sections,
        "hold-volumes": partial(slack_hold_sections, ullage=ullage),
        "filled-holds": filled_hold_sections,
    }
    if name not in (*_SECTIONS_FOR, *by_hold):
        raise InputError(
            f'The table "{name}" cannot be explained. {suggest(name, [*_SECTIONS_FOR, *by_hold])}'
        )
    if ullage is not None and name != "hold-volumes":
        raise InputError('--ullage is for the table "hold-volumes" alone.')
    for option, values in axes.asked.items():
        if len(values) > 1:
            raise InputError(f"--{option}: explain takes one value.")
    shown = ship_for_table(ship, name, case)
    sections = by_hold[name](ship, axes, hold) if name in by_hold else _SECTIONS_FOR[name](shown, name, axes)
    if shown.case:
        notes = [*map(Prose, case_notes(shown))]
        area, moment = stacks_area(shown, shown.case.outline)
        if area and shown.has(WINDAGE) and not shown.case.windage:
            notes.append(Prose(Text("explain.side_area", area=area, centre=moment / area)))
        sections = [Section(Text("cases.title", name=shown.case.name), tuple(notes)), *sections]
    return Document(
        Text("explain.title", table=name), "", imprint(ship, "explanation"), tuple(sections), brief=True
    )
