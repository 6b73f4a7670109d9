"""The tables of a loading condition, and the summary of several."""

import math
from collections.abc import Sequence

import numpy as np

from manualgen.base.errors import MissingInput
from manualgen.base.numeric import floats, rounded
from manualgen.content.table import Table
from manualgen.content.text import Label, Text
from manualgen.loading.checks import Check
from manualgen.loading.deadweight import Item, lightship, total
from manualgen.loading.deck_cargo import deck_cargo
from manualgen.loading.hold_loads import HoldLoad
from manualgen.loading.kg_limit import KgLimit, kg_limits
from manualgen.loading.results import Assessment
from manualgen.loading.verdict import Verdict, verdict_of_checks
from manualgen.planning.standard.conditions import all_assessed
from manualgen.rules import grain
from manualgen.ship.groups import Group
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.tables.axes import Axes
from manualgen.tables.glossary import numbers, records, words
from manualgen.tables.verdicts import by_cause, not_covered_warnings, verdict_columns

_DECIMALS_BY_UNIT = {"m": 3, "m rad": 4, "°": 1, "%": 1, "t/m²": 2, "t/m³": 3}
_DECK_CARGO = "deck_cargo"
DEADWEIGHT_COLUMNS = "item percent item_mass vcg vertical_moment lcg longitudinal_moment tcg fsm grain_moment"


def _grouped(ship: Ship, result: Assessment) -> dict[str, list[Item]]:
    """The items by their group, in order. Deck cargo is entered as weights, and is listed last, on its own."""
    on_deck = {(each.name, each.mass, each.lcg, each.vcg) for each in deck_cargo(ship, result.condition)}
    groups: dict[str, list[Item]] = {}
    deck = []
    for item in result.items:
        if item.group == Group.WEIGHTS and (item.name, item.mass, item.lcg, item.vcg) in on_deck:
            deck.append(item)
        else:
            groups.setdefault(item.group, []).append(item)
    return groups | {_DECK_CARGO: deck} if deck else groups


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

    groups = _grouped(ship, result)
    for group, members in groups.items():
        for item in members:
            add(Text("condition.cargo_in", name=item.name) if item.group == Group.CARGO else item.name, item)
        if len(members) > 1 and len(groups) > 1:
            add(Text(f"group.{group}"), total(members), is_sum=True)
    add(Text("condition.deadweight"), total(result.items), is_sum=True)
    add(Text("group.lightship"), lightship(ship))
    add(Text("condition.displacement"), result.total_weight, is_sum=True)
    table = records("deadweight", DEADWEIGHT_COLUMNS, rows, bold)
    return table if result.has_grain else table.without("grain_moment")


def grain_table(result: Assessment) -> Table:
    """Each hold with grain: level (m), volume (m3), volumetric moment (m4) and heeling moment (t m)."""
    rows = [
        (
            item.name,
            Text(f"filling.{item.filling}"),
            item.level,
            item.volume,
            item.shift.stowage_factor,
            math.nan
            if item.shift.lacks_cover_void
            else float(rounded(item.shift.volumetric_moment, 1, "up")[0]),
            item.shift.factor,
            item.grain_moment,
        )
        for item in result.items
        if item.shift
    ]
    return records(
        "grain", "hold filling level volume stowage_factor heeling_moment factor grain_moment", rows
    )


def _printed_values(check: Check) -> tuple[float, float, int]:
    """The required and the attained value as printed, and their decimals.

    The limit is rounded to its safe side, and the attained value as it is everywhere else. Where the two would
    then contradict the verdict, both are given further digits until they do not.
    """
    criterion = check.criterion
    usual = _DECIMALS_BY_UNIT.get(criterion.unit, 0)
    for decimals in range(usual, usual + 5):
        required = float(rounded(check.required, decimals, "down" if criterion.at_most else "up")[0])
        attained = float(rounded(check.attained, decimals, criterion.rounding)[0])
        if criterion.applied(required, attained).passed[0] == check.passed:
            return required, attained, decimals
    # They differ only by noise.
    required = float(rounded(check.required, usual)[0])
    unsafe_step = 10.0**-usual if criterion.at_most else -(10.0**-usual)
    return required, required if check.passed else required + unsafe_step, usual


def criteria_table(checks: Sequence[Check]) -> Table:
    """Each check's clause, required and attained values in its own unit, and verdict. Failures are in bold."""
    rows = []
    row_decimals = []
    for check in checks:
        criterion = check.criterion
        required, attained, decimals = _printed_values(check)
        sense = "≤" if criterion.at_most else "≥"
        verdict = verdict_of_checks([check]).label
        rows.append((check.label, criterion.reference, sense, required, attained, criterion.unit, verdict))
        row_decimals.append(decimals)
    failed = [number for number, check in enumerate(checks) if not check.passed]
    table = records("criteria", "criterion clause sense required attained unit verdict", rows, failed)
    return table.with_decimals(["required", "attained"], row_decimals)


def hold_load_table(loads: Sequence[HoldLoad]) -> Table:
    """The mass in each hold or pair of holds, beside the least and the most permitted at its draft, in t."""
    columns = (
        words("holds", [load.name for load in loads]),
        numbers("draft", [load.draft for load in loads]),
        numbers("least_mass", [load.least for load in loads], "up"),
        numbers("mass", [_mass_as_judged(load) for load in loads]),
        numbers("most_mass", [load.most for load in loads], "down"),
        words("verdict", [load.verdict.label for load in loads]),
    )
    adverse = frozenset(row for row, load in enumerate(loads) if load.verdict.is_adverse)
    return Table("hold-loads", columns, bold_rows=adverse)


def _mass_as_judged(load: HoldLoad) -> float:
    """A mass that is beyond a limit by part of a tonne is rounded away from it, so that the two never print alike."""
    for check in load.checks:
        if not check.passed:
            return float(rounded(load.mass, 0, "up" if check.criterion.at_most else "down")[0])
    return load.mass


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
def kg_limits_by_name(ship: Ship) -> dict[str, KgLimit]:
    """The KG limit of each condition that the manuals show, in their order."""
    results = all_assessed(ship)
    return {result.name: limit for result, limit in zip(results, kg_limits(ship, results))}


@once_per_ship
def summary(ship: Ship, axes: Axes) -> Table:
    """One row for each loading condition: masses (t), drafts, GM and KG (m), grain moments (t m) and verdict."""
    results = all_assessed(ship)
    if not results:
        raise MissingInput(f"{ship.folder / 'conditions'}: there are no loading conditions.")
    judgements = [result.judgement for result in results]
    limits = list(kg_limits_by_name(ship).values())
    grouped = [_grouped(ship, result) for result in results]

    def masses(*groups: str) -> list[float]:
        return [sum(item.mass for group in groups for item in each.get(group, ())) for each in grouped]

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
            numbers("cargo", masses(Group.CARGO, _DECK_CARGO)),
            numbers("ballast", masses(Group.BALLAST)),
            numbers("draft_aft", [result.floating.draft_aft for result in results]),
            numbers("draft_fore", [result.floating.draft_fore for result in results]),
            numbers("trim", [result.floating.trim for result in results]),
            numbers("gm_solid", [result.km - result.total_weight.vcg for result in results]),
            numbers("gm_fluid", [result.gm for result in results], name_in_csv="gm"),
            numbers("kg_fluid", [result.kg_fluid for result in results]),
            numbers("max_kg", [each.max_kg for each in limits], "down"),
            numbers("grain_moment", [_grain_moment(result) for result in results]),
            numbers(
                "allowable_moment",
                [each.grain.allowable_moment if each.grain else np.nan for each in results],
            ),
            *verdict_columns(judgements),
            numbers("draft", [result.floating.draft for result in results]),
            words("governed_by", [each.governed_by for each in limits], "governs"),
        ),
        axes=("number", "condition"),
        warnings=(
            *verdict_warnings(results, [result.name for result in results]),
            *by_cause("warning.in_conditions", ((result.name, _warnings_only(result)) for result in results)),
        ),
    )


def _grain_moment(result: Assessment) -> float:
    return result.total_weight.grain_moment if result.has_grain else math.nan


def _warnings_only(result: Assessment) -> list[Text]:
    """A condition's warnings, without its notes and without those that `verdict_warnings` gives already."""
    said = ("warning.no_windage", "warning.no_strength_limits", "warning.for_strength")
    return [each for each in result.warnings if not each.key.startswith("note") and each.key not in said]


def not_for_sea(results: Sequence[Assessment], names: Sequence[Label]) -> tuple[Text, ...]:
    """Which of these conditions have a verdict that is for harbour or for strength only."""
    cautions = (
        (name, each.purpose.cautions) for name, each in zip(names, results) if each.condition.has_verdict
    )
    return by_cause("warning.not_for_sea", cautions)


def verdict_warnings(results: Sequence[Assessment], names: Sequence[Label]) -> tuple[Text, ...]:
    """Which conditions fail, which are incomplete and why, which are not for sea, and what no verdict covers."""
    named = list(zip(names, results))
    incomplete = (
        (name, each.judgement.reasons) for name, each in named if each.verdict == Verdict.INCOMPLETE
    )
    return (
        *(Text("warning.condition_fails", name=name) for name, each in named if each.verdict == Verdict.FAIL),
        *by_cause("warning.conditions_incomplete", incomplete),
        *not_for_sea(results, names),
        *not_covered_warnings([each.judgement for each in results]),
    )
