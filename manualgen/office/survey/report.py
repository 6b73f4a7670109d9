"""The draft survey report: two surveys side by side, in the order of the UN ECE form, and the cargo between them."""

import numpy as np

from manualgen.content.text import Text
from manualgen.loading.level_hydrostatics import level_draft_range, level_values
from manualgen.office.kit.forms import Form
from manualgen.office.kit.formulas import DASH, NONE, Lookup, Working, first_of, missing
from manualgen.office.survey.checks import flag, greatest_constant, limits_note, survey_faults
from manualgen.office.survey.sheet import STAGES, Line, Opening, ReportSheet
from manualgen.office.survey.working import (
    AFT,
    DEDUCTIBLES,
    DENSITIES,
    FORWARD,
    MARKS,
    SIDES,
    Survey,
    own_offsets,
    work_survey,
)
from manualgen.ship.ship import Ship


def _mark_lines(ship: Ship) -> list[Line]:
    """What is read and worked out at each of the three marks."""
    particulars = ship.particulars
    return [
        *(Line(side, Text(f"office.{side}"), "m", 3, (0, particulars.depth)) for side in SIDES),
        Line("mean", Text("survey.mean"), "m", 3),
        Line("distance", Text("survey.distance"), "m", 3, (0, particulars.length_bp / 2)),
        Line("direction", Text("survey.direction"), options=(FORWARD, AFT)),
        Line("correction", Text("survey.correction"), "m", 3),
        Line("corrected", Text("survey.corrected"), "m", 3, bold=True),
    ]


_MEANS = [
    Line("sag", Text("office.sag"), "m", 3),
    Line("mean_of_means", Text("office.mean_of_means"), "m", 3),
]
_KEEL = Line("keel", Text("office.keel_thickness"), "m", 3, (0, 2))
_FLOATING = [
    Line("moulded", Text("office.at_perpendicular"), "m", 3, bold=True),
    Line("trim", Text("office.trim_by_stern"), "m", 3),
    Line("list", Text("survey.list"), "°", 2),
    Line("density", Text("office.dock_density"), "t/m³", 4, DENSITIES),
]
_DISPLACEMENT = [
    Line("tabulated", Text("office.tabulated"), "t", 1),
    Line("tpc", Text("column.tpc"), "t/cm", 2),
    Line("lcf", Text("survey.lcf"), "m", 3),
    Line("mtc_change", Text("survey.mtc_change"), "t m/cm", 2),
    Line("first_correction", Text("office.first_correction"), "t", 1),
    Line("second_correction", Text("office.second_correction"), "t", 1),
    Line("for_trim", Text("survey.for_trim"), "t", 1),
    Line("density_correction", Text("office.density_correction"), "t", 1),
    Line("displacement", Text("survey.for_density"), "t", 1, bold=True),
    Line("deadweight", Text("condition.deadweight"), "t", 1),
]
_MOST_MASS = 1e6
_DEDUCTIONS = [
    *(Line(name, Text(f"survey.{name}"), "t", 1, (0, _MOST_MASS)) for name in DEDUCTIBLES),
    Line("deductibles", Text("survey.total"), "t", 1),
    Line("net", Text("survey.net"), "t", 1, bold=True),
]
_OTHER_CARGO = Line("other_cargo", Text("survey.other_cargo"), "t", 1, (0, _MOST_MASS))
_SHORE = Line("shore_figure", Text("survey.shore"), "t", 1, (0, _MOST_MASS))
_ALLOWANCES = [
    Line("fresh_allowance", Text("survey.fresh_allowance"), "mm", 0),
    Line("dock_allowance", Text("survey.dock_allowance"), "mm", 0),
    Line("allowance_mass", Text("survey.allowance_mass"), "t", 1),
    Line("margin", Text("survey.margin"), "mm", 0),
]


def _example(ship: Ship, stage: str) -> dict[str, Opening]:
    """The entries that the report opens with: she arrives in ballast, and sails part loaded."""
    particulars, marks = ship.particulars, ship.description.draft_marks
    low, high = level_draft_range(ship)
    draft = round(low + (0.3 if stage == "initial" else 0.7) * (min(high, particulars.summer_draft) - low), 1)
    values: dict[str, Opening] = {"density": ship.density, "keel": marks.keel_thickness}
    values |= dict.fromkeys(DEDUCTIBLES, 0.0)
    # The final survey is trimmed by the stern, with a little sag.
    for mark, deeper in zip(MARKS, (0, 0, 0) if stage == "initial" else (0.3, 0.02, -0.3)):
        values |= {f"{mark}_{side}": draft + deeper for side in SIDES}
    for mark, offset in own_offsets(ship).items():
        values[f"{mark}_distance"] = abs(offset)
        # None is chosen for a mark at its perpendicular, so that whoever types a distance must choose.
        values[f"{mark}_direction"] = FORWARD if offset > 0 else AFT if offset < 0 else None
    if stage == "initial":
        moulded = np.array([max(low, draft - marks.keel_thickness)])
        deadweight = level_values(ship, moulded, ("displacement",))[0, 0] - particulars.lightship.mass
        # fmax gives 0 at a gap in the table.
        values["ballast"] = float(np.fmax(0, deadweight - greatest_constant(ship) / 4).round())
    return values


def _warning(working: Working, findings: list[tuple[str, Text]]) -> str:
    """A cell with the words for the first condition that holds, or no words."""
    cell = '""'
    # A step for each, as one formula for all would be longer than Excel allows.
    for found, finding in reversed(findings):
        cell = working.let(
            "warning", f"IF({found},{working.words(Text('survey.warning', finding=finding))},{cell})"
        )
    return cell


def _heading(ship: Ship, report: ReportSheet) -> None:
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
    report.words_across(Text("survey.port"))
    report.words_across(Text("survey.cargo_kind"))


def _cargo(ship: Ship, report: ReportSheet, initial: str, final: str, warnings: list[str]) -> None:
    """Writes the constant and the cargo, from the two net displacements. The first warning stands under it."""
    working = report.working
    lightship = ship.particulars.lightship.mass
    report.band(Text("survey.statement"))
    report.line(Text("survey.lightship"), "t")
    report.figure(str(lightship), "survey_lightship")

    on_board = working.number("on board", report.entry_for_both(_OTHER_CARGO, 0), 0)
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

    shore = working.number("shore", report.entry_for_both(_SHORE, None), 0)
    report.line(Text("survey.difference"), "t")
    report.figure(working.let("difference", f"{cargo}-{shore}"), "survey_shore_difference")


def survey_report(ship: Ship, working: Working, table: Lookup) -> tuple[Form, Survey, str]:
    """Adds the report. Returns it, the final survey, and a cell with the warning about that survey, if any.

    `table` has the hydrostatics at level trim.
    """
    report = ReportSheet(working, {stage: _example(ship, stage) for stage in STAGES})
    _heading(ship, report)
    report.side_by_side(Text("survey.drafts"))
    for key in ("time", "sea"):
        report.words_for_each(Text(f"survey.{key}"))
    report.lay_out_by_mark(_mark_lines(ship))
    report.lay_out(_MEANS)
    report.lay_out_shared(_KEEL, "survey_keel_thickness")
    report.lay_out(_FLOATING)
    message_rows = {stage: report.room_for_message() for stage in STAGES}
    for title, lines in (("office.survey", _DISPLACEMENT), ("survey.deductibles", _DEDUCTIONS)):
        report.side_by_side(Text(title))
        report.lay_out(lines)

    surveys, faults, warnings = {}, {}, {}
    for stage, row in message_rows.items():
        name = Text(f"survey.{stage}")
        working.topic = report.say(name)
        surveys[stage] = work_survey(ship, working, table, report.inputs[stage])
        faults[stage] = survey_faults(ship, working, surveys[stage], report.labels)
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
    report.note(limits_note(ship))
    report.band(Text("survey.signatures"))
    for key in ("surveyor", "officer"):
        report.words_across(Text(f"survey.{key}"), height=24)
    report.print_to_here()
    return report, surveys["final"], warnings["final"]
