"""Plans pours and ballast moves from one condition to another, by a beam search on the quick model.

The model only proposes: each step of the plan is then worked out as an ordinary condition.
"""

import numpy as np

from manualgen.base.numeric import Array, floats
from manualgen.planning.quick_model import LIMITS, Model
from manualgen.planning.steps import State

_BEAM = 24
_FEW_PARTS = 4


def _moves(model: Model, done: Array, last_hold: int, parts: int) -> tuple[Array, Array]:
    """The states that one more pour can lead to, and the hold of each."""
    holds = len(model.cargo)
    cargo, ballast = np.abs(model.mass[:holds]), np.abs(model.mass[holds:-1])
    cargo_left, left = cargo @ (1 - done[:holds]), ballast * (1 - done[holds:-1])
    # If the pumps cannot keep up at all, the loader waits for them.
    rate = max(model.bounds.pumped_per_tonne, ballast.sum() / cargo.sum())
    centres = floats([space[0][0].lcg for space in model.spaces[:-1]])
    states, poured = [], []
    for hold in (
        hold
        for hold in range(holds)
        if hold != last_hold or holds == 1 or (1 - done[:holds]).sum() - (1 - done[hold]) < 1e-9
    ):
        # Tanks already begun come first, then the nearest.
        order = np.lexsort([np.abs(centres[holds:] - centres[hold]), done[holds:-1] == 0])
        order = order[left[order] > 1e-6]
        orders = np.array([[first, *order[order != first]] for first in order], dtype=np.intp).reshape(
            len(order), len(order)
        )
        for size in range(1, round((1 - done[hold]) * parts) + 1):
            pour = cargo[hold] * size / parts
            must = max(left.sum() - rate * (cargo_left - pour), 0)
            for quota in {
                round(min(max(each, must), rate * pour), 6)
                for each in (0, left.sum() * pour / cargo_left, np.inf)
            }:
                new = np.tile(done, (max(len(orders), 1) if quota else 1, 1))
                if quota and len(orders):
                    taken = np.clip(quota - (np.cumsum(left[orders], axis=1) - left[orders]), 0, left[orders])
                    # A tank is not begun for what is left of the quota, where the pumps can spare the time.
                    whole = np.where(taken < left[orders] - 1e-6, 0, taken)
                    if parts <= _FEW_PARTS:
                        taken = np.where(whole.sum(axis=1, keepdims=True) >= must - 1e-6, whole, taken)
                    np.put_along_axis(
                        new, holds + orders, done[holds + orders] + taken / ballast[orders], axis=1
                    )
                new[:, hold] += size / parts
                new[:, -1] = 1 - (cargo_left - pour) / cargo.sum()
                states.append(np.where(new > 1 - 1e-6, 1.0, new))
                poured += [hold] * len(new)
    return np.concatenate(states or [np.empty((0, len(done)))]), np.array(poured)


def plan(model: Model, parts: int, most_usage: float) -> list[State] | str:
    """The states after each step, with each hold's cargo in at most so many parts; or the limit that blocks the way."""
    holds = len(model.cargo)
    # By the number of parts poured: the cost, the last hold and the path of each way there.
    reached: dict[int, list[tuple[float, int, tuple[Array, ...]]]] = {
        0: [(0.0, -1, (np.zeros(len(model.spaces)),))]
    }
    blocking = ""
    for level in range(holds * parts):
        ways = {
            (last, *path[-1].round(2)): (cost, last, path)
            for cost, last, path in sorted(reached.pop(level, []), key=lambda way: -way[0])
        }
        for cost, last, path in sorted(ways.values(), key=lambda way: way[0])[:_BEAM]:
            states, poured = _moves(model, path[-1], last, parts)
            dry = ~model.mixes(path[-1], states)
            if not dry.any():
                blocking = "ballast_in_hold" if len(states) else blocking
                continue
            states, poured = states[dry], poured[dry]
            usage = model.usage(states)
            # The end condition is given, and is judged by its own limits.
            worst = np.where(states[:, :holds].min(axis=1) == 1, 0, usage.max(axis=1))
            if (worst > most_usage).all():
                blocking = LIMITS[int(usage[worst.argmin()].argmax())]
            moved, slack = (
                (states != path[-1])[:, holds:-1].sum(axis=1),
                (states[:, holds:-1] % 1 > 0).sum(axis=1),
            )
            # Ballast is best out before the last pours, which trim her.
            aboard = (
                (1 - states[:, holds:-1])
                @ np.maximum(-model.mass[holds:-1], 0)
                / model.start.total_weight.mass
            )
            costs = cost + 1 + 3 * worst**4 + 0.05 * moved + 0.15 * slack + aboard
            levels = (states[:, :holds].sum(axis=1) * parts).round().astype(int)
            for each in np.unique(levels):
                allowed = np.flatnonzero((levels == each) & (worst <= most_usage))
                best = allowed[np.argsort(costs[allowed], kind="stable")[:6]]
                reached.setdefault(int(each), []).extend(
                    (costs[i], poured[i], (*path, states[i])) for i in best
                )
    finished = reached.get(holds * parts)
    return (
        [model.state(done) for done in min(finished, key=lambda way: way[0])[2][1:]]
        if finished
        else blocking or LIMITS[0]
    )
