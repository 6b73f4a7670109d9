"""Each seagoing condition with each hold flooded."""

import math

from manualgen.base.errors import MissingInput
from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.loading.flooded import Flooded, floodable, flooded
from manualgen.loading.operating import is_large_bulk_carrier
from manualgen.loading.verdict import Verdict
from manualgen.planning.conditions import all_assessed
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.tables.axes import Axes
from manualgen.tables.glossary import numbers, words


@once_per_ship
def all_flooded(ship: Ship) -> list[Flooded]:
    """Each seagoing condition with each hold flooded in turn, ordered by condition and then by hold."""
    results = [each for each in all_assessed(ship) if each.condition.is_seagoing]
    if not (results and floodable(ship) and ship.has_hull):
        raise MissingInput(
            f"{ship.file}: flooding needs [hull], holds with a shape, and a seagoing condition."
        )
    by_hold = [flooded(ship, results, hold) for hold in floodable(ship)]
    by_condition = zip(*by_hold)
    return [case for cases in by_condition for case in cases]


@once_per_ship
def flooding(ship: Ship, axes: Axes) -> Table:
    """One row for each case of `all_flooded`: drafts (m), residual stability, girder loads (%) and verdict."""
    cases = all_flooded(ship)
    failed = dict.fromkeys(case.intact.name for case in cases if case.verdict == Verdict.FAIL)
    failures = (Text("warning.flooding_fails", names=tuple(failed)),) if failed else ()
    notes = tuple(dict.fromkeys(warning for case in cases for warning in case.warnings))
    warnings: tuple[Text, ...] = ()
    if is_large_bulk_carrier(ship):
        warnings = failures
    else:
        # The rule does not apply to this ship, so a failure is only a note.
        notes = (Text("girder.flooding_not_required"), *failures, *notes)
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
            numbers(
                "opening_height", [min(case.opening_heights, default=math.nan) for case in cases], "down"
            ),
            *(
                numbers(
                    f"{load}_percent",
                    [case.girder.greatest(load) if case.girder else math.nan for case in cases],
                    "up",
                )
                for load in ("shear", "bending")
            ),
            words("verdict", [case.verdict for case in cases], "verdict"),
        ),
        axes=("condition", "hold"),
        notes=notes,
        warnings=warnings,
    )
