"""Every check of the loading at each stage: its value, its limit, and whether it is met."""

from collections.abc import Sequence

from manualgen.content.text import Label, Text
from manualgen.office.kit.entry_sheet import STAGES
from manualgen.office.kit.forms import Form
from manualgen.office.kit.formulas import Working
from manualgen.office.model.assessment import StageCells
from manualgen.office.model.checks import NOT_APPLIED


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
        for column, each in zip((2, 5, 8), checks):
            for offset, cell in enumerate((each.attained, each.limit)):
                form.result(column + offset, f'IF({each.state}={NOT_APPLIED},"",{cell})', each.decimals)
            form.verdict(column + 2, f'CHOOSE({each.state}+1,"","PASS","?","FAIL")')
    for note in (Text("office.checks_note"), *notes):
        form.note(note)
    form.print_to_here()
    return form
