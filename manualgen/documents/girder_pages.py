"""The hull girder's curves, the pages of a flooded condition, and the form of a sequence."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from manualgen.base.numeric import Array, floats
from manualgen.content.chart import Chart, Curve, Pen
from manualgen.content.document import Block, Document, Fact, Facts, Prose, Section
from manualgen.content.table import Column, Table
from manualgen.content.text import Text
from manualgen.documents.common import fact, imprint, remarks
from manualgen.documents.condition_pages import gz_chart, verdict_blocks, warning_blocks
from manualgen.loading.flooded import HEELS
from manualgen.loading.results import Flooded
from manualgen.loading.strength import HullGirderLoads
from manualgen.loading.verdict import Verdict
from manualgen.planning.conditions import condition_names
from manualgen.planning.sequences import WorkedSequence, sequence_names, worked_sequence
from manualgen.ship.girder import GirderLimits, StrengthCase
from manualgen.ship.groups import Group
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.tables.catalogue import named_table
from manualgen.tables.conditions import criteria_table
from manualgen.tables.flooding import all_flooded, for_a_page
from manualgen.tables.girder import loads_table
from manualgen.tables.glossary import numbers, records
from manualgen.tables.sequences import steps_table

_LIMIT_NAMES = {"shear": ("shear_positive", "shear_negative"), "bending": ("hogging", "sagging")}
_CASE_PENS: dict[StrengthCase, Pen] = {
    StrengthCase.SEA: "dashed",
    StrengthCase.HARBOUR: "dotted",
    StrengthCase.FLOODED: "dash_dot",
}


def load_chart(
    ship: Ship, load: str, x: Array, values: Sequence[Array], limits: dict[StrengthCase, GirderLimits]
) -> Chart:
    """The chart of one load, "shear" or "bending", along the ship, with the limits of each strength case.

    `x` is in m forward of the aft perpendicular. Each of `values` is a curve in kN or kN m, and is drawn in
    MN or MN m.
    """
    curves = [Curve(Text("girder.actual"), ship.x_as_written(x), each / 1000, "bold") for each in values]
    for case, each in limits.items():
        curves += [
            Curve(
                Text(f"girder.limit_{case}"),
                ship.x_as_written(each.x),
                each.values[name] / 1000,
                _CASE_PENS[case],
            )
            for name in _LIMIT_NAMES[load]
        ]
    return Chart(
        Text(f"column.{load}"),
        Text("axis.x"),
        Text(f"axis.{load}"),
        tuple(curves),
        height_mm=52,
        half_width=True,
    )


def girder_blocks(ship: Ship, loads: HullGirderLoads | None) -> list[Block]:
    """The table and the two charts of the hull girder's loads; nothing if there are no loads."""
    if loads is None:
        return []
    limits = {loads.case: loads.limits} if loads.limits else {}
    return [
        loads_table(ship, loads),
        *(load_chart(ship, load, loads.x, [getattr(loads, load)], limits) for load in _LIMIT_NAMES),
    ]


def girder_section(ship: Ship, loads: HullGirderLoads, title: Text) -> Section:
    """The `girder_blocks` on a page of their own, with the charts at full width."""
    blocks = (
        replace(each, height_mm=68, half_width=False) if isinstance(each, Chart) else each
        for each in girder_blocks(ship, loads)
    )
    return Section(title, tuple(blocks), new_page=True)


def flooded_blocks(ship: Ship, case: Flooded) -> list[Block]:
    """A flooded condition's drafts, warnings, criteria, openings and GZ curve."""
    facts: tuple[Fact, ...] = (
        fact("displacement", case.displacement, "t", 1),
        fact("permeability", case.permeability, "", 2),
        fact("draft_aft", case.draft_aft, "m"),
        fact("gm", case.gm, "m", 3, "down"),
        fact("draft_fore", case.draft_fore, "m"),
        fact("final_heel", case.residual.heel, "°", 1, "up"),
    )
    if not math.isnan(case.cargo_permeability):
        facts += (fact("cargo_permeability", case.cargo_permeability, "", 2),)
    blocks: list[Block] = [
        Facts(facts, two_columns=True),
        *warning_blocks([*case.intact_warnings, *case.warnings]),
        criteria_table(case.checks),
    ]
    if case.opening_heights:
        rows = [
            (each.name, ship.x_as_written(each.x), each.y, each.z, height)
            for each, height in zip(case.openings, case.opening_heights)
        ]
        blocks.append(records("openings", "opening x y z opening_height", rows))
    if case.gz is not None:
        heels = HEELS[: len(case.gz)]
        levers = (
            Column(f"{heel:g}", floats(gz), f"GZ {heel:g}°", "m", 3)
            for heel, gz in zip(heels, case.gz)
            if heel % 10 == 0
        )
        blocks += [
            Table("gz", tuple(levers)),
            replace(gz_chart(heels, case.gz, case.flooding_angle), height_mm=70),
        ]
    return blocks


def _severity(case: Flooded) -> tuple[bool, bool, float, float]:
    """A key that is greatest for the worst case: by its verdict, then its lowest opening, then its least area."""
    return (
        case.verdict == Verdict.FAIL,
        case.verdict.is_adverse,
        -min(case.opening_heights, default=0.0),
        -case.residual.area,
    )


@once_per_ship
def flooding_blocks(ship: Ship) -> tuple[Block, ...]:
    """The chapter on flooding: the envelope of the girder loads, a summary, and each hold's worst case."""
    cases = all_flooded(ship)
    table = named_table(ship, "flooding")
    names = condition_names(ship)
    numbered = numbers("number", [names.index(case.intact.name) + 1 for case in cases])
    summary = replace(table, columns=(numbered, *for_a_page(table).columns[1:]), axes=("number", "hold"))
    blocks: list[Block] = [Prose(Text("girder.flooding")), *remarks(table)]
    if girders := [case.girder for case in cases if case.girder]:
        x = girders[0].x
        limits = {StrengthCase.FLOODED: girders[0].limits} if girders[0].limits else {}
        blocks.append(Prose(Text("girder.envelope"), "note"))
        for load in _LIMIT_NAMES:
            values = np.array([np.interp(x, each.x, getattr(each, load)) for each in girders])
            blocks.append(load_chart(ship, load, x, [values.max(axis=0), values.min(axis=0)], limits))
    blocks.append(Section(Text("girder.flooding_summary"), (summary,)))
    for hold in dict.fromkeys(case.hold for case in cases):
        worst = max((case for case in cases if case.hold == hold), key=_severity)
        title = Text("girder.worst_case", hold=hold, number=names.index(worst.intact.name) + 1)
        details: list[Block] = [*verdict_blocks(worst.judgement), *flooded_blocks(ship, worst)]
        if worst.girder:
            details.append(girder_section(ship, worst.girder, Text("girder.of_flooded", hold=hold)))
        blocks.append(Section(title, tuple(details), new_page=True))
    return tuple(blocks)


def _cargo_on_board(ship: Ship, sequence: WorkedSequence, step_column: Column) -> Table:
    """The cargo in each hold after each step, in t."""
    columns = [step_column]
    for number, hold in enumerate(ship.holds):
        masses = []
        for step in sequence.steps:
            cargo = [item for item in step.result.items if item.group == Group.CARGO]
            masses.append(sum(item.mass for item in cargo if item.name == hold.name))
        columns.append(Column(f"hold {number}", floats(masses), hold.name, "t"))
    return Table("cargo-on-board", tuple(columns), axes=("step",))


def _sequence_verdict(sequence: WorkedSequence, strict: bool) -> list[Block]:
    """The verdict alone. The warnings of its table say which steps fail, and what is not checked."""
    judgement = sequence.judgement.strictly() if strict else sequence.judgement
    return [
        Prose(
            Text(f"sequence.verdict_{judgement.verdict}"),
            "warning" if judgement.verdict.is_adverse else "paragraph",
        )
    ]


def sequence_section(ship: Ship, sequence: WorkedSequence, *, strict: bool = False) -> Section:
    """One sequence's section: its verdict, ends and rates, what each step moves, and the ship's state after it.

    With `strict`, a subject that is not covered makes it incomplete.
    """
    given = sequence.given
    table = steps_table(ship, [sequence])
    facts = [fact("start", sequence.steps[0].result.title)]
    if sequence.obstacle is None:
        facts.append(fact("end", sequence.steps[-1].result.title))
    else:
        facts.append(fact("end", given.end or ""))
    if given.loading_rate:
        facts.append(fact("loading_rate", given.loading_rate, "t/h", 0))
    facts.append(fact("pump_rate", sequence.pump_rate, "m³/h", 0))
    moves_cargo = given.kind == "cargo"
    cargo_columns = ("hold", "cargo") if moves_cargo else ()
    blocks: list[Block] = [
        *_sequence_verdict(sequence, strict),
        *remarks(table),
        Facts(tuple(facts), two_columns=True),
        table.only("step", *cargo_columns, "ballast_moves", "ballast", "hours"),
        table.only(
            "step",
            "draft_aft",
            "draft_fore",
            "trim",
            "gm",
            "shear_percent",
            "bending_percent",
            "hold_percent",
            "verdict",
        ),
    ]
    if moves_cargo and ship.holds:
        blocks.append(_cargo_on_board(ship, sequence, table.column("step")))
    blocks.append(Prose(Text(f"sequence.note_{given.kind}"), "note"))
    return Section(given.title or sequence.name, tuple(blocks), new_page=True)


@once_per_ship
def sequence_sections(ship: Ship) -> tuple[Section, ...]:
    """The section of each of the ship's sequences, with spaces for the signatures."""
    named_table(ship, "sequences")  # raises MissingInput if there are none
    signatures = Facts(
        tuple(fact(name, "") for name in ("port", "date", "chief_officer", "terminal")),
        two_columns=True,
        is_form=True,
    )
    sections = (sequence_section(ship, worked_sequence(ship, name)) for name in sequence_names(ship))
    return tuple(replace(section, blocks=(*section.blocks, signatures)) for section in sections)


def sequences_document(ship: Ship) -> Document:
    """The document of loading, unloading and ballast exchange sequences."""
    sections = sequence_sections(ship)
    return Document(
        Text("sequence.title"),
        "",
        imprint(ship, "sequences"),
        (Section(Text("heading.basis"), (Prose(Text("sequence.basis")),)), *sections),
    )
