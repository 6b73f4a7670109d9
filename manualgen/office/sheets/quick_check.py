"""One page: displacement, trim, KG and grain moment in; limits and verdict out."""

import numpy as np

from manualgen.content.text import Text
from manualgen.office.kit.forms import Form, passes
from manualgen.office.kit.formulas import Working, first_of, missing
from manualgen.office.model.coverage import quick_check_note
from manualgen.office.model.limits import LimitTables
from manualgen.rules.load_line import tropical_draft
from manualgen.ship.ship import Ship
from manualgen.tables.catalogue import named_table

# All that the verdict can say instead of PASS or FAIL.
_SENTENCES = [
    Text(f"office.{key}")
    for key in ("incomplete", "outside", "kg_outside", "no_kg", "no_moment", "beyond_summer")
]


def _example(ship: Ship, tables: LimitTables) -> tuple[float, float, float, float]:
    """The displacement, trim, KG and grain moment of a deep condition that the printed table permits."""
    trim = min(tables.trims, key=abs)
    moments = named_table(ship, "allowable-moments").part("trim", trim)
    permitted = np.flatnonzero(moments["moment"] > 0)
    if not len(permitted):
        return tables.displacement_span[0], trim, tables.kg_span[0], 0
    displacements = moments["displacement"][permitted]
    deep = permitted[displacements == displacements[int(0.8 * len(permitted))]]
    row = deep[len(deep) // 2]
    return moments["displacement"][row], trim, moments["kg"][row], round(moments["moment"][row] / 2, -1)


def quick_check(ship: Ship, working: Working, tables: LimitTables) -> Form:
    """Adds and returns the form that checks one condition against the stability tables."""
    form = Form(working, Text("office.quick_check"), [48, 40])
    working.topic = form.say(Text("office.quick_check"))
    form.heading(Text("office.enter"))
    trim_positive = Text(f"convention.{ship.description.conventions.trim_positive}")
    entries = {
        "displacement": (Text("office.displacement", density=ship.density), "t", 0, tables.displacement_span),
        "trim": (Text("office.trim", by=trim_positive), "m", 3, tables.trim_span),
        "kg": (Text("fact.kg_fluid"), "m", 3, tables.kg_span),
        "grain_moment": (Text("office.grain_moment"), "t m", 0, (0, 1e7)),
    }
    cells = []
    for (name, (label, unit, decimals, span)), value in zip(entries.items(), _example(ship, tables)):
        form.line(label, unit)
        cell = form.entry(2, value, decimals, span, f"in_{name}")
        cells.append(working.number(name, cell, 0) if name == "grain_moment" else working.number(name, cell))
    displacement, trim, kg, moment = cells
    reading = tables.read(displacement, trim, kg)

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
    within = f"AND({moment}<={reading.allowable_moment},{kg}<={reading.max_kg},{kg}>={reading.min_kg})"
    reasons = [(missing(*cells), working.words(Text("office.incomplete"))), *tables.no_verdict(reading)]
    summer = ship.particulars.summer_draft
    # The sheet does not know the zone. Beyond the summer mark only the tropical one can permit the draft.
    by_draft = [
        (f"ROUND({reading.draft},3)>{tropical_draft(summer):.3f}", '"FAIL"'),
        (f"AND({within},ROUND({reading.draft},3)>{summer})", working.words(Text("office.beyond_summer"))),
    ]
    form.verdict(2, first_of([*reasons, *by_draft], passes(within)), "out_verdict", like=_SENTENCES)
    form.note(quick_check_note(ship))
    form.line(Text("office.load_line"))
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
