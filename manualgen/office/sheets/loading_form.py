"""The sheet on which the loading is entered once, with its results at the top."""

from collections.abc import Sequence
from dataclasses import dataclass

from manualgen.content.text import Text
from manualgen.office.kit.entry_sheet import STAGES, EntrySheet
from manualgen.office.kit.forms import Form
from manualgen.office.kit.formulas import NONE, Working
from manualgen.office.model.assessment import StageCells, assessed
from manualgen.office.model.floating import FloatingTable
from manualgen.office.model.girder import GirderTables
from manualgen.office.model.hold_masses import MassCurves
from manualgen.office.model.limits import LimitTables
from manualgen.office.model.loading_entries import Entries, write_entries
from manualgen.office.sheets.verdict_rows import fill_verdicts, lay_out_verdicts
from manualgen.ship.condition import Condition
from manualgen.ship.ship import Ship


@dataclass(frozen=True)
class LoadingSheet:
    """The sheet, and what the other forms read from it."""

    form: EntrySheet
    entries: Entries
    stages: Sequence[StageCells]
    girder: GirderTables | None


def greatest_percent(stage: StageCells, load: str) -> str:
    """The cell with the greatest shear or bending in percent of its limit; NONE if the ship has no limits."""
    return stage.loads.greatest.get(load, NONE) if stage.loads else NONE


def _lay_out_results(form: Form) -> list[int]:
    """Writes the table's headings and labels, and returns each stage's row."""
    form.heading(Text("review.result"))
    shown = (
        ("displacement", "t"),
        ("draft_aft", "m"),
        ("draft_fore", "m"),
        ("trim", "m"),
        ("gm_fluid", "m"),
        ("shear_percent", "%"),
        ("bending_percent", "%"),
    )
    form.columns([("", ""), *((Text(f"column.{name}"), unit) for name, unit in shown)])
    rows = []
    for stage in STAGES:
        form.line(Text(f"office.{stage}"))
        rows.append(form.row)
    return rows


def _fill_results(form: Form, rows: Sequence[int], stages: Sequence[StageCells]) -> None:
    for row, stage in zip(rows, stages):
        form.row = row
        results = (
            ("", stage.on_board.total.mass, 1),
            ("out_draft_aft", stage.floating.draft_aft, 3),
            ("out_draft_fore", stage.floating.draft_fore, 3),
            ("", stage.floating.trim, 3),
            ("out_gm", stage.stability.gm, 3),
            ("out_shear_percent", greatest_percent(stage, "shear"), 1),
            ("out_bending_percent", greatest_percent(stage, "bending"), 1),
        )
        for column, (name, cell, decimals) in enumerate(results, 2):
            form.result(column, cell, decimals, name if stage.on_board.stage == STAGES[0] else "")


def loading_form(
    ship: Ship,
    working: Working,
    examples: Sequence[Condition],
    limits: LimitTables | None,
    curves: MassCurves | None,
) -> LoadingSheet:
    """Adds the sheet, filled in with the examples. Raises MissingInput if the hydrostatics cannot give the trim."""
    floating = FloatingTable(ship, working)
    form = EntrySheet(working, Text("office.loading"), [21, 17, 9.3, 8.5, 8.5, 8.5, 9, 10.5])
    form.lengthen_page()
    # The results stand above the entries that they are worked from, so they are filled last.
    result_rows = _lay_out_results(form)
    form.start_block()
    verdict_rows = lay_out_verdicts(ship, form)
    entries = write_entries(ship, form, examples)
    stages, girder = assessed(ship, form, entries, floating, limits, curves)
    form.finish()
    _fill_results(form, result_rows, stages)
    names = {"departure_verdict": "out_loading_verdict", "departure_reasons": "out_loading_reasons"}
    fill_verdicts(form, verdict_rows, entries.voyage, stages, names)
    return LoadingSheet(form, entries, stages, girder)
