"""Every check of the loading at each stage: its value, its limit, and whether it is met."""

from collections.abc import Sequence

from manualgen.content.text import Label, Text
from manualgen.office.kit.entry_sheet import STAGES
from manualgen.office.kit.forms import Form
from manualgen.office.kit.formulas import Working
from manualgen.office.model.assessment import StageCells
from manualgen.office.model.checks import NOT_APPLIED, CheckCells
from manualgen.office.model.flooded_girder import CRITERIA as WITH_A_HOLD_FLOODED

_STAGE_COLUMNS = (2, 5, 8)


def _governing_holds(form: Form, stages: Sequence[StageCells], checks: Sequence[CheckCells]) -> None:
    form.line(Text("office.governing_hold"))
    for column, stage, each in zip(_STAGE_COLUMNS, stages, checks):
        if stage.flooded:
            hold = stage.flooded.hold[each.key.name]
            form.wording(column, f'IF({each.state}={NOT_APPLIED},"",{hold})', span=3)


def checks_form(working: Working, stages: Sequence[StageCells], notes: Sequence[Text]) -> Form:
    """Adds and returns the form, with the notes under it. A check that does not apply at a stage stays blank."""
    form = Form(working, Text("office.checks"), [36.5, *[6.5, 6.5, 5.5] * len(STAGES)])
    form.lengthen_page()
    form.spanning_columns([("", 1), *((Text(f"office.{stage}"), 3) for stage in STAGES)])
    headings: list[tuple[Label, str]] = [(Text("office.value"), ""), (Text("office.limit"), ""), ("", "")]
    form.columns([(Text("column.criterion"), ""), *headings * len(STAGES)])
    form.repeat_on_each_page()
    for checks in zip(*(stage.checks for stage in stages)):
        form.line(checks[0].label, checks[0].key.unit)
        for column, each in zip(_STAGE_COLUMNS, checks):
            for offset, cell in enumerate((each.attained, each.limit)):
                form.result(column + offset, f'IF({each.state}={NOT_APPLIED},"",{cell})', each.decimals)
            form.verdict(column + 2, f'CHOOSE({each.state}+1,"","PASS","?","FAIL")')
        if checks[0].key in WITH_A_HOLD_FLOODED:
            _governing_holds(form, stages, checks)
    for note in (Text("office.checks_note"), *notes):
        form.note(note)
    form.print_to_here()
    return form
