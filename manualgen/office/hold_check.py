"""Each hold, and each pair of holds, against its mass curves at its own draft, with the point on a chart."""

import contextlib
from collections.abc import Sequence

import numpy as np
from openpyxl.chart import Reference
from openpyxl.worksheet.pagebreak import Break

from manualgen.base.errors import InputError, MissingInput
from manualgen.base.numeric import rounded
from manualgen.content.text import Text
from manualgen.documents.hold_mass import PENS
from manualgen.limits.flooded_cargo import flooded_cargo_limits
from manualgen.limits.hold_limits import HoldLimits, hold_limits
from manualgen.loading.assessment import assess_intact
from manualgen.loading.hold_loads import mass_in, mid_length
from manualgen.office.forms import Form, passes
from manualgen.office.formulas import Lookup, Working, added, first_of, missing
from manualgen.office.grain_form import example_voyage
from manualgen.office.limits import column_heading
from manualgen.render.xlsx_chart import CHART_ROWS, add_series, scatter_chart
from manualgen.rules.hold_mass import CURVES
from manualgen.ship.girder import StrengthCase
from manualgen.ship.ship import Ship
from manualgen.tables.flooded_cargo import flooded_cargo_notes


def _example(ship: Ship) -> tuple[float, float, dict[str, tuple[float, float]]]:
    """The drafts aft and fore in m, and for each hold the mass of its cargo and in its double bottom, in t.

    They are those of the example voyage, or else of the homogeneous condition.
    """
    with contextlib.suppress(InputError, KeyError):
        result = assess_intact(ship, "", example_voyage(ship)[0])
        masses = {}
        for hold in ship.holds:
            cargo = sum(item.mass for item in result.items if item.hold == hold.name)
            masses[hold.name] = (cargo, mass_in(ship, hold, result.items) - cargo)
        return result.floating.draft_aft, result.floating.draft_fore, masses
    summer = ship.particulars.summer_draft
    return summer, summer, {hold.name: (hold.homogeneous_mass or 0, 0) for hold in ship.holds}


def _curves(ship: Ship, working: Working) -> tuple[Lookup, list[tuple[int, int]]]:
    """Writes the mass curves as one table. Returns it, and the first row and row count of each hold or pair."""
    rows: list[list[float | str]] = []
    spans = []
    for limits in hold_limits(ship):
        corners = [curve.corners(ship.particulars.depth) for curve in limits.curves.values()]
        drafts = np.unique(np.concatenate(corners).round(6))
        masses = (
            rounded(limits.curves[name](drafts), 2, "down" if name.endswith("max") else "up")
            for name in CURVES
        )
        spans.append((len(rows), len(drafts)))
        rows += [[limits.name, *row] for row in np.column_stack([drafts, *masses]).tolist()]
    names = ("draft", *CURVES)
    table = working.table(
        Text("hold_mass.title"),
        ("holds", *names),
        [Text("column.holds"), *map(column_heading, names)],
        rows,
        [0, 3, 0, 0, 0, 0],
    )
    return table, spans


def _inputs(ship: Ship, form: Form) -> tuple[str, str, dict[str, list[str]], dict[str, str]]:
    """Writes the inputs. Returns cells with the drafts aft and fore in m, and each hold's two masses in t.

    Last come the cells with the steel among the cargo, in t, for each hold that has a limit on steel of its own.
    """
    working = form.working
    example_aft, example_fore, example_masses = _example(ship)
    form.heading(Text("office.enter"))
    drafts = []
    for name, value in (("draft_aft", example_aft), ("draft_fore", example_fore)):
        form.line(Text(f"fact.{name}"), "m")
        entry = form.entry(2, value, 3, (0, ship.particulars.depth), f"check_{name}")
        drafts.append(working.number(name, entry, 0))
    form.row += 1
    headings = [(Text("column.hold"), ""), (Text("column.cargo"), "t"), (Text("office.double_bottom"), "t")]
    if any(hold.flooded_capacity for hold in ship.holds):
        headings.append((Text("office.steel"), "t"))
    form.columns(headings)
    masses, steel = {}, {}
    for number, hold in enumerate(ship.holds, 1):
        form.line(hold.name)
        cargo, double_bottom = example_masses[hold.name]
        entries = [
            form.entry(2, cargo, 1, (0, 1e6), f"check_{number}_cargo"),
            form.entry(3, double_bottom, 1, (0, 1e6), f"check_{number}_double_bottom"),
        ]
        masses[hold.name] = [working.number(hold.name, entry, 0) for entry in entries]
        if hold.flooded_capacity:
            entry = form.entry(4, 0, 1, (0, 1e6), f"check_{number}_steel")
            steel[hold.name] = working.number(hold.name, entry, 0)
    return drafts[0], drafts[1], masses, steel


def _charts(
    ship: Ship,
    form: Form,
    table: Lookup,
    groups: Sequence[HoldLimits],
    spans: Sequence[tuple[int, int]],
    first_row: int,
) -> None:
    """Draws the curves of each hold or pair, with its point from the results that start on `first_row`."""
    for number, (limits, span) in enumerate(zip(groups, spans)):
        chart = scatter_chart(
            limits.name, form.say(Text("axis.hold_draft")), form.say(Text("axis.hold_mass"))
        )
        for name, pen in PENS.items():
            x, y = (Reference(range_string=table.column(each, *span)) for each in ("draft", name))
            add_series(chart, form.say(Text(f"column.{name}")), x, y, pen)
        x, y = (Reference(form.sheet, column, first_row + number) for column in (2, 3))
        add_series(chart, form.say(Text("office.actual")), x, y, "points", "D")
        chart.x_axis.scaling.min = 0
        chart.x_axis.scaling.max = float(np.ceil(ship.particulars.depth))
        row = form.row + 2 + number * CHART_ROWS
        form.sheet.add_chart(chart, f"A{row}")
        if number % 2:
            form.sheet.row_breaks.append(Break(id=row - 1))


def hold_check(ship: Ship, working: Working) -> Form:
    """Adds and returns the form that checks the mass in each hold and pair, at sea and in harbour."""
    groups = hold_limits(ship)
    middles = []
    for limits in groups:
        middle = mid_length(limits.holds)
        if middle is None:
            raise MissingInput("The hold mass check needs the holds' positions.")
        middles.append(middle)
    form = Form(working, Text("office.hold_check"), [28, 11, 11, 11, 11, 12, 11, 11, 12])
    form.row -= 1  # the first heading needs no blank row of its own
    draft_aft, draft_fore, masses, steel = _inputs(ship, form)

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
            "draft", f"{draft_aft}+({draft_fore}-{draft_aft})*({middle / ship.particulars.length_bp})"
        )
        mass = working.let("mass", added([cell for hold in limits.holds for cell in masses[hold.name]]))
        at = working.bracket("draft", draft, table.column("draft", *span))
        form.result(2, draft, 3, f"check_{number}_draft")
        form.result(3, mass, 1)
        for column, case in ((4, StrengthCase.SEA), (7, StrengthCase.HARBOUR)):
            least = working.along("min", table.column(f"{case}_min", *span), at)
            most = working.along("max", table.column(f"{case}_max", *span), at)
            # The table is rounded to 0.01 t on the safe side. The 0.02 t keeps that from costing a whole tonne.
            least = working.let("min", f"ROUNDUP(MAX({least}-0.02,0),0)")
            most = working.let("max", f"ROUNDDOWN({most}+0.02,0)")
            if case == StrengthCase.SEA and limits.name in steel:
                most_steel = rounded(flooded_cargo_limits(ship)[limits.name].of_steel, 0, "down")[0]
                most = working.let(
                    "max", f"IF({steel[limits.name]}+0>0,MIN({most}+0,{most_steel:.0f}),{most}+0)"
                )
            form.result(column, least, 0, f"check_{number}_{case}_min")
            form.result(column + 1, most, 0, f"check_{number}_{case}_max")
            verdict = first_of(
                [(missing(mass, least, most), working.words(Text("office.check_entries")))],
                passes(f"AND({mass}>={least},{mass}<={most})"),
            )
            form.verdict(column + 2, verdict, f"check_{number}_{case}")
    for note in (*flooded_cargo_notes(ship), Text("hold_mass.steel_coils")):
        form.note(note)

    _charts(ship, form, table, groups, spans, first_row)
    return form
