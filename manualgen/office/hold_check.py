"""Each hold and pair against its mass curves, at its own draft, with the point on the chart."""

import contextlib

import numpy as np
from openpyxl.chart import Reference
from openpyxl.worksheet.pagebreak import Break

from manualgen.base.errors import InputError, MissingInput
from manualgen.base.numeric import rounded
from manualgen.content.text import Text
from manualgen.documents.hold_mass import PENS
from manualgen.limits.hold_limits import hold_limits
from manualgen.loading.assessment import assess
from manualgen.loading.hold_loads import mass_in, mid_length
from manualgen.office.forms import Form, passes
from manualgen.office.formulas import Lookup, Working, added, first_of, missing
from manualgen.office.grain_form import example_voyage
from manualgen.office.limits import column_heading
from manualgen.render.xlsx_chart import CHART_ROWS, add_series, scatter_chart
from manualgen.rules.hold_mass import CURVES
from manualgen.ship.girder import StrengthCase
from manualgen.ship.ship import Ship


def _example(ship: Ship) -> tuple[float, float, dict[str, tuple[float, float]]]:
    """Drafts, and each hold's cargo and double bottom: the example voyage, or else the homogeneous condition."""
    with contextlib.suppress(InputError, KeyError):
        result = assess(ship, "", example_voyage(ship)[0])
        cargo = {
            hold.name: sum(item.mass for item in result.items if item.hold == hold.name)
            for hold in ship.holds
        }
        masses = {
            hold.name: (cargo[hold.name], mass_in(ship, hold, result.items) - cargo[hold.name])
            for hold in ship.holds
        }
        return result.floating.draft_aft, result.floating.draft_fore, masses
    summer = ship.particulars.summer_draft
    return summer, summer, {hold.name: (hold.homogeneous_mass or 0, 0) for hold in ship.holds}


def _curves(ship: Ship, working: Working) -> tuple[Lookup, list[tuple[int, int]]]:
    rows: list[list[float | str]] = []
    spans = []
    for limits in hold_limits(ship):
        drafts = np.unique(
            np.concatenate([curve.corners(ship.particulars.depth) for curve in limits.curves.values()]).round(
                6
            )
        )
        masses = (
            rounded(limits.curves[name](drafts), 2, "down" if name.endswith("max") else "up")
            for name in CURVES
        )
        spans.append((len(rows), len(drafts)))
        rows += [[limits.name, *row] for row in np.column_stack([drafts, *masses]).tolist()]
    names = ("draft", *CURVES)
    return working.table(
        Text("hold_mass.title"),
        ("holds", *names),
        [Text("column.holds"), *map(column_heading, names)],
        rows,
        [0, 3, 0, 0, 0, 0],
    ), spans


def hold_check(ship: Ship, working: Working) -> Form:
    groups = hold_limits(ship)
    middles = [mid_length(limits.holds) for limits in groups]
    if None in middles:
        raise MissingInput("The hold mass check needs the holds' positions.")
    form = Form(working, Text("office.hold_check"), [28, 11, 11, 11, 11, 12, 11, 11, 12])
    draft_aft, draft_fore, example = _example(ship)
    form.row -= 1
    form.heading(Text("office.enter"))
    ends = []
    for name, value in (("draft_aft", draft_aft), ("draft_fore", draft_fore)):
        form.line(Text(f"fact.{name}"), "m")
        ends.append(
            working.number(name, form.entry(2, value, 3, (0, ship.particulars.depth), f"check_{name}"), 0)
        )
    form.row += 1
    form.columns(
        [(Text("column.hold"), ""), (Text("column.cargo"), "t"), (Text("office.double_bottom"), "t")]
    )
    masses = {}
    for number, hold in enumerate(ship.holds, 1):
        form.line(hold.name)
        cells = (
            form.entry(column, mass, 1, (0, 1e6), f"check_{number}_{part}")
            for column, part, mass in zip((2, 3), ("cargo", "double_bottom"), example[hold.name])
        )
        masses[hold.name] = [working.number(hold.name, cell, 0) for cell in cells]

    table, spans = _curves(ship, working)
    form.heading(Text("review.result"))
    at_sea, in_harbour = (
        [(Text(f"column.{case}_min"), "t"), (Text(f"column.{case}_max"), "t"), (Text(f"office.{case}"), "")]
        for case in (StrengthCase.SEA, StrengthCase.HARBOUR)
    )
    form.columns(
        [
            (Text("column.holds"), ""),
            (Text("column.draft"), "m"),
            (Text("column.mass"), "t"),
            *at_sea,
            *in_harbour,
        ]
    )
    first_row = form.row + 1
    for number, (limits, middle, span) in enumerate(zip(groups, middles, spans), 1):
        working.topic = limits.name
        form.line(limits.name)
        draft = working.let(
            "draft", f"{ends[0]}+({ends[1]}-{ends[0]})*({(middle or 0) / ship.particulars.length_bp})"
        )
        mass = working.let("mass", added([cell for hold in limits.holds for cell in masses[hold.name]]))
        at = working.bracket("draft", draft, table.column("draft", *span))
        form.result(2, draft, 3, f"check_{number}_draft")
        form.result(3, mass, 1)
        for column, case in ((4, StrengthCase.SEA), (7, StrengthCase.HARBOUR)):
            least, most = (
                working.along(end, table.column(f"{case}_{end}", *span), at) for end in ("min", "max")
            )
            least, most = (
                working.let("min", f"ROUNDUP(MAX({least}-0.02,0),0)"),
                working.let("max", f"ROUNDDOWN({most}+0.02,0)"),
            )
            form.result(column, least, 0, f"check_{number}_{case}_min")
            form.result(column + 1, most, 0, f"check_{number}_{case}_max")
            verdict = first_of(
                [(missing(mass, least, most), working.words(Text("office.check_entries")))],
                passes(f"AND({mass}>={least},{mass}<={most})"),
            )
            form.verdict(column + 2, verdict, f"check_{number}_{case}")
    form.note(Text("hold_mass.steel_coils"))

    for number, (limits, span) in enumerate(zip(groups, spans)):
        chart = scatter_chart(
            limits.name, form.say(Text("axis.hold_draft")), form.say(Text("axis.hold_mass"))
        )
        for name, pen in PENS.items():
            x, y = (Reference(range_string=table.column(each, *span)) for each in ("draft", name))
            add_series(chart, form.say(Text(f"column.{name}")), x, y, pen)
        x, y = (Reference(form.sheet, column, first_row + number) for column in (2, 3))
        add_series(chart, form.say(Text("office.actual")), x, y, "points", "D")
        chart.x_axis.scaling.min, chart.x_axis.scaling.max = (
            0,
            float(np.ceil(1.1 * ship.particulars.summer_draft)),
        )
        row = form.row + 2 + number * CHART_ROWS
        form.sheet.add_chart(chart, f"A{row}")
        if number % 2:
            form.sheet.row_breaks.append(Break(id=row - 1))
    return form
