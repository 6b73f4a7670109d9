"""The steps of the loading, unloading and ballast exchange sequences."""

import math
from collections.abc import Sequence
from itertools import accumulate

from manualgen.base.errors import MissingInput
from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.loading.assessment import Assessment
from manualgen.loading.verdict import Verdict
from manualgen.planning.sequences import WorkedSequence, WorkedStep, sequence_names, worked_sequence
from manualgen.ship.groups import Group
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.spaces.tank_capacity import tank_capacities
from manualgen.tables.axes import Axes
from manualgen.tables.glossary import numbers, words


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
    return "; ".join(f"{name}\xa0→\xa0{percent}\xa0%" for name, percent in moves.items())


def sequence_warnings(sequence: WorkedSequence) -> list[Text]:
    """Why no plan was found; or else the sequence's own warnings, and one for each step that fails."""
    if sequence.obstacle:
        return [Text("warning.no_plan", name=sequence.name, limit=sequence.obstacle)]
    warnings = list(sequence.warnings)
    for number, step in enumerate(sequence.steps):
        if step.result.verdict == Verdict.FAIL:
            failed = tuple(check.label for check in step.result.checks if not check.passed)
            warnings.append(Text("warning.step_fails", name=sequence.name, number=number, names=failed))
    return warnings


def _verdict(result: Assessment) -> Verdict:
    """A step's verdict. Without limits for the hull girder, a step that does not fail has none."""
    if result.verdict == Verdict.FAIL or (result.girder and result.girder.limits):
        return result.verdict
    return Verdict.NONE


def _greatest_hold_percent(result: Assessment) -> float:
    """The greatest mass in any hold or pair, in % of what is permitted there; NaN if no hold is checked."""
    return max((100 * load.mass / max(load.most, 1) for load in result.holds), default=math.nan)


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
            numbers("cargo", [step.cargo for step in steps]),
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
            numbers("ballast", [sum(step.ballast.values()) for step in steps]),
            numbers("hours", elapsed_hours),
            numbers("trim", [result.floating.trim for result in results]),
            numbers("initial_gm", [result.gm for result in results], name_in_csv="gm"),
            numbers("hold_percent", [_greatest_hold_percent(result) for result in results], "up"),
            words("verdict", [_verdict(result) for result in results], "verdict"),
        ),
        axes=("sequence", "step"),
        warnings=tuple(warning for sequence in sequences for warning in sequence_warnings(sequence)),
        bold_rows=frozenset(row for row, result in enumerate(results) if result.verdict == Verdict.FAIL),
    )


@once_per_ship
def sequences(ship: Ship, axes: Axes) -> Table:
    """The `steps_table` of all the ship's sequences. Raises MissingInput if there are none."""
    if not sequence_names(ship):
        raise MissingInput(f"{ship.folder / 'sequences'}: there are no sequences.")
    return steps_table(ship, [worked_sequence(ship, name) for name in sequence_names(ship)])
