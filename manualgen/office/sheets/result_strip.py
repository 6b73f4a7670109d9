"""The frozen rows at the top of the Loading sheet: for each stage, the verdict and what it chiefly rests on."""

from collections.abc import Sequence

from manualgen.content.text import Text
from manualgen.office.kit.entry_sheet import STAGES
from manualgen.office.kit.forms import Form
from manualgen.office.kit.formulas import NONE
from manualgen.office.kit.pages import LINE
from manualgen.office.model.assessment import StageCells
from manualgen.ship.ship import Ship

_HEADINGS = (
    (Text("office.mark_aft_short"), "m"),
    (Text("office.mark_midship_short"), "m"),
    (Text("office.mark_fore_short"), "m"),
    (Text("column.trim"), "m"),
    (Text("office.gm_short"), "m"),
    (Text("office.shear_short"), "%"),
    (Text("office.bending_short"), "%"),
    (Text("office.grain_short"), "t m"),
    (Text("office.allowable_short"), "t m"),
)
_REASON_COLUMN, _REASON_SPAN = 3 + len(_HEADINGS), 4
# The self-test stands beside the title, in so many of the last columns.
_SELF_TEST_SPAN = 7


def lay_out_strip(form: Form) -> list[int]:
    """Writes the headings and labels, freezes the rows so far, and returns each stage's row."""
    form.sheet.row_dimensions[2].height = LINE
    form.columns(
        [("", ""), (Text("column.verdict"), ""), *_HEADINGS, (Text("office.first_reason"), "")],
        last_span=_REASON_SPAN,
    )
    rows = []
    for stage in STAGES:
        form.line(Text(f"office.{stage}"), bold=True, height=(1 + len(form.say.languages)) * LINE + 1)
        rows.append(form.row)
    form.sheet.freeze_panes = f"A{form.row + 1}"
    return rows


def _figures(ship: Ship, stage: StageCells) -> dict[str, tuple[str, int]]:
    """By name, in the order of the headings: an expression for each figure, and its decimals."""
    marks, length = ship.description.draft_marks, ship.particulars.length_bp
    found = stage.stability
    figures = {
        f"mark_{name}": (f"{stage.floating.draft_at(round(x / length, 6))}+{marks.keel_thickness}", 2)
        for name, x in zip(("aft", "midship", "fore"), marks.positions(length))
    }
    with_grain = f'IF({found.grain_moment}+0>0,{{}},"")'
    return figures | {
        "trim": (stage.floating.trim, 2),
        "gm": (found.gm, 2),
        "shear": (stage.greatest_percent("shear"), 1),
        "bending": (stage.greatest_percent("bending"), 1),
        "grain_moment": (with_grain.format(found.grain_moment), 0),
        "allowable_moment": (with_grain.format(found.allowable_moment), 0),
    }


def fill_strip(
    ship: Ship, form: Form, rows: Sequence[int], stages: Sequence[StageCells], self_test: str
) -> None:
    """Fills the rows from `lay_out_strip`. `self_test` is the cell with the words for its outcome."""
    for row, stage in zip(rows, stages):
        form.row, key = row, stage.on_board.stage
        form.verdict(2, stage.verdict.word, "out_loading_verdict" if key == STAGES[0] else "")
        for column, (name, (value, decimals)) in enumerate(_figures(ship, stage).items(), 3):
            form.result(column, f"IFERROR({value},{NONE})", decimals, f"strip_{key}_{name}", bold=True)
            if name in ("shear", "bending"):
                form.redden_above(100, column, row)
        form.wording(_REASON_COLUMN, stage.verdict.first_reason, f"strip_{key}_reason", _REASON_SPAN)
    form.row, column = 1, len(form.widths) - _SELF_TEST_SPAN + 1
    differs = Text("office.self_test_differs")
    form.verdict(column, self_test, "out_self_test", _SELF_TEST_SPAN, like=[differs])
    form.redden(column, f"{{}}={form.working.words(differs)}")
