"""The steps of the loading, unloading and ballast exchange sequences."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate

from manualgen.base.errors import MissingInput
from manualgen.content.table import Column, Table
from manualgen.content.text import Text
from manualgen.content.translated import Translated, joined_names, translated
from manualgen.loading.results import Assessment
from manualgen.planning.sequences.berth import air_draft
from manualgen.planning.sequences.catalogue import sequence_names, worked_sequence
from manualgen.planning.sequences.steps import HALF_WAY, Progress
from manualgen.planning.sequences.worked_steps import WorkedSequence, WorkedStep
from manualgen.ship.groups import Group
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.spaces.tank_capacity import tank_capacities
from manualgen.tables.axes import Axes
from manualgen.tables.glossary import numbers, words
from manualgen.tables.verdicts import adverse_rows, by_cause, not_covered_warnings, verdict_columns

_SEMICOLON = Translated({"en": "; ", "zh": "；"})


def by_pairs(ship: Ship, percents: Mapping[str, int]) -> dict[str, int]:
    """Fillings by the tank, where a port and a starboard tank that are equally full are named once, as a pair."""
    named = {}
    for name, percent in percents.items():
        tank = tank_capacities(ship)[name].tank
        alike = all(percents.get(side) == percent for side in tank.sides)
        named[tank.name if alike else name] = percent
    return named


def ballast_moves(ship: Ship, step: WorkedStep) -> str:
    """The ballast tanks pumped in a step, each with how full it is afterwards in %."""
    percent_after = {item.name: item.percent for item in step.result.items if item.group == Group.BALLAST}
    moves = by_pairs(ship, {name: round(percent_after.get(name, 0)) for name in step.ballast})
    # No-break spaces keep each move on one line.
    return joined_names(
        _SEMICOLON, (joined_names("\xa0→\xa0", [name, f"{percent}\xa0%"]) for name, percent in moves.items())
    )


def _called(sequence: WorkedSequence) -> str:
    """What warnings call a sequence: the name of its file; or, in another language, its title if that is translated."""
    title = sequence.given.title
    if isinstance(title, Translated):
        return translated({**title.versions, "en": sequence.name})
    return sequence.name


def _where(progress: Progress) -> Text:
    if not any(progress):
        return Text("sequence.at_beginning")
    if progress == HALF_WAY:
        return Text("sequence.half_way")
    return Text("sequence.part_way", cargo=100 * progress.cargo, pumps=100 * progress.pumps)


def _failures(name: str, number: int, step: WorkedStep) -> Iterator[Text]:
    """What fails at a step's end; and what else fails on the way, each where it fails worst."""
    at_end = step.result.judgement.failed
    if at_end:
        yield Text("warning.step_fails", name=name, number=number, names=tuple(each.label for each in at_end))
    on_the_way = [(check, moment.progress) for moment in step.during for check in moment.judgement.failed]
    worst = {check.label: at for check, at in sorted(on_the_way, key=lambda each: each[0].shortfall)}
    for check in at_end:
        worst.pop(check.label, None)
    for progress in sorted(set(worst.values())):
        labels = tuple(label for label, at in worst.items() if at == progress)
        yield Text(
            "warning.step_fails_during", name=name, number=number, where=_where(progress), names=labels
        )


def sequence_warnings(sequence: WorkedSequence) -> list[Text]:
    """Why no plan was found; or else its own warnings, which steps do not pass, and what is not covered."""
    if sequence.obstacle:
        return [Text("warning.no_plan", name=_called(sequence), limit=sequence.obstacle)]
    warnings = list(sequence.warnings)
    judgements = [step.judgement for step in sequence.steps]
    for number, step in enumerate(sequence.steps):
        warnings += _failures(_called(sequence), number, step)
    reasons = (
        (joined_names("@", [_called(sequence), str(number)]), each.reasons)
        for number, each in enumerate(judgements)
    )
    return [*warnings, *by_cause("warning.steps_incomplete", reasons), *not_covered_warnings(judgements)]


def _greatest_hold_percent(result: Assessment) -> float:
    """The greatest mass in any hold or pair, in % of what is permitted there; NaN if no hold is checked."""
    return max(
        (100 * load.mass / max(load.most, 1) for load in result.holds if load.most >= 0), default=math.nan
    )


def place_of_greatest(result: Assessment, load: str) -> float:
    """Where "shear" or "bending" is nearest to its limit, in m forward of the aft perpendicular; NaN with none."""
    loads = result.girder
    return float(loads.x[loads.percent[load].argmax()]) if loads and loads.limits else math.nan


def _moved(name: str, masses: Sequence[float]) -> Column:
    """A column of the cargo or ballast moved in each step, in t, headed so as not to be read as that on board."""
    return replace(numbers(name, masses), heading=Text(f"sequence.{name}_moved"))


def _percent_columns(results: Sequence[Assessment]) -> Iterator[Column]:
    """The greatest shear force and bending moment, in % of their limits."""
    for load in ("shear", "bending"):
        percents = [result.girder.greatest(load) if result.girder else math.nan for result in results]
        yield numbers(f"{load}_percent", percents, "up")


def _place_columns(ship: Ship, results: Sequence[Assessment]) -> Iterator[Column]:
    """Where each of the `_percent_columns` is found, in m as the ship's files measure x."""
    for load in ("shear", "bending"):
        column = numbers("x", [ship.x_as_written(place_of_greatest(result, load)) for result in results])
        yield replace(column, name=f"{load}_x", heading=Text(f"sequence.{load}_x"))


def _air_drafts(ship: Ship, sequence: WorkedSequence) -> list[float]:
    return [air_draft(ship, sequence.given, step.pours, step.result.floating) for step in sequence.steps]


def steps_table(ship: Ship, sequences: Sequence[WorkedSequence]) -> Table:
    """One row for each step: cargo and ballast moved (t), drafts and GM (m), loads (%), hours and verdict.

    Step 0 is the condition at the start, and the hours are counted from it. The figures are those at the end of a
    step, and the verdict is for all of it.
    """
    steps = [step for sequence in sequences for step in sequence.steps]
    results = [step.result for step in steps]
    judgements = [step.judgement for step in steps]
    hours = [elapsed for each in sequences for elapsed in accumulate(step.hours for step in each.steps)]
    columns = (
        words("sequence", [sequence.name for sequence in sequences for _ in sequence.steps]),
        numbers("step", [number for sequence in sequences for number in range(len(sequence.steps))]),
        words("hold", [step.hold for step in steps]),
        _moved("cargo", [step.cargo for step in steps]),
        numbers("draft_aft", [result.floating.draft_aft for result in results]),
        numbers("draft_fore", [result.floating.draft_fore for result in results]),
        *_percent_columns(results),
        words("ballast_moves", [ballast_moves(ship, step) for step in steps]),
        _moved("ballast", [sum(step.ballast.values()) for step in steps]),
        numbers("hours", hours),
        numbers("trim", [result.floating.trim for result in results]),
        numbers("initial_gm", [result.gm for result in results], name_in_csv="gm"),
        numbers("hold_percent", [_greatest_hold_percent(result) for result in results], "up"),
        *verdict_columns(judgements),
        numbers("draft", [result.floating.draft for result in results]),
        numbers("air_draft", [height for sequence in sequences for height in _air_drafts(ship, sequence)]),
        *_place_columns(ship, results),
    )
    warnings = dict.fromkeys(warning for sequence in sequences for warning in sequence_warnings(sequence))
    return Table(
        "sequences",
        columns,
        axes=("sequence", "step"),
        warnings=tuple(warnings),
        bold_rows=adverse_rows(judgements),
    )


@once_per_ship
def sequences(ship: Ship, axes: Axes) -> Table:
    """The `steps_table` of all the ship's sequences. Raises MissingInput if there are none."""
    if not sequence_names(ship):
        raise MissingInput(f"{ship.folder / 'sequences'}: there are no sequences.")
    return steps_table(ship, [worked_sequence(ship, name) for name in sequence_names(ship)])
