"""Each seagoing condition with each hold flooded."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from manualgen.base.errors import MissingInput
from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.limits.floodable import floodable, is_large_bulk_carrier
from manualgen.loading.full_assessment import each_hold_flooded
from manualgen.loading.results import Flooded
from manualgen.loading.verdict import Verdict
from manualgen.planning.standard.conditions import all_assessed
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.tables.axes import Axes
from manualgen.tables.glossary import numbers, words
from manualgen.tables.verdicts import (
    adverse_rows,
    by_cause,
    not_covered_warnings,
    verdict_columns,
    verdicts_in_words,
)


@once_per_ship
def all_flooded(ship: Ship) -> list[Flooded]:
    """Each seagoing condition with each hold flooded in turn, ordered by condition and then by hold."""
    results = [each for each in all_assessed(ship) if each.condition.is_seagoing]
    if not (results and floodable(ship) and ship.has_hull):
        raise MissingInput(
            f"{ship.file}: flooding needs [hull], holds with a shape, and a seagoing condition."
        )
    if is_large_bulk_carrier(ship):
        return [case for result in results for case in result.flooded]
    return [case for cases in each_hold_flooded(ship, results) for case in cases]


def flooded_table(cases: Sequence[Flooded]) -> Table:
    """One row for each case: drafts (m), residual stability, girder loads (%), verdict and water (t)."""
    judgements = [case.judgement for case in cases]
    return Table(
        "flooding",
        (
            words("condition", [case.intact.name for case in cases]),
            words("hold", [case.hold for case in cases]),
            numbers("draft_aft", [case.draft_aft for case in cases]),
            numbers("draft_fore", [case.draft_fore for case in cases]),
            numbers("final_heel", [case.residual.heel for case in cases], "up", "heel"),
            numbers("initial_gm", [case.gm for case in cases], "down", "gm"),
            numbers("range", [case.residual.range for case in cases], "down"),
            numbers("gz", [case.residual.greatest_gz for case in cases], "down"),
            numbers("residual_area", [case.residual.area for case in cases], "down"),
            numbers("opening_height", [min(case.opening_heights, default=math.nan) for case in cases]),
            *(
                numbers(
                    f"{load}_percent",
                    [case.girder.greatest(load) if case.girder else math.nan for case in cases],
                )
                for load in ("shear", "bending")
            ),
            *verdict_columns(judgements),
            numbers("cargo_permeability", [case.cargo_permeability for case in cases]),
            numbers("water_taken_in", [case.water_taken_in for case in cases]),
            numbers("liquid_lost", [case.liquid_lost for case in cases]),
        ),
        axes=("condition", "hold"),
        bold_rows=adverse_rows(judgements),
    )


@once_per_ship
def flooding(ship: Ship, axes: Axes) -> Table:
    """The `flooded_table` of all the seagoing conditions, with its warnings."""
    return flooding_with_remarks(ship, {result.name: result.name for result in all_assessed(ship)})


def flooding_with_remarks(ship: Ship, called: Mapping[str, str]) -> Table:
    """As `flooding`. `called` is what its warnings call each condition, by the condition's name."""
    cases = all_flooded(ship)
    failed = tuple(dict.fromkeys(called[case.intact.name] for case in cases if case.verdict == Verdict.FAIL))
    remarks = (
        *((Text("warning.flooding_fails", names=failed),) if failed else ()),
        *by_cause(
            "warning.flooding_incomplete",
            ((called[case.intact.name], case.judgement.reasons) for case in cases),
        ),
        *not_covered_warnings([case.judgement for case in cases]),
        *dict.fromkeys(warning for case in cases for warning in case.warnings),
    )
    if is_large_bulk_carrier(ship):
        return replace(flooded_table(cases), warnings=remarks)
    # The rule does not apply to this ship, so even a failure is only a note.
    return replace(flooded_table(cases), notes=(Text("girder.flooding_not_required"), *remarks))


def for_a_page(table: Table) -> Table:
    """A `flooded_table` with the water taken in beside the hold, and its verdict last.

    What is not covered is said in words beside it. The liquid lost is left out where there is none.
    """
    table = verdicts_in_words(table)
    first = ["condition", "hold", "water_taken_in"]
    if table["liquid_lost"].any():
        first.append("liquid_lost")
    others = table.without(*first, "liquid_lost", "verdict", "not_covered").names
    return table.only(*first, *others, "verdict")


def by_condition_number(table: Table, condition_numbers: Sequence[int]) -> Table:
    """A `flooded_table` arranged `for_a_page`, with the number of each row's condition in place of its name."""
    columns = numbers("number", condition_numbers), *for_a_page(table).columns[1:]
    return replace(table, columns=columns, axes=("number", "hold"))
