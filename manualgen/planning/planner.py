"""Plans pours and ballast moves from one condition to another, by a beam search on the quick model.

The model only proposes: each step of the plan is then worked out as an ordinary condition.
"""

from typing import NamedTuple

import numpy as np

from manualgen.base.numeric import Array, Indices, floats
from manualgen.planning.quick_model import LIMITS, QuickModel
from manualgen.planning.steps import State

# How many of the cheapest partial plans are followed further, and how many next steps of one size each may add.
_BEAM_WIDTH = 24
_MOST_BRANCHES = 6
# With no more parts to a hold than this, a step avoids leaving a tank slack.
_FEW_PARTS = 4


class _PartialPlan(NamedTuple):
    cost: float
    # The index of the hold of the last pour; -1 before the first.
    last_hold: int
    # The quick model's state at the start, and after each step.
    path: tuple[Array, ...]


def _pumping_orders(order: Indices) -> Indices:
    """A row for each group of tanks: that group first, and then the others in the order given."""
    count = len(order)
    orders = [[first, *order[order != first]] for first in order]
    return np.array(orders, dtype=np.intp).reshape(count, count)


def _pumped(remaining: Array, quota: float, least: float, parts: int) -> Array:
    """The tonnes pumped in each group when a quota is met from one group after another, along each row.

    `remaining` is what each group has still to pump, and `least` is what this step must pump in all, in t.
    """
    pumped = np.clip(quota - (np.cumsum(remaining, axis=1) - remaining), 0, remaining)
    if parts > _FEW_PARTS:
        return pumped
    # A tank is not begun for what is left of the quota, where the pumps can spare the time.
    finished_only = np.where(pumped < remaining - 1e-6, 0, pumped)
    return np.where(finished_only.sum(axis=1, keepdims=True) >= least - 1e-6, finished_only, pumped)


def _next_states(model: QuickModel, done: Array, last_hold: int, parts: int) -> tuple[Array, Array]:
    """The states that one more pour can lead to, and the index of the hold that is worked for each."""
    hold_count = len(model.cargo_changes)
    cargo = np.abs(model.mass[:hold_count])
    ballast = np.abs(model.mass[hold_count:-1])
    cargo_left = cargo @ (1 - done[:hold_count])
    ballast_left = ballast * (1 - done[hold_count:-1])
    # In tonnes of ballast to a tonne of cargo. If the pumps cannot keep up at all, the loader waits for them.
    rate = max(model.bounds.pumped_per_tonne, ballast.sum() / cargo.sum())
    centres = floats([space[0][0].lcg for space in model.spaces[:-1]])
    states, worked_holds = [], []
    for hold in range(hold_count):
        others_finished = (1 - done[:hold_count]).sum() - (1 - done[hold]) < 1e-9
        if hold == last_hold and hold_count > 1 and not others_finished:
            continue
        # Tanks already begun come first, then the nearest.
        order = np.lexsort([np.abs(centres[hold_count:] - centres[hold]), done[hold_count:-1] == 0])
        orders = _pumping_orders(order[ballast_left[order] > 1e-6])
        for size in range(1, round((1 - done[hold]) * parts) + 1):
            pour = cargo[hold] * size / parts
            # The ballast to go with this pour, in t: as little as lets the pumps finish with the cargo, an
            # amount in step with the cargo, or as much as they can move in the time.
            least = max(ballast_left.sum() - rate * (cargo_left - pour), 0)
            in_step = ballast_left.sum() * pour / cargo_left
            quotas = {round(min(max(wanted, least), rate * pour), 6) for wanted in (0, in_step, np.inf)}
            for quota in quotas:
                if quota and len(orders):
                    new = np.tile(done, (len(orders), 1))
                    pumped = _pumped(ballast_left[orders], quota, least, parts)
                    columns = hold_count + orders
                    np.put_along_axis(new, columns, done[columns] + pumped / ballast[orders], axis=1)
                else:
                    new = np.tile(done, (1, 1))
                new[:, hold] += size / parts
                # The other tanks change in step with the cargo.
                new[:, -1] = 1 - (cargo_left - pour) / cargo.sum()
                states.append(np.where(new > 1 - 1e-6, 1.0, new))
                worked_holds += [hold] * len(new)
    if not states:
        return np.empty((0, len(done))), np.array([])
    return np.concatenate(states), np.array(worked_holds)


def _cheapest(plans: list[_PartialPlan]) -> list[_PartialPlan]:
    """The plans to follow further. Of those with the same last hold and much the same state, one is kept."""
    distinct = {}
    # Dearest first, so that a cheaper plan replaces a dearer one.
    for each in sorted(plans, key=lambda each: -each.cost):
        distinct[each.last_hold, *each.path[-1].round(2)] = each
    return sorted(distinct.values(), key=lambda each: each.cost)[:_BEAM_WIDTH]


def _costs(model: QuickModel, so_far: _PartialPlan, states: Array, worst_usage: Array) -> Array:
    """The cost of the plan with each state as its next step.

    A step costs 1, and more for coming near a limit, for each group of tanks pumped or left slack, and for
    ballast that is still to be discharged.
    """
    ballast = slice(len(model.cargo_changes), -1)
    pumped = (states != so_far.path[-1])[:, ballast].sum(axis=1)
    slack = (states[:, ballast] % 1 > 0).sum(axis=1)
    # Ballast is best out before the last pours, which trim her.
    aboard = (1 - states[:, ballast]) @ np.maximum(-model.mass[ballast], 0) / model.start.total_weight.mass
    return so_far.cost + 1 + 3 * worst_usage**4 + 0.05 * pumped + 0.15 * slack + aboard


def plan(model: QuickModel, parts: int, most_usage: float) -> list[State] | str:
    """The state after each step of the cheapest plan found; or the name of the limit that blocks the way.

    Each hold's cargo is divided into `parts` equal parts, and a pour is one or more of them. No step but the
    last may use more than the share `most_usage` of any limit.
    """
    hold_count = len(model.cargo_changes)
    # By the number of parts poured so far.
    plans = {0: [_PartialPlan(0.0, -1, (np.zeros(len(model.spaces)),))]}
    blocking = LIMITS[0]
    for poured in range(hold_count * parts):
        for so_far in _cheapest(plans.pop(poured, [])):
            done = so_far.path[-1]
            states, worked_holds = _next_states(model, done, so_far.last_hold, parts)
            dry = ~model.mixes_cargo_and_ballast(done, states)
            if not dry.any():
                if len(states):
                    blocking = "ballast_in_hold"
                continue
            states, worked_holds = states[dry], worked_holds[dry]
            usage = model.usage(states)
            # The end condition is given, and is judged by its own limits.
            is_end = states[:, :hold_count].min(axis=1) == 1
            worst_usage = np.where(is_end, 0, usage.max(axis=1))
            if (worst_usage > most_usage).all():
                blocking = LIMITS[int(usage[worst_usage.argmin()].argmax())]
            costs = _costs(model, so_far, states, worst_usage)
            poured_after = (states[:, :hold_count].sum(axis=1) * parts).round().astype(int)
            for count in np.unique(poured_after):
                allowed = np.flatnonzero((poured_after == count) & (worst_usage <= most_usage))
                best = allowed[np.argsort(costs[allowed], kind="stable")[:_MOST_BRANCHES]]
                plans.setdefault(int(count), []).extend(
                    _PartialPlan(costs[i], worked_holds[i], (*so_far.path, states[i])) for i in best
                )
    finished = plans.get(hold_count * parts)
    if not finished:
        return blocking
    cheapest = min(finished, key=lambda each: each.cost)
    return [model.state(done) for done in cheapest.path[1:]]
