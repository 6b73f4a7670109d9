"""The working behind one cell of a table, to be followed with a calculator."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from manualgen.base.errors import InputError, suggest
from manualgen.base.numeric import Array, digits, floats
from manualgen.content.chart import Curve, Shape
from manualgen.content.document import Block, Document, Prose, Section
from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.documents.common import imprint, remarks
from manualgen.documents.condition_pages import gz_chart, residual_shapes
from manualgen.documents.hold_mass import curves_chart
from manualgen.geometry.gz_curves import GzCurves
from manualgen.limits.hold_limits import hold_limits, settings_of
from manualgen.limits.stability import GRAIN_TABLES, INTACT_TABLES, gz_curves_at, kg_rules, windage_at
from manualgen.loading.checks import checked
from manualgen.review.inputs_used import inputs_used, lever_table
from manualgen.rules import grain, weather
from manualgen.rules.hold_mass import CURVES
from manualgen.ship.input_tables import WaterlineTable
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import Waterlines
from manualgen.tables.axes import Axes, table_waterlines, trims
from manualgen.tables.catalogue import named_table
from manualgen.tables.conditions import criteria_table
from manualgen.tables.glossary import CRITERION_LIMITS, numbers, records


def _one_cell(
    ship: Ship, axes: Axes, needed: Sequence[str], tables: tuple[WaterlineTable, ...]
) -> tuple[Axes, Waterlines]:
    if not (axes.displacement or axes.draft):
        raise InputError("explain needs --displacement or --draft.")
    for name in needed:
        if not getattr(axes, name):
            raise InputError(f"explain needs --{name} for this table.")
    axes = replace(axes, trim=axes.trim or (min(trims(ship, axes, tables), key=abs),))
    return axes, table_waterlines(ship, axes, by_draft=False, tables=tables)[0]


def _result(table: Table, name: str) -> Section:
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
    return gz_curves.levers.take(np.zeros(len(heel), dtype=np.intp)).at(heel)


def _grain_working(ship: Ship, waterlines: Waterlines, gz_curves: GzCurves, arm: float) -> Section:
    keel_laid, mass = ship.particulars.keel_laid, float(waterlines.displacement[0])
    limit, after = float(grain.heel_limit(gz_curves, keel_laid)[0]), grain.shift(gz_curves, floats(arm))
    heel, end, lever = float(after.heel[0]), float(after.area_end[0]), float(_gz(gz_curves, floats(limit))[0])
    factor = float(grain.heeling_arm(1.0, limit))
    steps = [
        Text("explain.by_heel", limit=limit, gz=lever, factor=factor, mass=mass, moment=mass * lever / factor)
    ]
    if heel < end:
        under_gz = float(gz_curves.levers.area(heel, end)[0])
        peak, area = float(after.greatest_difference_at[0]), float(after.residual_area[0])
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
    table, mass = named_table(ship, name, axes), float(waterlines.displacement[0])
    if name == "grain-kg-limits":
        kg, moment = float(np.nan_to_num(table.column("max_kg").values[0])), float(table["moment"][0])
    else:
        kg, moment = (
            float(table["kg"][0]),
            float(np.nan_to_num(named_table(ship, "allowable-moments", axes).column("moment").values[0])),
        )
    gz_curves = gz_curves_at(waterlines).at(floats(kg))
    working = _grain_working(ship, waterlines, gz_curves, moment / mass)
    if name == "critical-heel" and moment:
        angle, gm = float(table.column("angle").values[0]), float(gz_curves.gm[0])
        shortcut = Text(
            "explain.shortcut",
            mass=mass,
            gm=gm,
            angle=angle,
            passed=mass * gm * math.tan(math.radians(angle)),
            moment=moment,
        )
        working = replace(working, blocks=(*working.blocks[:-1], Prose(shortcut), working.blocks[-1]))
    return [
        inputs_used(waterlines, GRAIN_TABLES),
        lever_table(waterlines, gz_curves),
        working,
        _result(table, table.names[3]),
    ]


def _weather(waterlines: Waterlines, gz_curves: GzCurves) -> tuple[Prose, list[Curve], list[Shape], float]:
    wind = windage_at(waterlines)
    roll = weather.roll(gz_curves, wind)
    gust = weather.gust(gz_curves, weather.steady_wind_lever(wind), roll.angle)
    values = {
        "KG": (gz_curves.kg, "m"),
        "P": (wind.pressure, "Pa"),
        "A": (wind.area, "m²"),
        "Z": (wind.lever, "m"),
        "Lwl": (wind.lwl, "m"),
        "B/d": (wind.breadth / wind.draft, ""),
        "Cb": (roll.block_coefficient, ""),
        "Ak": (wind.bilge_keel_area, "m²"),
        **{symbol: (getattr(roll, symbol.lower()), "") for symbol in ("X1", "X2", "k", "r", "C")},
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
    text = ";  ".join(
        f"{symbol} = {digits(floats(value)[0], 4 if floats(value)[0] < 1 else 3)} {unit}".strip()
        for symbol, (value, unit) in values.items()
    )
    start, crossing, end, lw2 = (
        float(each[0]) for each in (gust.windward_heel, gust.gust_heel, gust.area_end, gust.lw2)
    )
    if math.isnan(gust.area_a[0]):
        return Prose(Text("explain.weather", values=text)), [], [], 0.0
    shapes = []
    for label, low, high in (("a", start, crossing), ("b", crossing, max(end, crossing))):
        heel = np.linspace(low, high, 30)
        shapes.append(
            Shape(
                label,
                [*heel, high, low],
                [*_gz(gz_curves, heel), lw2, lw2],
                "light" if label == "a" else "medium",
            )
        )
    return (
        Prose(Text("explain.weather", values=text)),
        [Curve("lw2", [start, end], [lw2, lw2], "dashed")],
        shapes,
        start,
    )


def _kg_cell(ship: Ship, name: str, axes: Axes) -> list[Section]:
    axes, waterlines = _one_cell(ship, axes, [], INTACT_TABLES)
    table = named_table(ship, name, axes)
    limits = {each: float(table.column(each).values[0]) for each in CRITERION_LIMITS if each in table.names}
    kg = float(np.nan_to_num(table.column("max_kg").values[0], nan=0.5 * waterlines.km[0]))
    gz_curves = gz_curves_at(waterlines).at(floats(kg))
    outcomes = [rule(gz_curves) for rule in kg_rules(waterlines).values()]
    wind: list[Block] = []
    curves: list[Curve] = []
    shapes: list[Shape] = []
    first = 0.0
    if "weather" in limits:
        outcomes += weather.outcomes(gz_curves, windage_at(waterlines))
        at_limit = gz_curves if math.isnan(limits["weather"]) else gz_curves.at(table["weather"])
        text, curves, shapes, first = _weather(waterlines, gz_curves)
        wind = [text] if abs(at_limit.kg[0] - kg) < 1e-3 else [text, _weather(waterlines, at_limit)[0]]
    checks = criteria_table([checked(outcome) for outcome in outcomes])
    own_limit = numbers("own_limit", [limits.get(each.criterion.name, math.nan) for each in outcomes], "down")
    angles = np.linspace(min(first, 0), min(gz_curves.levers.last_heel, 60), 81)
    chart = replace(
        gz_chart(angles, _gz(gz_curves, angles), gz_curves.flooding_angle[0], curves, shapes), height_mm=46
    )
    blocks = (
        Prose(Text("explain.at_kg", kg=kg)),
        replace(checks, columns=(*checks.columns, own_limit)),
        *wind,
        chart,
    )
    result = _result(table, "max_kg")
    if not math.isnan(table["max_kg"][0]):
        result = replace(
            result,
            blocks=(
                *result.blocks,
                Prose(
                    Text("explain.min_gm", km=float(waterlines.km[0]), kg=kg, gm=float(table["min_gm"][0]))
                ),
            ),
        )
    return [
        inputs_used(waterlines, INTACT_TABLES),
        lever_table(waterlines, gz_curves),
        Section(Text("explain.criteria"), blocks),
        result,
    ]


def _hold_cell(ship: Ship, axes: Axes, hold: str | None) -> list[Section]:
    if not axes.draft:
        raise InputError("explain needs --draft for this table.")
    table, names = named_table(ship, "hold-mass", axes), [limits.name for limits in hold_limits(ship)]
    if hold and hold not in names:
        raise InputError(f'--hold: there is no hold or pair "{hold}". {suggest(hold, names)}')
    settings, draft = settings_of(ship), axes.draft[0]
    sections: list[Section] = []
    for limits in (limits for limits in hold_limits(ship) if hold in (None, limits.name)):
        design, row = limits.design, table.part("holds", limits.name)
        given = {
            "buoyancy": design.s,
            "homogeneous_mass": design.homogeneous,
            "full_mass": design.full,
            "alternate_mass": design.alternate,
            "block_mass": design.block,
            "double_bottom_fuel": design.fuel,
        }
        inputs = Table("design", tuple(numbers(name, value) for name, value in given.items() if value))
        sizes = (
            Prose(
                Text(
                    "explain.hold_size",
                    name=each.name,
                    volume=each.volume_to_deck or 0,
                    height=each.height_to_deck or 0,
                ),
                "note",
            )
            for each in limits.holds
        )
        working = records(
            "working",
            "curve formula unrounded mass",
            [
                (
                    Text(f"column.{name}"),
                    limits.curves[name].formula,
                    float(limits.curves[name](draft)),
                    row[name][0],
                )
                for name in CURVES
            ],
        )
        points = Curve(
            Text("explain.this_draft"), [draft] * 4, [row[name][0] for name in CURVES], "points", "o"
        )
        chart = curves_chart(ship, limits)
        service = Text(
            "explain.service",
            notation=settings.notation,
            multi_port=Text("common.yes" if settings.multi_port else "common.no"),
            summer=ship.particulars.summer_draft,
            ballast=digits(settings.heavy_ballast_draft or math.nan, 3),
            draft=draft,
        )
        formulas = Text(f"hold_mass.{settings.rule}_{'hold' if len(limits.holds) == 1 else 'pair'}")
        blocks = (
            Prose(service),
            *sizes,
            inputs,
            Prose(formulas),
            working,
            Prose(Text("explain.hold_rounding"), "note"),
            *remarks(table),
        )
        sections.append(
            Section(
                chart.title,
                (*blocks, replace(chart, curves=(*chart.curves, points))),
                new_page=bool(sections),
            )
        )
    return sections


_CELLS: dict[str, Callable[[Ship, str, Axes], list[Section]]] = {
    "allowable-moments": _grain_cell,
    "critical-heel": _grain_cell,
    "grain-kg-limits": _grain_cell,
    "kg-limits": _kg_cell,
}


def explanation(ship: Ship, name: str, axes: Axes, hold: str | None) -> Document:
    if name not in (*_CELLS, "hold-mass"):
        raise InputError(f'The table "{name}" cannot be explained. {suggest(name, [*_CELLS, "hold-mass"])}')
    for option, values in vars(axes).items():
        if values and len(values) > 1:
            raise InputError(f"--{option}: explain takes one value.")
    sections = _hold_cell(ship, axes, hold) if name == "hold-mass" else _CELLS[name](ship, name, axes)
    return Document(
        Text("explain.title", table=name), "", imprint(ship, "explanation"), tuple(sections), brief=True
    )
