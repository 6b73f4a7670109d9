"""The draft survey report: two surveys side by side, in the order of the UN ECE form, and the cargo between them."""

from dataclasses import dataclass

import numpy as np
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter

from manualgen.content.text import Text
from manualgen.loading.level_hydrostatics import level_draft_range, level_values
from manualgen.office.kit.forms import Form
from manualgen.office.kit.formulas import DASH, NONE, Lookup, Working, first_of, missing
from manualgen.office.survey.checks import SurveyFlag, flag, greatest_constant, limits_note, survey_faults
from manualgen.office.survey.working import DEDUCTIBLES, DENSITIES, MARKS, SIDES, Cells, Survey, work_survey
from manualgen.render.xlsx.cells import STYLES
from manualgen.ship.ship import Ship

# Narrow enough to print on A4 at full size.
_WIDTHS = [60.0, 15.0, 15.0]
_COLUMN = {"initial": 2, "final": 3}
# Entries that are made once, for both surveys.
_SHARED = ("keel", *(f"{mark}_x" for mark in MARKS))


@dataclass(frozen=True)
class _Line:
    """A line of the report. One with `limits` is entered, and one without is worked out."""

    name: str
    label: Text
    unit: str
    decimals: int
    limits: tuple[float, float] | None = None
    bold: bool = False


def _cell_name(stage: str, line: str) -> str:
    """The name by which other programs find a cell. Those of the final survey do not say which it is."""
    if stage == "initial":
        return f"survey_initial_{line}"
    return "dock_density" if line == "density" else f"survey_{line}"


def _draft_lines(ship: Ship) -> list[_Line]:
    lines = []
    for name in ("fore", "aft", "midship"):
        mark = Text(f"office.mark_{name}")
        for side in SIDES:
            label = Text("survey.reading", mark=mark, side=Text(f"office.{side}"))
            lines.append(_Line(f"{name}_{side}", label, "m", 3, (0, ship.particulars.depth)))
        lines += [
            _Line(f"{name}_mean", Text("survey.mean", mark=mark), "m", 3),
            _Line(f"{name}_correction", Text("survey.correction"), "m", 3),
            _Line(f"{name}_corrected", Text("survey.corrected", mark=mark), "m", 3, bold=True),
        ]
    return [
        *lines,
        _Line("sag", Text("office.sag"), "m", 3),
        _Line("mean_of_means", Text("office.mean_of_means"), "m", 3),
        _Line("moulded", Text("office.at_perpendicular"), "m", 3, bold=True),
        _Line("trim", Text("office.trim_by_stern"), "m", 3),
        _Line("list", Text("survey.list"), "°", 2),
        _Line("density", Text("office.dock_density"), "t/m³", 4, DENSITIES),
    ]


def _mark_lines(ship: Ship) -> list[_Line]:
    reach = 1.1 * ship.particulars.length_bp
    return [
        *(
            _Line(
                f"{mark}_x",
                Text("survey.position", mark=Text(f"office.mark_{mark}")),
                "m",
                3,
                (-reach, reach),
            )
            for mark in ("fore", "aft", "midship")
        ),
        _Line("keel", Text("office.keel_thickness"), "m", 3, (0, 2)),
    ]


_DISPLACEMENT = [
    _Line("tabulated", Text("office.tabulated"), "t", 1),
    _Line("tpc", Text("column.tpc"), "t/cm", 2),
    _Line("lcf", Text("survey.lcf"), "m", 3),
    _Line("mtc_change", Text("survey.mtc_change"), "t m/cm", 2),
    _Line("first_correction", Text("office.first_correction"), "t", 1),
    _Line("second_correction", Text("office.second_correction"), "t", 1),
    _Line("for_trim", Text("survey.for_trim"), "t", 1),
    _Line("density_correction", Text("office.density_correction"), "t", 1),
    _Line("displacement", Text("survey.for_density"), "t", 1, bold=True),
    _Line("deadweight", Text("condition.deadweight"), "t", 1),
]
_MOST_MASS = 1e6
_DEDUCTIONS = [
    *(_Line(name, Text(f"survey.{name}"), "t", 1, (0, _MOST_MASS)) for name in DEDUCTIBLES),
    _Line("deductibles", Text("survey.total"), "t", 1),
    _Line("net", Text("survey.net"), "t", 1, bold=True),
]
_ALLOWANCES = [
    _Line("fresh_allowance", Text("survey.fresh_allowance"), "mm", 0),
    _Line("dock_allowance", Text("survey.dock_allowance"), "mm", 0),
    _Line("allowance_mass", Text("survey.allowance_mass"), "t", 1),
    _Line("margin", Text("survey.margin"), "mm", 0),
]


def _example(ship: Ship, stage: str) -> dict[str, float]:
    """The entries that the report opens with: she arrives in ballast, and sails part loaded."""
    particulars, marks = ship.particulars, ship.description.draft_marks
    low, high = level_draft_range(ship)
    draft = round(low + (0.3 if stage == "initial" else 0.7) * (min(high, particulars.summer_draft) - low), 1)
    values = dict.fromkeys(DEDUCTIBLES, 0.0) | {"density": ship.density, "keel": marks.keel_thickness}
    # The final survey is trimmed by the stern, with a little sag.
    offsets = (0, 0, 0) if stage == "initial" else (0.3, 0.02, -0.3)
    for mark, x, offset in zip(MARKS, marks.positions(particulars.length_bp), offsets):
        values |= {f"{mark}_{side}": draft + offset for side in SIDES} | {f"{mark}_x": ship.x_as_written(x)}
    if stage == "initial":
        moulded = np.array([max(low, draft - marks.keel_thickness)])
        deadweight = level_values(ship, moulded, ("displacement",))[0, 0] - particulars.lightship.mass
        # fmax gives 0 at a gap in the table.
        values["ballast"] = float(np.fmax(0, deadweight - greatest_constant(ship) / 4).round())
    return values


def message_height(form: Form) -> float:
    """In points, for a warning across a form: two lines of it in each language."""
    return 2 + 26 * len(form.say.languages)


class _Report(Form):
    """The sheet. Its lines are laid out first and filled later, as a result may stand above an entry it needs."""

    def __init__(self, ship: Ship, working: Working) -> None:
        super().__init__(working, Text("survey.title"), _WIDTHS)
        self.examples = {stage: _example(ship, stage) for stage in _COLUMN}
        self.inputs: dict[str, Cells] = {stage: {} for stage in _COLUMN}
        self.lines: dict[int, _Line] = {}
        self.lengthen_page()

    def band(self, title: Text) -> None:
        """Starts a part that has no column for each survey."""
        self.start_block()
        self.spanning_columns([(title, len(self.widths))])

    def words_across(self, label: Text, height: float = 0) -> None:
        """Writes a line for the user's own words."""
        self.line(label, height=height)
        self.free_text(2, span=2)

    def side_by_side(self, title: Text) -> None:
        """Starts a part that has a column for each survey."""
        self.start_block()
        self.columns([(title, ""), *((Text(f"survey.{stage}"), "") for stage in _COLUMN)])

    def room_for_message(self) -> int:
        """Starts a row for `message`, and returns it."""
        self.next_row(message_height(self))
        return self.row

    def lay_out(self, lines: list[_Line]) -> None:
        """Writes the labels and the inputs."""
        for line in lines:
            self.line(line.label, line.unit, bold=line.bold)
            self.lines[self.row] = line
            if line.limits is None:
                continue
            if line.name in _SHARED:
                name = "survey_keel_thickness" if line.name == "keel" else f"survey_{line.name}"
                cell = self.entry(2, self.examples["final"][line.name], line.decimals, line.limits, name)
                self._merge(2, 2)
                for inputs in self.inputs.values():
                    inputs[line.name] = cell
                continue
            for stage, column in _COLUMN.items():
                value, name = self.examples[stage][line.name], _cell_name(stage, line.name)
                self.inputs[stage][line.name] = self.entry(column, value, line.decimals, line.limits, name)

    def embolden(self) -> None:
        for column in range(1, len(self.widths) + 1):
            self.sheet.cell(self.row, column).font = STYLES["bold_text"]["font"]

    def colour(self, column: int, conditions: list[str]) -> None:
        """Turns a cell white on red, which also shows in a grey print, while any of the conditions holds."""
        # In the plain file format a colouring rule reads only its own sheet, so a hidden column holds the answer.
        switch = self.sheet.cell(self.row, column + len(self.widths), f"=OR({','.join(conditions)})")
        self.sheet.column_dimensions[switch.column_letter].hidden = True
        rule = FormulaRule(
            formula=[f"${switch.column_letter}${switch.row}"],
            font=Font(bold=True, color="FFFFFF"),
            fill=PatternFill("solid", bgColor="C00000"),
        )
        self.sheet.conditional_formatting.add(self.sheet.cell(self.row, column).coordinate, rule)

    def fill(self, stage: str, survey: Survey, faults: list[SurveyFlag]) -> None:
        """Writes one survey's results, and colours the lines at fault."""
        column, last_row = _COLUMN[stage], self.row
        for row, line in self.lines.items():
            self.row = row
            if line.limits is None:
                self.result(column, survey.worked[line.name], line.decimals, _cell_name(stage, line.name))
            if line.bold:
                self.embolden()
            conditions = [fault.found for fault in faults if line.name in fault.lines]
            if line.name == "margin":
                # A margin from doubtful readings is no more to be trusted than a negative one.
                too_deep = flag(self.working, "too deep", f"{survey.worked['margin']}+0<0")
                conditions = [too_deep, *(fault.found for fault in faults)]
            if conditions and not (line.name in _SHARED and stage == "final"):
                self.colour(column, conditions)
        self.row = last_row

    def figure(self, expression: str, name: str) -> None:
        """Writes a mass that belongs to both surveys."""
        self.result(2, expression, 1, name)
        self._merge(2, 2)

    def mass_entry(self, label: Text, value: float | None, name: str) -> str:
        """Writes a line with an input for a mass that belongs to both surveys, and returns its cell."""
        self.line(label, "t")
        cell = self.entry(2, value, 1, (0, _MOST_MASS), name)
        self._merge(2, 2)
        return cell

    def message(self, row: int, warning: str, otherwise: str, name: str = "") -> None:
        """Writes across a row the cell `warning`, in red, or the expression `otherwise` if that has no words."""
        self.row, last_row = row, self.row
        self.verdict(1, f'IF({warning}="",{otherwise},{warning})', name, span=len(self.widths))
        self.colour(1, [f'{warning}<>""'])
        self.row = last_row


def _warning(working: Working, findings: list[tuple[str, Text]]) -> str:
    """A cell with the words for the first condition that holds, or no words."""
    cell = '""'
    # A step for each, as one formula for all would be longer than Excel allows.
    for found, finding in reversed(findings):
        cell = working.let(
            "warning", f"IF({found},{working.words(Text('survey.warning', finding=finding))},{cell})"
        )
    return cell


def _heading(ship: Ship, report: _Report) -> None:
    """Writes which ship, where and when."""
    particulars = ship.particulars
    report.note(
        Text(
            "survey.ship",
            imo=particulars.imo_number or DASH,
            length=particulars.length_bp,
            breadth=particulars.breadth,
            density=ship.density,
        )
    )
    report.words_across(Text("survey.port"), height=26)
    report.words_across(Text("survey.cargo_kind"))


def _cargo(ship: Ship, report: _Report, initial: str, final: str, warnings: list[str]) -> None:
    """Writes the constant and the cargo, from the two net displacements. The first warning stands under it."""
    working = report.working
    lightship = ship.particulars.lightship.mass
    report.band(Text("survey.statement"))
    report.line(Text("survey.lightship"), "t")
    report.figure(str(lightship), "survey_lightship")

    on_board = working.number(
        "on board", report.mass_entry(Text("survey.other_cargo"), 0, "survey_other_cargo"), 0
    )
    report.colour(2, [missing(on_board)])
    # MIN passes over a survey that is not yet made, so the constant is known before loading begins.
    lighter = f"IF(COUNT({initial},{final})=0,{NONE},MIN({initial},{final}))"
    constant = working.let("constant", f"{lighter}-{lightship}-{on_board}")
    odd = flag(working, "odd constant", f"OR(ROUND({constant}+0,1)<0,{constant}+0>{greatest_constant(ship)})")
    report.line(Text("survey.constant"), "t")
    report.figure(constant, "survey_constant")
    report.colour(2, [odd])

    own = _warning(
        working,
        [
            (missing(on_board), Text("survey.no_number", entry=Text("survey.other_cargo"))),
            (odd, Text("survey.odd_constant")),
        ],
    )
    warning = working.let("first warning", first_of([(f'{each}<>""', each) for each in warnings], own))
    gain = working.let("gain", f"{final}-{initial}")
    cargo = working.let("cargo", f"ABS({gain})")
    words = {key: working.words(Text(f"survey.{key}")) for key in ("cargo", "loaded", "discharged")}
    direction = first_of(
        [(missing(gain), words["cargo"]), (f"{gain}<0", words["discharged"])], words["loaded"]
    )
    report.line(Text("survey.cargo"), "t")
    report.sheet.cell(report.row, 1).value = f'={direction}&" (t)"'
    report.figure(cargo, "survey_cargo")
    report.embolden()
    report.colour(2, [f'{warning}<>""'])
    report.message(
        report.room_for_message(), warning, working.words(Text("survey.nothing_odd")), "survey_check"
    )

    shore = working.number("shore", report.mass_entry(Text("survey.shore"), None, "survey_shore_figure"), 0)
    report.line(Text("survey.difference"), "t")
    report.figure(working.let("difference", f"{cargo}-{shore}"), "survey_shore_difference")


def survey_report(ship: Ship, working: Working, table: Lookup) -> tuple[Form, Survey, str]:
    """Adds the report. Returns it, the final survey, and a cell with the warning about that survey, if any.

    `table` has the hydrostatics at level trim.
    """
    report = _Report(ship, working)
    _heading(ship, report)
    report.band(Text("office.mark"))
    report.lay_out(_mark_lines(ship))
    report.side_by_side(Text("survey.drafts"))
    for key in ("time", "sea"):
        report.line(Text(f"survey.{key}"))
        for column in _COLUMN.values():
            report.free_text(column)
            # As text, so that a typed date cannot turn into a row of # signs.
            report.sheet.cell(report.row, column).number_format = "@"
    report.lay_out(_draft_lines(ship))
    message_rows = {stage: report.room_for_message() for stage in _COLUMN}
    report.note(limits_note(ship))
    report.new_page()
    for title, lines in (("office.survey", _DISPLACEMENT), ("survey.deductibles", _DEDUCTIONS)):
        report.side_by_side(Text(title))
        report.lay_out(lines)

    labels = {line.name: line.label for line in report.lines.values()}
    surveys, faults, warnings = {}, {}, {}
    for stage, row in message_rows.items():
        name = Text(f"survey.{stage}")
        working.topic = report.say(name)
        surveys[stage] = work_survey(ship, working, table, report.inputs[stage])
        faults[stage] = survey_faults(ship, working, surveys[stage], labels)
        findings = [
            (each.found, Text("survey.of_survey", survey=name, finding=each.finding))
            for each in faults[stage]
        ]
        warnings[stage] = _warning(working, findings)
        nothing = working.words(Text("survey.of_survey", survey=name, finding=Text("survey.nothing_odd")))
        report.message(row, warnings[stage], nothing, f"survey_{stage}_check")

    working.topic = report.say(Text("survey.statement"))
    _cargo(
        ship,
        report,
        surveys["initial"].worked["net"],
        surveys["final"].worked["net"],
        list(warnings.values()),
    )
    report.side_by_side(Text("survey.allowances"))
    report.lay_out(_ALLOWANCES)
    for stage, survey in surveys.items():
        report.fill(stage, survey, faults[stage])
    report.band(Text("survey.signatures"))
    for key in ("surveyor", "officer"):
        report.words_across(Text(f"survey.{key}"), height=32)
    report.sheet.print_area = f"A1:{get_column_letter(len(_WIDTHS))}{report.row}"
    return report, surveys["final"], warnings["final"]
