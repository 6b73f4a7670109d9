"""The sheet on which the loading is entered once, with its results at the top."""

from collections.abc import Sequence
from dataclasses import dataclass

from manualgen.content.text import Text
from manualgen.office.assessment import Stage, assessed
from manualgen.office.coverage import loading_note
from manualgen.office.entry_sheet import STAGES, EntrySheet
from manualgen.office.floating import FloatingTable
from manualgen.office.forms import Form
from manualgen.office.formulas import NONE, Working
from manualgen.office.girder import GirderTables
from manualgen.office.hold_masses import MassCurves
from manualgen.office.limits import LimitTables
from manualgen.office.loading_entries import Entries, write_entries
from manualgen.ship.condition import Condition
from manualgen.ship.ship import Ship

# The results take the rows down to this one, above the entries that they are worked from.
_LAST_RESULT_ROW = 12


@dataclass(frozen=True)
class Loading:
    """The sheet, and what the other forms read from it."""

    form: EntrySheet
    entries: Entries
    stages: Sequence[Stage]
    girder: GirderTables | None


def greatest_percent(stage: Stage, load: str) -> str:
    """The cell with the greatest shear or bending in percent of its limit; NONE if she has no limits."""
    return stage.loads.greatest.get(load, NONE) if stage.loads else NONE


def write_verdicts(
    ship: Ship, form: Form, stages: Sequence[Stage], names: Sequence[str], span: int = 1, lines: int = 4
) -> None:
    """Writes a row for each stage, with its verdict and `lines` for the reasons; then what is not checked."""
    for stage, name in zip(stages, names):
        form.line(Text(f"office.{stage.on_board.stage}"))
        form.verdict(2, stage.verdict.word, name, span, lines=lines)
        rest = len(form.widths) - 1 - span
        form.wording(2 + span, stage.verdict.reasons, name.replace("verdict", "reasons"), rest)
    form.note(loading_note(ship))


def _results(ship: Ship, form: Form, stages: Sequence[Stage]) -> None:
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
    for stage in stages:
        form.line(Text(f"office.{stage.on_board.stage}"))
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
    write_verdicts(ship, form, stages, ["out_loading_verdict", "", ""])


def loading_form(
    ship: Ship,
    working: Working,
    examples: Sequence[Condition],
    limits: LimitTables | None,
    curves: MassCurves | None,
) -> Loading:
    """Adds the sheet, filled in with the examples. Raises MissingInput if her hydrostatics cannot give her trim."""
    floating = FloatingTable(ship, working)
    form = EntrySheet(working, Text("office.loading"), [19, 18, 9.5, 8, 8.5, 8.5, 8.5, 9])
    form.row = _LAST_RESULT_ROW
    entries = write_entries(ship, form, examples)
    stages, girder = assessed(ship, form, entries, floating, limits, curves)
    form.finish()
    form.row = 2
    _results(ship, form, stages)
    return Loading(form, entries, stages, girder)
