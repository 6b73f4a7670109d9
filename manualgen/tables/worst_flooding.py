"""Of all the flooded cases, the worst under each criterion and the worst for each hold."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from manualgen.content.table import Table
from manualgen.loading.checks import Check
from manualgen.loading.results import Flooded
from manualgen.loading.verdict import Verdict
from manualgen.rules import flooding
from manualgen.tables.conditions import criteria_table
from manualgen.tables.glossary import numbers, words


@dataclass(frozen=True, eq=False)
class Worst:
    """The case that does worst under one criterion, and its check of that criterion."""

    case: Flooded
    check: Check


def _severity(case: Flooded) -> tuple[bool, bool, float, bool, float, float]:
    """A key that is greatest for a hold's worst case: by how it fails, then its lowest opening, then its least area."""
    return (
        case.gz is None,
        case.verdict == Verdict.FAIL,
        max(check.shortfall for check in case.checks),
        case.verdict.is_adverse,
        -min(case.opening_heights, default=0.0),
        -case.residual.area,
    )


def worst_by_hold(cases: Sequence[Flooded]) -> list[Flooded]:
    """The worst case of each hold, in the order of the holds."""
    holds = dict.fromkeys(case.hold for case in cases)
    return [max((case for case in cases if case.hold == hold), key=_severity) for hold in holds]


def _strain(check: Check) -> float:
    """A sort key that is greatest for the case that does worst under a criterion.

    A maximum is compared as attained / required, as the limit of heel differs between cases. A minimum is compared by
    the attained value alone.
    """
    if math.isnan(check.attained):
        return math.inf
    strain = check.attained / check.required if check.criterion.at_most else -check.attained
    # Noise must not choose between cases that are alike, such as all those that flood upright.
    return round(strain, 6)


def worst_by_criterion(cases: Sequence[Flooded]) -> list[Worst]:
    """The worst case under each criterion that was applied. Of equals, one that is its hold's worst is taken."""
    of_holds = worst_by_hold(cases)
    candidates: dict[str, list[Worst]] = {}
    # The cases with the most checks go first, so that the criteria keep their usual order.
    for case in sorted(cases, key=lambda case: -len(case.checks)):
        for check in case.checks:
            candidates.setdefault(check.criterion.name, []).append(Worst(case, check))
    worst = [
        max(each, key=lambda one: (_strain(one.check), one.case in of_holds, _severity(one.case)))
        for each in candidates.values()
    ]
    return sorted(worst, key=lambda each: each.check.criterion != flooding.AFLOAT)


def worst_table(worst: Sequence[Worst], condition_numbers: Mapping[str, int]) -> Table:
    """For each criterion: the condition and the hold that are worst, with what is required and what is attained."""
    table = criteria_table([each.check for each in worst]).without("clause")
    criterion, *values = table.columns
    case = (
        numbers("condition_number", [condition_numbers[each.case.intact.name] for each in worst]),
        words("flooded_hold", [each.case.hold for each in worst]),
    )
    return replace(table, name="flooding-worst", columns=(criterion, *case, *values))
