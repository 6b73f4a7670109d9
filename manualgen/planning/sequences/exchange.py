"""Plans an exchange of ballast at sea by the sequential method: tanks are emptied and filled again in turn."""

from collections.abc import Sequence

from manualgen.base.errors import OutsideTables
from manualgen.planning.sequences.steps import State, state_of
from manualgen.planning.sequences.worked_steps import Job, assessed_state, with_own_checks
from manualgen.planning.stowage.problem import ballast_groups
from manualgen.ship.ship import Ship


def _emptied(state: State, names: Sequence[str]) -> State:
    return State(state.cargo, {**state.tanks, **dict.fromkeys(names, 0.0)})


def _can_be_empty(ship: Ship, job: Job, names: Sequence[str]) -> bool:
    """Whether she keeps her intact limits, and stays within her tables, with these tanks empty."""
    try:
        result = assessed_state(ship, job, _emptied(state_of(job.start), names), names, 0)
    except OutsideTables:
        return False
    return not (result.is_beyond_tables or with_own_checks(ship, job.given, result).judgement.failed)


def exchange_states(ship: Ship, job: Job) -> list[State]:
    """The state after each step. A flooded hold is not exchanged this way.

    A pair of tanks is emptied alone if the ship then keeps its limits. Otherwise it is emptied together with another
    pair that makes it keep them. If there is no such pair, it is emptied alone, and that step shows what fails.
    """
    start = state_of(job.start)
    groups = [
        names for names in ballast_groups(ship, holds=False).values() if any(map(start.tanks.get, names))
    ]
    alone = [names for names in groups if _can_be_empty(ship, job, names)]
    # Pairs that cannot be emptied alone get a partner first, and if possible another such pair.
    waiting = [*(names for names in groups if names not in alone), *alone]
    turns = []
    while waiting:
        turn = waiting.pop(0)
        if turn not in alone:
            partners = [*waiting, *(names for names in groups if names != turn and names not in waiting)]
            partner = next((names for names in partners if _can_be_empty(ship, job, turn + names)), [])
            waiting = [names for names in waiting if names != partner]
            turn = turn + partner
        turns.append(turn)
    return [state for turn in turns for state in (_emptied(start, turn), start)]
