"""Displacement from six draft readings, the deadweight scale in dock water, and the change of drafts for 100 t."""

import numpy as np

from manualgen.base.numeric import multiples, round_step
from manualgen.content.text import Text
from manualgen.office.forms import Form
from manualgen.office.formulas import NONE, Lookup, Working, first_of, missing
from manualgen.office.limits import column_heading
from manualgen.ship.input_tables import HYDROSTATICS
from manualgen.ship.ship import Ship
from manualgen.tables.drafts import level_span, level_waterlines, spaces, tpc

_COLUMNS = ("draft", "displacement", "tpc", "lcf", "mtc")
_MARKS = ("aft", "midship", "fore")


def _level_table(ship: Ship, working: Working) -> Lookup:
    low, high = level_span(ship)
    waterlines = level_waterlines(ship, np.unique([low, *multiples(low, high, 0.05), high]))
    rows = np.column_stack(
        [
            waterlines.draft,
            waterlines.displacement,
            tpc(waterlines),
            waterlines.read(HYDROSTATICS, ["lcf", "mtc"]),
        ]
    )
    return working.table(
        Text("office.level_table"),
        _COLUMNS,
        list(map(column_heading, _COLUMNS)),
        rows.round(4).tolist(),
        [3, 1, 2, 3, 2],
    )


def _read(working: Working, table: Lookup, draft: str, names: tuple[str, ...]) -> list[str]:
    at = working.bracket("draft", draft, table.axis("draft"))
    return [working.along(name, table.column(name), at) for name in names]


def _survey(ship: Ship, form: Form, table: Lookup, density: str) -> str:
    """Returns the mean draft."""
    working, length, given = form.working, ship.particulars.length_bp, ship.description.draft_marks
    low, high = level_span(ship)
    zero, sign = ship.description.conventions.datum(length)
    form.line(Text("office.keel_thickness"), "m")
    keel = working.number("keel", form.entry(2, given.keel_thickness, 3, (0, 2), "survey_keel_thickness"), 0)
    form.columns(
        [
            (Text("office.mark"), ""),
            (Text("office.port"), "m"),
            (Text("office.starboard"), "m"),
            (Text("office.mark_at"), "m"),
            (Text("office.at_perpendicular"), "m"),
        ]
    )
    means, places, example = [], [], round(low + 0.7 * (min(high, ship.particulars.summer_draft) - low), 1)
    for name, x, offset in zip(_MARKS, given.positions(length), (0.3, 0.02, -0.3)):
        form.line(Text(f"office.mark_{name}"))
        sides = [
            working.number(
                name,
                form.entry(column, example + offset, 3, (0, ship.particulars.depth), f"survey_{name}_{side}"),
                0,
            )
            for column, side in ((2, "port"), (3, "starboard"))
        ]
        place = working.number("x", form.entry(4, ship.x_as_written(x), 3, (-1.1 * length, 1.1 * length)))
        means.append(working.let("mean", f"({sides[0]}+{sides[1]})/2-{keel}"))
        places.append(working.let("from AP", f"{zero}+({sign})*{place}"))
    slope = working.let("slope", f"({means[2]}-{means[0]})/({places[2]}-{places[0]})")
    aft, middle, fore = (
        working.let("corrected", f"{mean}+{slope}*({x}-{place})")
        for mean, place, x in zip(means, places, (0, length / 2, length))
    )
    for back, cell in ((2, aft), (1, middle), (0, fore)):
        form.book.put(form.sheet, form.row - back, 5, None, "number", "0.000").value = f"={cell}"
    trim, mean = (
        working.let("trim by the stern", f"{aft}-{fore}"),
        working.let("mean of means", f"({aft}+6*{middle}+{fore})/8"),
    )
    tabulated, immersion, lcf = _read(working, table, mean, ("displacement", "tpc", "lcf"))
    above, below = (
        working.let("above", f"MIN({mean}+0.5,{high})"),
        working.let("below", f"MAX({mean}-0.5,{low})"),
    )
    (mtc_above,), (mtc_below,) = (_read(working, table, draft, ("mtc",)) for draft in (above, below))
    first = working.let("first trim correction", f"100*{immersion}*{trim}*({length / 2}-{lcf})/{length}")
    second = working.let(
        "second trim correction", f"50*{trim}^2*({mtc_above}-{mtc_below})/({above}-{below})/{length}"
    )
    displacement = working.let("displacement", f"({tabulated}+{first}+{second})*{density}/{ship.density}")
    for label, unit, cell, decimals in (
        ("office.trim_by_stern", "m", trim, 3),
        ("office.sag", "m", working.let("sag", f"{middle}-({aft}+{fore})/2"), 3),
        ("office.mean_of_means", "m", mean, 3),
        ("office.tabulated", "t", tabulated, 1),
        ("office.first_correction", "t", first, 1),
        ("office.second_correction", "t", second, 1),
        (
            "office.density_correction",
            "t",
            working.let("density", f"{displacement}-{tabulated}-{first}-{second}"),
            1,
        ),
        (
            "condition.deadweight",
            "t",
            working.let("deadweight", f"{displacement}-{ship.particulars.lightship.mass}"),
            1,
        ),
    ):
        form.line(Text(label), unit)
        form.result(2, cell, decimals)
    form.line(Text("fact.displacement"), "t")
    form.result(2, displacement, 1, "survey_displacement")
    reasons = [
        (missing(mean, density), working.words(Text("office.incomplete"))),
        (missing(displacement), working.words(Text("office.outside"))),
    ]
    form.verdict(3, first_of(reasons, '""'), span=3, lines=2)
    return mean


def drafts_form(ship: Ship, working: Working) -> Form:
    table, length = _level_table(ship, working), ship.particulars.length_bp
    form, working.topic = (
        Form(working, Text("office.drafts"), [42, 13, 13, 13, 15]),
        working.book.say(Text("office.drafts")),
    )
    form.row -= 1
    form.heading(Text("office.survey"))
    form.line(Text("office.dock_density"), "t/m³")
    density = working.number("density", form.entry(2, ship.density, 4, (0.99, 1.05), "dock_density"), 0.99)
    density = working.let("density", f"IF({density}+0<=1.05,{density},{NONE})")
    mean = _survey(ship, form, table, density)

    form.heading(Text("office.hundred_tonnes"))
    form.note(Text("office.hundred_tonnes_note"))
    form.columns(
        [
            (Text("column.space"), ""),
            (Text("column.lcg"), "m"),
            (Text("column.change_aft"), "cm"),
            (Text("column.change_fore"), "cm"),
        ]
    )
    immersion, lcf, mtc = _read(working, table, mean, ("tpc", "lcf", "mtc"))
    ends = {
        working.book.say(Text(f"office.mark_{name}")): x for name, x in zip(_MARKS, (0, length / 2, length))
    }
    for number, (name, x) in enumerate((spaces(ship) or ends).items(), 1):
        form.line(name)
        form.result(2, f"{ship.x_as_written(x):.3f}", 3)
        for column, end, at in ((3, "aft", 0), (4, "fore", length)):
            change = f"(100/{immersion}+100*({x}-{lcf})/{mtc}*({at}-{lcf})/{length})*{ship.density}/{density}"
            form.result(column, working.let(name, change), 2, f"change_{number}_{end}")

    form.heading(Text("office.scale"), room_for=40)
    form.columns(
        [
            (Text(f"column.{name}"), unit)
            for name, unit in (
                ("draft", "m"),
                ("displacement", "t"),
                ("deadweight", "t"),
                ("tpc", "t/cm"),
                ("mtc", "t m/cm"),
            )
        ]
    )
    low, high = level_span(ship)
    waterlines = level_waterlines(ship, multiples(low, high, round_step((high - low) / 35)))
    ratio = working.let("density ratio", f"{density}/{ship.density}")
    for draft, displacement, per_cm, trimming in zip(
        waterlines.draft, waterlines.displacement, tpc(waterlines), waterlines.value(HYDROSTATICS, "mtc")
    ):
        form.row += 1
        form.book.put(form.sheet, form.row, 1, float(draft), "number", "0.000")
        for column, (value, less, decimals) in enumerate(
            (
                (displacement, 0, 0),
                (displacement, ship.particulars.lightship.mass, 0),
                (per_cm, 0, 2),
                (trimming, 0, 1),
            ),
            2,
        ):
            form.result(column, f"IFERROR({value:.4f}*{ratio}-{less},{NONE})", decimals)
    return form
