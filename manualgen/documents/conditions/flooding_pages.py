"""The pages of a flooded condition, and the chapter on flooding."""

import math
from dataclasses import replace

from manualgen.content.document import Block, Fact, Facts, Prose, Section
from manualgen.content.text import Text
from manualgen.documents.conditions.condition_pages import gz_chart, verdict_blocks, warning_blocks
from manualgen.documents.conditions.envelope_pages import condition_numbers, flooded_envelopes
from manualgen.documents.conditions.girder_pages import girder_section
from manualgen.documents.kit.common import fact, remarks
from manualgen.loading.flooded import HEELS
from manualgen.loading.results import Flooded
from manualgen.rules.hull_girder import FLOODED_BENDING, FLOODED_SHEAR
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.tables.conditions import criteria_table
from manualgen.tables.flooding import all_flooded, by_condition_number, flooding_with_remarks
from manualgen.tables.gz import flooded_gz_table
from manualgen.tables.openings import opening_heights
from manualgen.tables.worst_flooding import Worst, worst_by_criterion, worst_by_hold, worst_table

# In m. A TCG that prints as zero gives her no worse side.
_ON_CENTRELINE = 0.0005


def _side(case: Flooded) -> Text:
    """The side to which the ship is heeled, which is the worse one (CCS 5.3.3(2))."""
    if abs(case.tcg) < _ON_CENTRELINE:
        return Text("flooding.either_side")
    return Text("flooding.starboard" if case.tcg > 0 else "flooding.port")


def _facts(ship: Ship, case: Flooded) -> list[Fact]:
    """The figures of CCS table 5.3.3, each rounded as the criteria and the summary round it."""
    facts = [fact("permeability", case.permeability, "", 2), fact("liquid_lost", case.liquid_lost, "t", 1)]
    if case.gz is None:
        return facts
    facts += [
        fact("displacement", case.displacement, "t", 1),
        fact("water_taken_in", case.water_taken_in, "t", 1),
        fact("lcg", ship.x_as_written(case.lcg), "m"),
        fact("draft_aft", case.draft_aft, "m"),
        fact("free_surface_correction", case.free_surface_correction, "m"),
        fact("draft_fore", case.draft_fore, "m"),
        fact("kg_fluid", case.kg_fluid, "m"),
        fact("draft", case.draft, "m"),
        fact("gm", case.gm, "m", 3, "down"),
        fact("trim", case.stern_trim * ship.description.conventions.stern_sign, "m"),
        fact("side", _side(case)),
        fact("final_heel", case.residual.heel, "°", 1, "up"),
    ]
    if math.isfinite(case.flooding_angle):
        facts.append(fact("flooding_angle", case.flooding_angle, "°", 1, "down"))
    if not math.isnan(case.cargo_permeability):
        facts.append(fact("cargo_permeability", case.cargo_permeability, "", 2))
    return facts


def flooded_blocks(ship: Ship, case: Flooded) -> list[Block]:
    """A flooded condition's water, centre of gravity, drafts, warnings, criteria, openings and GZ curve."""
    blocks: list[Block] = [
        Facts(tuple(_facts(ship, case)), two_columns=True),
        *map(Prose, case.intact.findings.notes),
        *warning_blocks([*case.intact_warnings, *case.warnings]),
        criteria_table(case.checks),
    ]
    if case.opening_heights:
        blocks.append(opening_heights(ship, case))
    if case.gz is not None:
        heels = HEELS[: len(case.gz)]
        blocks += [
            flooded_gz_table(heels, case.gz),
            replace(gz_chart(heels, case.gz, case.flooding_angle), height_mm=52),
        ]
    return blocks


def _case_section(ship: Ship, case: Flooded, worst: list[Worst], *, is_worst_of_hold: bool) -> Section:
    """The page of one case, which says what it is worst for. Its shear and bending follow if they are at issue."""
    governed = [each.check for each in worst if each.case is case]
    blocks: list[Block] = []
    if governed:
        blocks.append(Prose(Text("flooding.worst_for", criteria=tuple(check.label for check in governed))))
    if is_worst_of_hold:
        blocks.append(Prose(Text("flooding.worst_of_hold", hold=case.hold)))
    blocks += [*verdict_blocks(case.judgement), *flooded_blocks(ship, case)]
    at_issue = [*governed, *(check for check in case.checks if not check.passed)]
    if case.girder and (
        case.girder.limits is None
        or any(check.criterion in (FLOODED_SHEAR, FLOODED_BENDING) for check in at_issue)
    ):
        blocks.append(girder_section(ship, case.girder, Text("girder.of_flooded", hold=case.hold)))
    title = Text("girder.worst_case", hold=case.hold, number=condition_numbers(ship)[case.intact.name])
    return Section(title, tuple(blocks), new_page=True)


@once_per_ship
def flooding_blocks(ship: Ship) -> tuple[Block, ...]:
    """The chapter on flooding: the worst cases, a summary, the envelopes, and a page for each worst case."""
    cases = all_flooded(ship)
    table = flooding_with_remarks(ship, {name: str(n) for name, n in condition_numbers(ship).items()})
    number = condition_numbers(ship)
    summary = by_condition_number(table, [number[case.intact.name] for case in cases])
    worst = worst_by_criterion(cases)
    of_holds = worst_by_hold(cases)
    shown = {*of_holds, *(each.case for each in worst)}
    by_hold = (case for first in of_holds for case in cases if case.hold == first.hold and case in shown)
    named = tuple(Text("envelope.case", number=number[case.intact.name], hold=case.hold) for case in of_holds)
    overview = (
        Prose(Text("flooding.worst_note")),
        worst_table(worst, number),
        Prose(Text("flooding.worst_of_holds", cases=named)),
    )
    return (
        Prose(Text("girder.flooding")),
        Prose(Text("flooding.water")),
        *remarks(table),
        Section(Text("flooding.worst_title"), overview),
        Section(Text("girder.flooding_summary"), (summary,)),
        *flooded_envelopes(ship, cases),
        *(_case_section(ship, case, worst, is_worst_of_hold=case in of_holds) for case in by_hold),
    )
