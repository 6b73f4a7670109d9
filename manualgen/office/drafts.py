"""Displacement from six draft readings, the deadweight scale in dock water, and the change of drafts for 100 t."""

import numpy as np

from manualgen.base.numeric import multiples, round_step
from manualgen.content.text import Text
from manualgen.office.forms import Form
from manualgen.office.formulas import NONE, Lookup, Working, first_of, missing
from manualgen.office.limits import column_heading
from manualgen.ship.curves import Tabulated
from manualgen.ship.ship import Ship
from manualgen.tables.drafts import level_draft_range, level_values, spaces

_COLUMNS = ("draft", "displacement", "tpc", "lcf", "mtc")
_MARKS = ("aft", "midship", "fore")


def _rows_with_gaps(ship: Ship) -> list[float]:
    """The level drafts in m at which a value is missing. Each gets a dash, so that no formula reads across it."""
    source = ship.hydrostatics
    return list(source.rows_with_gaps(0.0, *level_draft_range(ship))) if isinstance(source, Tabulated) else []


def _level_table(ship: Ship, working: Working) -> Lookup:
    """Writes the hydrostatics at level trim, for every 5 cm of draft."""
    low, high = level_draft_range(ship)
    drafts = np.unique([low, *multiples(low, high, 0.05), high, *_rows_with_gaps(ship)])
    rows = np.column_stack([drafts, level_values(ship, drafts, _COLUMNS[1:])])
    return working.table(
        Text("office.level_table"),
        _COLUMNS,
        list(map(column_heading, _COLUMNS)),
        rows.round(4).tolist(),
        [3, 1, 2, 3, 2],
    )


def _read(working: Working, table: Lookup, draft: str, names: tuple[str, ...]) -> list[str]:
    """Working cells with the named columns of the level-trim table, at a draft."""
    at = working.bracket("draft", draft, table.axis("draft"))
    return [working.along(name, table.column(name), at) for name in names]


def _corrected_drafts(ship: Ship, form: Form) -> list[str]:
    """Writes the inputs for the readings. Returns cells with the moulded drafts aft, amidships and fore, in m."""
    working = form.working
    length = ship.particulars.length_bp
    marks = ship.description.draft_marks
    low, high = level_draft_range(ship)
    zero, sign = ship.description.conventions.datum(length)
    form.line(Text("office.keel_thickness"), "m")
    keel = working.number("keel", form.entry(2, marks.keel_thickness, 3, (0, 2), "survey_keel_thickness"), 0)
    form.columns(
        [
            (Text("office.mark"), ""),
            (Text("office.port"), "m"),
            (Text("office.starboard"), "m"),
            (Text("office.mark_at"), "m"),
            (Text("office.at_perpendicular"), "m"),
        ]
    )
    first_row = form.row + 1
    example = round(low + 0.7 * (min(high, ship.particulars.summer_draft) - low), 1)
    means = []
    places = []
    # The example is trimmed by the stern, with a little sag.
    for name, x, offset in zip(_MARKS, marks.positions(length), (0.3, 0.02, -0.3)):
        form.line(Text(f"office.mark_{name}"))
        sides = []
        for column, side in ((2, "port"), (3, "starboard")):
            entry = form.entry(
                column, example + offset, 3, (0, ship.particulars.depth), f"survey_{name}_{side}"
            )
            sides.append(working.number(name, entry, 0))
        place = working.number("x", form.entry(4, ship.x_as_written(x), 3, (-1.1 * length, 1.1 * length)))
        means.append(working.let("mean", f"({sides[0]}+{sides[1]})/2-{keel}"))
        places.append(working.let("from AP", f"{zero}+({sign})*{place}"))
    slope = working.let("slope", f"({means[2]}-{means[0]})/({places[2]}-{places[0]})")
    corrected = [
        working.let("corrected", f"{mean}+{slope}*({x}-{place})")
        for mean, place, x in zip(means, places, (0, length / 2, length))
    ]
    for row, cell in enumerate(corrected, first_row):
        form.book.put(form.sheet, row, 5, None, "number", "0.000").value = f"={cell}"
    return corrected


def _survey(ship: Ship, form: Form, table: Lookup, density: str) -> str:
    """Writes the draft survey. Returns the cell with the mean of means, in m."""
    working = form.working
    length = ship.particulars.length_bp
    low, high = level_draft_range(ship)
    aft, middle, fore = _corrected_drafts(ship, form)
    trim = working.let("trim by the stern", f"{aft}-{fore}")
    mean = working.let("mean of means", f"({aft}+6*{middle}+{fore})/8")
    tabulated, per_cm, lcf = _read(working, table, mean, ("displacement", "tpc", "lcf"))
    # The second correction needs the change of MTC with draft, over a metre where the table reaches that far.
    above = working.let("above", f"MIN({mean}+0.5,{high})")
    below = working.let("below", f"MAX({mean}-0.5,{low})")
    mtc_above = _read(working, table, above, ("mtc",))[0]
    mtc_below = _read(working, table, below, ("mtc",))[0]
    first = working.let("first trim correction", f"100*{per_cm}*{trim}*({length / 2}-{lcf})/{length}")
    second = working.let(
        "second trim correction", f"50*{trim}^2*({mtc_above}-{mtc_below})/({above}-{below})/{length}"
    )
    displacement = working.let("displacement", f"({tabulated}+{first}+{second})*{density}/{ship.density}")
    sag = working.let("sag", f"{middle}-({aft}+{fore})/2")
    density_correction = working.let("density", f"{displacement}-{tabulated}-{first}-{second}")
    deadweight = working.let("deadweight", f"{displacement}-{ship.particulars.lightship.mass}")
    for label, unit, cell, decimals in (
        ("office.trim_by_stern", "m", trim, 3),
        ("office.sag", "m", sag, 3),
        ("office.mean_of_means", "m", mean, 3),
        ("office.tabulated", "t", tabulated, 1),
        ("office.first_correction", "t", first, 1),
        ("office.second_correction", "t", second, 1),
        ("office.density_correction", "t", density_correction, 1),
        ("condition.deadweight", "t", deadweight, 1),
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


def _hundred_tonnes(ship: Ship, form: Form, table: Lookup, mean_draft: str, density: str) -> None:
    """Writes the change of the drafts aft and fore, in cm, for 100 t loaded in each hold and tank."""
    working = form.working
    length = ship.particulars.length_bp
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
    per_cm, lcf, mtc = _read(working, table, mean_draft, ("tpc", "lcf", "mtc"))
    places = spaces(ship)
    if not places:
        places = {
            form.say(Text(f"office.mark_{name}")): x for name, x in zip(_MARKS, (0, length / 2, length))
        }
    for number, (name, x) in enumerate(places.items(), 1):
        form.line(name)
        form.result(2, f"{ship.x_as_written(x):.3f}", 3)
        for column, end, end_x in ((3, "aft", 0), (4, "fore", length)):
            change = f"(100/{per_cm}+100*({x}-{lcf})/{mtc}*({end_x}-{lcf})/{length})*{ship.density}/{density}"
            form.result(column, working.let(name, change), 2, f"change_{number}_{end}")


def _deadweight_scale(ship: Ship, form: Form, density: str) -> None:
    """Writes displacement, deadweight, TPC and MTC in dock water, at round drafts."""
    form.heading(Text("office.scale"), room_for=40)
    units = {"draft": "m", "displacement": "t", "deadweight": "t", "tpc": "t/cm", "mtc": "t m/cm"}
    form.columns([(Text(f"column.{name}"), unit) for name, unit in units.items()])
    low, high = level_draft_range(ship)
    drafts = multiples(low, high, round_step((high - low) / 35))
    ratio = form.working.let("density ratio", f"{density}/{ship.density}")

    def in_dock_water(value: float, less: float = 0) -> str:
        if np.isnan(value):
            return NONE
        return f"IFERROR({value:.4f}*{ratio}-{less},{NONE})"

    for draft, (displacement, per_cm, mtc) in zip(
        drafts, level_values(ship, drafts, ("displacement", "tpc", "mtc"))
    ):
        form.row += 1
        form.book.put(form.sheet, form.row, 1, float(draft), "number", "0.000")
        form.result(2, in_dock_water(displacement), 0)
        form.result(3, in_dock_water(displacement, less=ship.particulars.lightship.mass), 0)
        form.result(4, in_dock_water(per_cm), 2)
        form.result(5, in_dock_water(mtc), 1)


def drafts_form(ship: Ship, working: Working) -> Form:
    """Adds and returns the form with the draft survey, the change of drafts for 100 t and the deadweight scale."""
    table = _level_table(ship, working)
    form = Form(working, Text("office.drafts"), [42, 13, 13, 13, 15])
    working.topic = form.say(Text("office.drafts"))
    form.row -= 1  # the first heading needs no blank row of its own
    form.heading(Text("office.survey"))
    form.line(Text("office.dock_density"), "t/m³")
    density = working.number("density", form.entry(2, ship.density, 4, (0.99, 1.05), "dock_density"), 0.99)
    density = working.let("density", f"IF({density}+0<=1.05,{density},{NONE})")
    mean_draft = _survey(ship, form, table, density)
    _hundred_tonnes(ship, form, table, mean_draft, density)
    _deadweight_scale(ship, form, density)
    return form
