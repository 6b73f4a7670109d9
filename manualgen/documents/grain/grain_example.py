"""The grain manual's worked example, in words and tables."""

import math
from collections.abc import Sequence

from manualgen.base.numeric import decimals_for, digits, rounded
from manualgen.content.document import Block, Prose, Section
from manualgen.content.text import Text
from manualgen.documents.grain.grain_limits import moments_example
from manualgen.documents.kit.common import trim_words
from manualgen.loading.results import Assessment
from manualgen.loading.verdict import Verdict
from manualgen.ship.ship import Ship
from manualgen.tables.grain_by_hand import AllowableAtTrim, HandCalculation, HoldLine, Interpolation
from manualgen.tables.grain_example import GrainExample, grain_example
from manualgen.tables.grain_example_tables import holds_table, weights_table


def _sum_text(reading: Interpolation, key_decimals: int, decimals: int) -> str:
    """An interpolation written out with its numbers, which reads alike in every language."""
    at, key_1, key_2 = (
        digits(each, decimals_for(each, key_decimals)) for each in (reading.at, *reading.keys)
    )
    first, second, result = (digits(each, decimals) for each in (*reading.values, reading.result))
    return f"{first} + ({second} − {first}) × ({at} − {key_1}) / ({key_2} − {key_1}) = {result}"


def _slack_hold(line: HoldLine) -> list[Block]:
    volume, vcg, moment = line.readings
    text = Text(
        "grain_example.slack",
        hold=line.hold,
        filling=Text(f"filling.{line.filling}"),
        ullage=line.ullage,
        ullage_1=volume.keys[0],
        ullage_2=volume.keys[1],
        volume=_sum_text(volume, 3, 2),
        vcg=_sum_text(vcg, 3, 3),
        moment=_sum_text(moment, 3, 1),
    )
    return [Prose(text), Prose(line.remark)] if line.remark else [Prose(text)]


def _deduction(line: HoldLine) -> list[Block]:
    """What stowed bulkheads take from a hold's volume, if anything."""
    text = Text("grain_example.deducted", name=line.hold, taken=line.deducted, volume=line.volume)
    return [Prose(text)] if line.deducted else []


def _stability(ship: Ship, working: HandCalculation) -> list[Block]:
    """KG, KM and GM."""
    total = working.total
    kg = Text(
        "grain_example.kg",
        displacement=total.mass,
        moment=total.vertical_moment,
        kg=total.vcg,
        fsm=total.fsm,
        correction=working.free_surface_correction,
        kg_fluid=working.kg_fluid,
    )
    km = (
        Text("grain_example.km", trim=trim_words(ship, trim), km=_sum_text(reading, 0, 3))
        for trim, reading in working.km.items()
    )
    gm = Text(
        "grain_example.gm_of_two" if len(working.km) > 1 else "grain_example.gm",
        km=working.least_km,
        kg=working.kg_fluid,
        gm=working.least_km - working.kg_fluid,
    )
    return [Prose(each) for each in (kg, *km, gm)]


def _allowable(ship: Ship, found: AllowableAtTrim) -> Prose:
    text = Text(
        "grain_example.allowable",
        trim=trim_words(ship, found.trim),
        row_1=found.between.keys[0],
        row_2=found.between.keys[1],
        displacement=found.between.at,
        lighter=_sum_text(found.lighter, 3, 0),
        heavier=_sum_text(found.heavier, 3, 0),
        between=_sum_text(found.between, 0, 0),
    )
    return Prose(text)


def _conclusion(example: GrainExample) -> list[Block]:
    working = example.working
    blocks: list[Block] = []
    if len(working.allowable) > 1:
        blocks.append(Prose(Text("grain_example.lower_of_two", allowed=working.allowable_moment)))
    key = "grain_example.within" if working.is_within else "grain_example.beyond"
    blocks.append(Prose(Text(key, actual=working.total.grain_moment, allowed=working.allowable_moment)))
    if working.is_within and (failed := example.direct.judgement.failed):
        names = tuple(dict.fromkeys(check.label for check in failed))
        blocks.append(Prose(Text("grain_example.fails_otherwise", names=names), "warning"))
    return blocks


def _by_hand(ship: Ship, example: GrainExample, conditions: Sequence[Assessment]) -> list[Block]:
    working = example.working
    if source := example.source:
        others = Text("grain_example.from_condition", number=conditions.index(source) + 1, title=source.title)
    else:
        others = Text("grain_example.grain_alone")
    return [
        Prose(Text("grain_example.given", others=others, trim=trim_words(ship, working.trim))),
        Prose(Text("grain_example.rounding"), "note"),
        *(block for line in working.holds if line.readings for block in _slack_hold(line)),
        Prose(Text("grain_example.holds")),
        *(block for line in working.holds for block in _deduction(line)),
        holds_table(working.holds),
        Prose(Text("grain_example.weights")),
        weights_table(working),
        *_stability(ship, working),
        *(_allowable(ship, each) for each in working.allowable),
        *_conclusion(example),
    ]


def _by_direct_calculation(conditions: Sequence[Assessment]) -> list[Block]:
    """The steps for the first condition that passes, else for the first; nothing if none has its grain result."""
    worked = sorted(
        (each for each in conditions if each.grain and not math.isnan(each.grain.moment)),
        key=lambda each: each.verdict != Verdict.PASS,
    )
    if not worked:
        return []
    result = worked[0]
    assert result.grain
    total_weight = result.total_weight
    text = Text(
        "grain_manual.example",
        number=conditions.index(result) + 1,
        title=result.title,
        displacement=total_weight.mass,
        moment=total_weight.mass * total_weight.vcg,
        kg=total_weight.vcg,
        fsm=float(rounded(total_weight.fsm, 1, "up")[0]),
        kg_fluid=result.kg_fluid,
        trim=result.floating.trim,
        km=result.km,
        gm=result.gm,
        grain=float(rounded(total_weight.grain_moment, 0, "up")[0]),
        allowed=digits(rounded(result.grain.allowable_moment, 0, "down")[0], 0),
        verdict=result.judgement.label,
    )
    return [Prose(text, "steps")]


def worked_example(ship: Ship, conditions: Sequence[Assessment]) -> Section:
    """A loading with a slack hold, worked from the printed tables. `conditions` are those of the grain manual.

    Without tables of the holds that allow one, a condition is quoted, and the allowable moment is read for another.
    """
    if example := grain_example(ship, conditions):
        return Section(Text("heading.example"), tuple(_by_hand(ship, example, conditions)), new_page=True)
    reading = Prose(Text("grain_example.table_alone")), moments_example(ship)
    return Section(Text("heading.example"), (*_by_direct_calculation(conditions), *reading))
