"""The tables of a loading condition, and the summary of several."""

import math
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from manualgen.base.errors import MissingInput
from manualgen.base.numeric import floats, rounded
from manualgen.content.table import Table
from manualgen.content.text import Label, Text
from manualgen.loading.assessment import Assessment
from manualgen.loading.checks import Check
from manualgen.loading.deadweight import Item, lightship, total
from manualgen.loading.hold_loads import HoldLoad
from manualgen.loading.verdict import Verdict, verdict_of
from manualgen.planning.conditions import all_assessed
from manualgen.rules import grain
from manualgen.ship.condition import Filling
from manualgen.ship.groups import Group
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.ship.waterlines import joined
from manualgen.tables.axes import Axes
from manualgen.tables.glossary import numbers, records, words
from manualgen.tables.kg_limits import kg_limits_at

_DECIMALS_BY_UNIT = {"m": 3, "m rad": 4, "°": 1, "%": 1, "t/m²": 2, "t/m³": 3}
DEADWEIGHT_COLUMNS = "item percent item_mass vcg vertical_moment lcg longitudinal_moment tcg fsm grain_moment"


def deadweight_table(ship: Ship, result: Assessment) -> Table:
    """Each weight on board (t), its centre (m) and its moments (t m), with totals up to the displacement."""
    rows: list[tuple[Label | float, ...]] = []
    bold = []

    def add(label: Label, item: Item, *, is_sum: bool = False) -> None:
        if is_sum:
            bold.append(len(rows))
        # NaN prints as an empty cell: for the centre of no mass, and for a moment of zero.
        if item.mass:
            lcg, vcg, tcg = ship.x_as_written(item.lcg), item.vcg, item.tcg
        else:
            lcg = vcg = tcg = math.nan
        fsm = item.fsm if item.fsm else math.nan
        grain_moment = item.grain_moment if item.grain_moment else math.nan
        rows.append(
            (
                label,
                item.percent,
                item.mass,
                vcg,
                item.mass * vcg,
                lcg,
                item.mass * lcg,
                tcg,
                fsm,
                grain_moment,
            )
        )

    groups = [(group, list(members)) for group, members in groupby(result.items, lambda item: item.group)]
    for group, members in groups:
        for item in members:
            add(item.name, item)
        if len(members) > 1 and len(groups) > 1:
            add(Text(f"group.{group}"), total(members), is_sum=True)
    add(Text("condition.deadweight"), total(result.items), is_sum=True)
    add(Text("group.lightship"), lightship(ship))
    add(Text("condition.displacement"), result.total_weight, is_sum=True)
    table = records("deadweight", DEADWEIGHT_COLUMNS, rows, bold)
    return table if result.grain else table.without("grain_moment")


def grain_table(result: Assessment) -> Table:
    """Each hold with grain: level (m), volume (m3), volumetric moment (m4) and heeling moment (t m)."""
    rows = [
        (
            item.name,
            Text(f"filling.{item.filling}"),
            item.level,
            item.volume,
            item.stowage_factor,
            item.volumetric_moment,
            item.factor,
            item.grain_moment,
        )
        for item in result.items
        if item.group == Group.CARGO and item.filling != Filling.BULK
    ]
    return records(
        "grain", "hold filling level volume stowage_factor heeling_moment factor grain_moment", rows
    )


def _printed_values(check: Check, decimals: int) -> tuple[float, float]:
    """The required and the attained value, rounded so that they agree with the verdict.

    The limit is rounded to the safe side. A failed value is rounded away from it, so that the two never print
    alike, and a passed value is never printed beyond it.
    """
    at_most = check.criterion.at_most
    required = float(rounded(check.required, decimals, "down" if at_most else "up")[0])
    if not check.passed:
        return required, float(rounded(check.attained, decimals, "up" if at_most else "down")[0])
    attained = float(rounded(check.attained, decimals, "nearest")[0])
    if at_most:
        return required, min(attained, required)
    return required, max(attained, required)


def criteria_table(checks: Sequence[Check]) -> Table:
    """Each check's clause, required and attained values in its own unit, and verdict. Failures are in bold."""
    row_decimals = [_DECIMALS_BY_UNIT.get(check.criterion.unit, 0) for check in checks]
    rows = []
    for check, decimals in zip(checks, row_decimals):
        criterion = check.criterion
        required, attained = _printed_values(check, decimals)
        sense = "≤" if criterion.at_most else "≥"
        verdict = verdict_of([check]).label
        rows.append((check.label, criterion.clause, sense, required, attained, criterion.unit, verdict))
    failed = [number for number, check in enumerate(checks) if not check.passed]
    table = records("criteria", "criterion clause sense required attained unit verdict", rows, failed)
    return table.with_decimals(["required", "attained"], row_decimals)


def hold_load_table(loads: Sequence[HoldLoad]) -> Table:
    """The mass in each hold or pair of holds, beside the least and the most permitted at its draft, in t."""
    verdicts = [verdict_of(load.checks) if load.most >= 0 else Verdict.NONE for load in loads]
    columns = (
        words("holds", [load.name for load in loads]),
        numbers("draft", [load.draft for load in loads]),
        numbers("least_mass", [load.least for load in loads], "up"),
        numbers("mass", [load.mass for load in loads]),
        numbers("most_mass", [load.most for load in loads], "down"),
        words("verdict", [each.label for each in verdicts]),
    )
    return Table(
        "hold-loads",
        columns,
        bold_rows=frozenset(row for row, each in enumerate(verdicts) if each == Verdict.FAIL),
    )


def simpson_table(result: Assessment) -> tuple[Table, Text]:
    """The residual area by Simpson's first rule on seven ordinates, to be followed by hand.

    Returns the table of ordinates (degrees and m), and the sentence that works out the area in m rad.
    """
    assert result.grain
    heel = np.linspace(result.grain.heel, result.grain.area_end, 7)
    # Rounded as printed, so that a reader's own arithmetic gives the same sum.
    gz = result.gz(heel).round(3)
    arm = grain.heeling_arm(result.grain.arm, heel).round(3)
    multipliers = floats([1, 4, 2, 4, 2, 4, 1])
    products = (gz - arm) * multipliers
    sum_row = (*[math.nan] * 5, products.sum())
    rows = [*zip(heel, gz, arm, gz - arm, multipliers, products), sum_row]
    step = float(heel[1] - heel[0])
    area = math.radians(step) / 3 * products.sum()
    text = Text(
        "condition.simpson", step=step, sum=products.sum(), area=area, exact=result.grain.residual_area
    )
    return records("simpson", "ordinate_heel gz arm residual_lever multiplier product", rows, [7]), text


@once_per_ship
def summary(ship: Ship, axes: Axes) -> Table:
    """One row for each loading condition: masses (t), drafts, GM and KG (m), grain moments (t m) and verdict."""
    results = all_assessed(ship)
    if not results:
        raise MissingInput(f"{ship.folder / 'conditions'}: there are no loading conditions.")
    at_sea = np.array([result.condition.is_seagoing for result in results])
    max_kg = np.full(len(results), np.nan)
    if at_sea.any():
        waterlines = joined(
            [result.floating.waterlines for result, sailing in zip(results, at_sea) if sailing]
        )
        max_kg[at_sea] = kg_limits_at(waterlines, "")["max_kg"]

    def masses(group: Group) -> list[float]:
        return [sum(item.mass for item in result.items if item.group == group) for result in results]

    return Table(
        "conditions",
        (
            numbers("number", np.arange(len(results)) + 1),
            words("condition", [result.name for result in results]),
            numbers("displacement", [result.total_weight.mass for result in results]),
            numbers(
                "deadweight",
                [result.total_weight.mass - ship.particulars.lightship.mass for result in results],
            ),
            numbers("cargo", masses(Group.CARGO)),
            numbers("ballast", masses(Group.BALLAST)),
            numbers("draft_aft", [result.floating.draft_aft for result in results]),
            numbers("draft_fore", [result.floating.draft_fore for result in results]),
            numbers("trim", [result.floating.trim for result in results]),
            numbers("gm_solid", [result.km - result.total_weight.vcg for result in results]),
            numbers("gm_fluid", [result.gm for result in results], name_in_csv="gm"),
            numbers("kg_fluid", [result.kg_fluid for result in results]),
            numbers("max_kg", max_kg, "down"),
            numbers(
                "grain_moment", [result.grain.moment if result.grain else np.nan for result in results], "up"
            ),
            numbers(
                "allowable_moment",
                [result.grain.allowable_moment if result.grain else np.nan for result in results],
                "down",
            ),
            words("verdict", [result.verdict for result in results], "verdict"),
        ),
        axes=("number", "condition"),
        warnings=tuple(
            Text("warning.condition_fails", name=result.name)
            for result in results
            if result.verdict == Verdict.FAIL
        ),
    )
