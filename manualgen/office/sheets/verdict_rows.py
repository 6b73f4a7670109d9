"""The rows with each stage's verdict and its reasons, on the sheets that show them."""

from collections.abc import Sequence

from manualgen.content.text import Text
from manualgen.office.kit.entry_sheet import STAGES
from manualgen.office.kit.forms import Form
from manualgen.office.kit.formulas import NONE
from manualgen.office.kit.pages import LINE, printed_width, room_across
from manualgen.office.model.assessment import StageCells
from manualgen.office.model.coverage import loading_note
from manualgen.office.model.loading_entries import VoyageEntries
from manualgen.ship.ship import Ship

_SENTENCES = (Text("office.wrong_entry"), Text("office.not_all_checked"))
# The verdict takes the form's last columns, and the load line those before it.
_VERDICT_SPAN, _ZONE_SPAN = 4, 2
_REASON_LINES = 5
# The share of those lines that is counted on: they end short, and some words are wider than others.
_LINES_FILLED = 0.84


def lay_out_verdicts(ship: Ship, form: Form) -> list[int]:
    """Makes two rows for each stage, and writes under them what is not checked. Returns each stage's first row."""
    first = len(form.widths) - _VERDICT_SPAN + 1
    height = max(form.height_for(form.say(each), first, _VERDICT_SPAN, bold=True) for each in _SENTENCES)
    rows = []
    for stage in STAGES:
        form.line(Text(f"office.{stage}"), bold=True, height=max(height, 2 * LINE + 2))
        rows.append(form.row)
        form.next_row(_REASON_LINES * (LINE + 1) + 2)
    form.note(loading_note(ship))
    return rows


def _reasons_that_fit(form: Form, stage: StageCells) -> str:
    """An expression for the reasons. If there are too many for their box, the last words say where the rest are."""
    working, reasons = form.working, stage.verdict.reasons
    more, separator = Text("office.more_reasons"), working.punctuation("separator")
    sample = "; ".join(form.say(each.label) for each in stage.checks)
    room = _LINES_FILLED * _REASON_LINES * room_across(sum(form.widths))
    most = int(room * len(sample) / printed_width(sample))
    head = working.let("reasons that fit", f"LEFT({reasons},{most - len(form.say(more))})")
    count = f'(LEN({head})-LEN(SUBSTITUTE({head},{separator},"")))/LEN({separator})'
    # The last separator is marked, so that the text ends with a whole item.
    end = working.let("their end", f'FIND("¶",SUBSTITUTE({head},{separator},"¶",{count}))-1', f"LEN({head})")
    return f"IF(LEN({reasons})<={most},{reasons},LEFT({head},{end})&{separator}&{working.words(more)})"


def fill_verdicts(
    form: Form,
    rows: Sequence[int],
    voyage: VoyageEntries,
    stages: Sequence[StageCells],
    names: dict[str, str],
) -> None:
    """Fills the rows from `lay_out_verdicts`. `names` are for the cells, by keys such as "departure_verdict".

    A pass in harbour is no pass at sea, so the place and the load line stand beside each verdict.
    """
    last_row, width = form.row, len(form.widths)
    verdict_at = width - _VERDICT_SPAN + 1
    zone_at = verdict_at - _ZONE_SPAN
    for row, stage in zip(rows, stages):
        form.row = row
        where, key = stage.on_board.where, stage.on_board.stage
        for part, column, span, options, position in (
            ("place", 2, zone_at - 2, voyage.kinds, where.kind),
            ("zone", zone_at, _ZONE_SPAN, voyage.load_lines, where.season),
        ):
            shown = f"IFERROR(INDEX({options.cells},{position}),{NONE})"
            form.wording(column, shown, names.get(f"{key}_{part}", ""), span, like=options.words)
        form.verdict(verdict_at, stage.verdict.word, names.get(f"{key}_verdict", ""), _VERDICT_SPAN)
        form.row += 1
        form.wording(1, _reasons_that_fit(form, stage), names.get(f"{key}_reasons", ""), width)
    form.row = last_row


def write_reasons(form: Form, stages: Sequence[StageCells]) -> None:
    """Writes a row for each stage, with all the reasons for its verdict."""
    form.start_block(whole=True)
    for stage in stages:
        key = stage.on_board.stage
        form.line(Text(f"office.{key}"), bold=True, height=_REASON_LINES * (LINE + 1) + 2)
        name = "out_loading_reasons" if key == STAGES[0] else ""
        form.wording(2, _reasons_that_fit(form, stage), name, len(form.widths) - 1)
