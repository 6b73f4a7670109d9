"""The pages of a flooded condition, and the chapter on flooding."""

import math
from dataclasses import replace

import numpy as np

from manualgen.base.numeric import floats
from manualgen.content.document import Block, Fact, Facts, Prose, Section
from manualgen.content.table import Column, Table
from manualgen.content.text import Text
from manualgen.documents.common import fact, remarks
from manualgen.documents.condition_pages import gz_chart, verdict_blocks, warning_blocks
from manualgen.documents.girder_pages import LIMIT_NAMES, girder_section, load_chart
from manualgen.loading.flooded import HEELS
from manualgen.loading.results import Flooded
from manualgen.loading.verdict import Verdict
from manualgen.planning.conditions import condition_names
from manualgen.ship.girder import StrengthCase
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.tables.catalogue import named_table
from manualgen.tables.conditions import criteria_table
from manualgen.tables.flooding import all_flooded, for_a_page
from manualgen.tables.glossary import numbers, records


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
        for load in LIMIT_NAMES:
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
