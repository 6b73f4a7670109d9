"""One page: displacement, trim, KG and grain moment in; limits and verdict out."""

from collections.abc import Sequence

import numpy as np

from manualgen.content.text import Text
from manualgen.office.kit.forms import Form
from manualgen.office.kit.formulas import Working, first_of, missing
from manualgen.office.model.checks import FAILED, UNCHECKED
from manualgen.office.model.coverage import quick_check_note
from manualgen.office.model.doubts import doubts_of_stability
from manualgen.office.model.limits import LimitCells, LimitTables
from manualgen.office.model.margins import Loaded, deck_check, limit_checks, limits_of, worst_state
from manualgen.rules.load_line import tropical_draft
from manualgen.ship.ship import Ship
from manualgen.tables.catalogue import named_table

# All that the verdict can say instead of PASS or FAIL.
_SENTENCES = [
    Text(f"office.{key}")
    for key in (
        "incomplete",
        "outside",
        "kg_outside",
        "no_kg",
        "no_moment",
        "beyond_summer",
        "too_close",
        "keel_out",
        "data_in_doubt",
    )
]


def _example(
    ship: Ship, tables: LimitTables, lightest: float, lowest: float
) -> tuple[float, float, float, float]:
    """The displacement, trim, KG and grain moment of a deep condition that the printed table permits."""
    trim = min(tables.trims, key=abs)
    moments = named_table(ship, "allowable-moments").part("trim", trim)
    permitted = np.flatnonzero(moments["moment"] > 0)
    if not len(permitted):
        return lightest, trim, lowest, 0
    displacements = moments["displacement"][permitted]
    deep = permitted[displacements == displacements[int(0.8 * len(permitted))]]
    row = deep[len(deep) // 2]
    return moments["displacement"][row], trim, moments["kg"][row], round(moments["moment"][row] / 2, -1)


def _verdict(ship: Ship, tables: LimitTables, entered: Sequence[str], reading: LimitCells) -> str:
    """An expression for the verdict at sea, from the cells with the displacement, trim, KG and grain moment."""
    working, summer = tables.working, ship.particulars.summer_draft
    displacement, trim, kg, moment = entered
    km = working.read("km", tables.by_displacement.hydrostatics, reading.trim, reading.row)
    loaded = Loaded(displacement, kg, f"{km}-{kg}", moment, is_at_sea="TRUE", has_grain=f"{moment}+0>0")
    limits = limits_of(ship, reading.max_kg, reading.min_kg, reading.allowable_moment)
    checks = limit_checks(working, loaded, limits)
    checks.append(deck_check(ship, working, f"{reading.draft}+ABS({trim})/2"))
    state, draft = working.let("worst state", worst_state(checks)), f"ROUND({reading.draft},3)"

    def says(key: str) -> str:
        return working.words(Text(f"office.{key}"))

    cases = [
        (missing(*entered), says("incomplete")),
        *tables.no_verdict(reading),
        # The sheet does not know the zone. Beyond the summer mark only the tropical one can permit the draft.
        (f"OR({state}={FAILED},{draft}>{tropical_draft(summer):.3f})", '"FAIL"'),
        (f"{draft}>{summer}", says("beyond_summer")),
        (f"{reading.draft}<ABS({trim})/2", says("keel_out")),
        (f"{state}={UNCHECKED}", says("too_close")),
    ]
    return first_of(cases, says("data_in_doubt") if doubts_of_stability(ship) else '"PASS"')


def quick_check(ship: Ship, working: Working, tables: LimitTables) -> Form:
    """Adds and returns the form that checks one condition against the stability tables."""
    form = Form(working, Text("office.quick_check"), [48, 40])
    working.topic = form.say(Text("office.quick_check"))
    if ship.description.cases:
        form.note(Text("office.quick_check_is_bare"))
    form.heading(Text("office.enter"))
    rows, grain = tables.by_displacement.rows.tolist(), tables.by_displacement.grain
    assert grain
    trim_positive = Text(f"convention.{ship.description.conventions.trim_positive}")
    entries = {
        "displacement": (Text("office.displacement", density=ship.density), "t", 0, (rows[0], rows[-1])),
        "trim": (Text("office.trim", by=trim_positive), "m", 3, (tables.trims[0], tables.trims[-1])),
        "kg": (Text("fact.kg_fluid"), "m", 3, grain.kg_span),
        "grain_moment": (Text("office.grain_moment"), "t m", 0, (0, 1e7)),
    }
    cells, example = [], _example(ship, tables, rows[0], grain.kg_span[0])
    for (name, (label, unit, decimals, span)), value in zip(entries.items(), example):
        form.line(label, unit)
        cell = form.entry(2, value, decimals, span, f"in_{name}")
        cells.append(working.number(name, cell, 0) if name == "grain_moment" else working.number(name, cell))
    reading = tables.read(*cells[:3])

    form.heading(Text("review.result"))
    for key, unit, cell, decimals, name in (
        ("fact.allowable_moment", "t m", reading.allowable_moment, 0, "out_allowable_moment"),
        ("column.angle", "°", reading.critical_heel, 1, "out_critical_heel"),
        ("office.max_kg", "m", reading.max_kg, 3, "out_max_kg"),
        ("fact.draft", "m", reading.draft, 3, "out_draft"),
    ):
        form.line(Text(key), unit)
        form.result(
            2, f"IF(ISNUMBER({cell}),{cell},{working.words(Text('office.no_value'))})", decimals, name
        )
    form.line(Text("fact.verdict"))
    form.verdict(2, _verdict(ship, tables, cells, reading), "out_verdict", like=_SENTENCES)
    for reason in doubts_of_stability(ship):
        form.note(reason)
    form.note(quick_check_note(ship))
    form.line(Text("office.load_line"))
    summer = ship.particulars.summer_draft
    load_line_remark = first_of(
        [
            (missing(reading.draft), '""'),
            (f"ROUND({reading.draft},3)>{summer}", working.words(Text("office.too_deep"))),
        ],
        working.words(Text("office.not_too_deep")),
    )
    form.verdict(2, load_line_remark, like=[Text("office.too_deep"), Text("office.not_too_deep")])
    form.gap()
    form.note(Text("office.quick_note"))
    for note in tables.notes:
        form.note(note)
    return form
