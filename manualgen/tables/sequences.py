"""The steps of the loading, unloading and ballast exchange sequences."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from manualgen.base.errors import MissingInput
from manualgen.content.table import Column, Table
from manualgen.content.text import Text
from manualgen.content.translated import Translated, joined_names, translated
from manualgen.loading.results import Assessment
from manualgen.planning.sequences import WorkedSequence, WorkedStep, sequence_names, worked_sequence
from manualgen.ship.groups import Group
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.spaces.tank_capacity import tank_capacities
from manualgen.tables.axes import Axes
from manualgen.tables.glossary import numbers, words
from manualgen.tables.verdicts import adverse_rows, by_cause, not_covered_warnings, verdict_columns

_SEMICOLON = Translated({"en": "; ", "zh": "；"})


def _ballast_moves(ship: Ship, step: WorkedStep) -> str:
    """The tanks pumped in a step, each with how full it is afterwards in %.

    A port and a starboard tank that end equally full are named once, as a pair.
    """
    tanks = tank_capacities(ship)
    percent_after = {item.name: item.percent for item in step.result.items if item.group == Group.BALLAST}
    moves = {}
    for name in step.ballast:
        tank = tanks[name].tank
        percent = round(percent_after.get(name, 0))
        alike = all(
            side in step.ballast and round(percent_after.get(side, 0)) == percent for side in tank.sides
        )
        moves[tank.name if alike else name] = percent
    # No-break spaces keep each move on one line.
    return joined_names(
        _SEMICOLON, (joined_names("\xa0→\xa0", [name, f"{percent}\xa0%"]) for name, percent in moves.items())
    )


def _called(sequence: WorkedSequence) -> str:
    """The name of its file, which is English; so in Chinese its title, where that is translated."""
    title = sequence.given.title
    if isinstance(title, Translated):
        return translated({**title.versions, "en": sequence.name})
    return sequence.name


def sequence_warnings(sequence: WorkedSequence) -> list[Text]:
    """Why no plan was found; or else its own warnings, which steps do not pass, and what is not covered."""
    if sequence.obstacle:
        return [Text("warning.no_plan", name=_called(sequence), limit=sequence.obstacle)]
    warnings = list(sequence.warnings)
    judgements = [step.result.judgement for step in sequence.steps]
    for number, each in enumerate(judgements):
        if each.failed:
            failed = tuple(check.label for check in each.failed)
            warnings.append(Text("warning.step_fails", name=_called(sequence), number=number, names=failed))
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


def _moved(name: str, masses: Sequence[float]) -> Column:
    """A column of the cargo or ballast moved in each step, in t, headed so as not to be read as that on board."""
    return replace(numbers(name, masses), heading=Text(f"sequence.{name}_moved"))


def steps_table(ship: Ship, sequences: Sequence[WorkedSequence]) -> Table:
    """One row for each step: cargo and ballast moved (t), drafts and GM (m), loads (%), hours and verdict.

    Step 0 is the condition at the start, and the hours are counted from it.
    """
    steps = [step for sequence in sequences for step in sequence.steps]
    results = [step.result for step in steps]
    elapsed_hours: list[float] = []
    for sequence in sequences:
        elapsed_hours += accumulate(step.hours for step in sequence.steps)
    return Table(
        "sequences",
        (
            words("sequence", [sequence.name for sequence in sequences for _ in sequence.steps]),
            numbers("step", [number for sequence in sequences for number in range(len(sequence.steps))]),
            words("hold", [step.hold for step in steps]),
            _moved("cargo", [step.cargo for step in steps]),
            numbers("draft_aft", [result.floating.draft_aft for result in results]),
            numbers("draft_fore", [result.floating.draft_fore for result in results]),
            *(
                numbers(
                    f"{load}_percent",
                    [result.girder.greatest(load) if result.girder else math.nan for result in results],
                    "up",
                )
                for load in ("shear", "bending")
            ),
            words("ballast_moves", [_ballast_moves(ship, step) for step in steps]),
            _moved("ballast", [sum(step.ballast.values()) for step in steps]),
            numbers("hours", elapsed_hours),
            numbers("trim", [result.floating.trim for result in results]),
            numbers("initial_gm", [result.gm for result in results], name_in_csv="gm"),
            numbers("hold_percent", [_greatest_hold_percent(result) for result in results], "up"),
            *verdict_columns([result.judgement for result in results]),
        ),
        axes=("sequence", "step"),
        warnings=tuple(
            dict.fromkeys(warning for sequence in sequences for warning in sequence_warnings(sequence))
        ),
        bold_rows=adverse_rows([result.judgement for result in results]),
    )


@once_per_ship
def sequences(ship: Ship, axes: Axes) -> Table:
    """The `steps_table` of all the ship's sequences. Raises MissingInput if there are none."""
    if not sequence_names(ship):
        raise MissingInput(f"{ship.folder / 'sequences'}: there are no sequences.")
    return steps_table(ship, [worked_sequence(ship, name) for name in sequence_names(ship)])
