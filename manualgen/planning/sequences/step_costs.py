"""The costs by which the search compares loading sequences. The unit is one more step in the sequence.

The costs are our own choice. They rank plans that keep the limits, and never decide whether a limit is kept.
"""

import numpy as np

from manualgen.base.numeric import Array, Indices, Mask, floats
from manualgen.planning.sequences.step_choices import Moves, Pours
from manualgen.planning.sequences.step_limits import StepLimits, Trial
from manualgen.planning.sequences.steps import is_loading
from manualgen.planning.sequences.worked_steps import Job
from manualgen.spaces.tank_capacity import tank_capacities

# For a step with no cargo, and for a pour in the hold of the last one, which is really one larger pour.
_IDLE_STEP = 2.0
_SAME_HOLD = 3.0
# For a first pour at the very end of the ship. It is best amidships (CCS 3.4.1(3), note (d)).
_FIRST_POUR_AT_END = 4.0
# For each group of tanks that is pumped, and that is left slack; and for a tank a ship's length from the pour.
_GROUP_PUMPED = 0.1
_GROUP_SLACK = 0.3
_FAR_FROM_POUR = 0.6
# For each group that is pumped the wrong way, and must be put back.
_DETOUR = 1.0
# For keeping the loader waiting on the pumps for as long as an average step takes.
_WAITING = 1.5
# For ballast that is discharged in the last main pour or after it, and so cannot be stripped before the draft check.
_NO_TIME_TO_STRIP = 6.0
# The last ballast should be out while this share of the cargo is still to be loaded, to leave time for stripping.
_CARGO_WHILE_STRIPPING = 0.12
# As a share of her length: the stern trim that drains a tank to its suction.
_STRIPPING_TRIM = 0.002
# For each 1 % of the length: by which the stern trim is less than _STRIPPING_TRIM while tanks drain; and of trim by
# the head at any time.
_NOT_DRAINING = 14.0
_BY_THE_HEAD = 2.0
# For each 1 % of the length by which the stern trim exceeds _USUAL_TRIM, which is a share of the length.
_FAR_BY_THE_STERN = 1.5
_USUAL_TRIM = 0.015
# For each 1 % of the summer draft: by which a draft is deeper than any at the start or the end; and by which the
# draft aft or forward is under 80 % of its lesser value at the start or the end.
_DEEPER = 1.5
_LIGHTER = 0.1
# For shear, bending or a hold at its very limit, and for each degree of list.
_AT_LIMIT = 2.0
_LIST = 2.0


class StepCosts:
    """The costs of the steps of one job."""

    def __init__(self, job: Job, limits: StepLimits, pours: Pours, moves: Moves) -> None:
        self._model = model = limits.model
        self._pours, self._moves = pours, moves
        ship = model.ship
        count = len(model.holds)
        self._length, self._summer_draft = ship.particulars.length_bp, ship.particulars.summer_draft
        self._is_loading = is_loading(job.start, job.end)
        self._loaders = min(job.given.loaders, count)
        assert job.given.loading_rate
        self._loading_rate = job.given.loading_rate
        densities = [tank_capacities(ship)[item.name].density for item in model.items[count:]]
        self._hours_per_tonne = moves.is_ballast / floats([*np.ones(count), *densities]) / job.pump_rate
        change = model.end - model.start
        self._cargo_hours = np.abs(change[:count]).sum() / self._loading_rate / self._loaders
        hours = max(self._cargo_hours, np.abs(change) @ self._hours_per_tonne)
        self._usual_hours = hours * self._loaders / (2 * count)

        # A pour at her ends trims her most, so it must be smaller.
        half_way = (model.start + model.end) / 2
        states = half_way + np.eye(count + 1, len(change), -1) * change / np.resize(pours.main, len(change))
        aft, fore, _ = model.cell(states).read(model.hull.floating).T
        trim_per_part = np.abs((aft - fore)[1:] - (aft - fore)[0]).clip(1e-6)
        swing = self._loaders * 0.7 * (limits.trims[1] - max(limits.trims[0], 0))
        self._parts_per_pour = np.clip(swing / trim_per_part, 1, pours.largest)
        ends = np.array([model.start, model.end])
        drafts = model.floating(ends, model.cell(ends), np.zeros(ends.shape, dtype=bool))[:, :2]
        self._deepest, self._lightest = drafts.max(), 0.8 * drafts.min(axis=0)

    def discharges(self, change: Array) -> Mask:
        """For each row of changes, whether ballast is pumped out during a loading."""
        return self._is_loading & ((change < 0) @ self._moves.is_ballast)

    def of_work(self, masses: Array, last: Mask, done: Indices, pours: Array, moves: Array) -> Array:
        """The cost of the pouring, pumping and waiting in a step. Shape (pours, moves).

        `last` marks the holds of the pour before.
        """
        model, groups = self._model, self._moves.groups
        worked = pours[:, : len(last)] != 0
        centre = worked @ model.lcg[: len(last)] / worked.sum(axis=1).clip(1)
        pouring = 1 + _IDLE_STEP * ~worked.any(axis=1) + _SAME_HOLD * (worked @ last)
        if self._is_loading and not last.any():
            pouring += _FIRST_POUR_AT_END * np.abs(2 * centre / self._length - 1)

        after = masses + moves
        left, left_before = np.abs(self._moves.left(after)), np.abs(self._moves.left(masses))
        is_slack = (left > 0) & (after != model.start) & (after > 0.01) & (after < 0.98 * model.full)
        is_pumped = (moves != 0) @ groups.T > 0
        pumping = (
            _GROUP_PUMPED * is_pumped.sum(axis=1) ** 1.5
            + _GROUP_SLACK * (is_slack @ groups.T > 0).sum(axis=1)
            + _DETOUR * ((left > left_before) @ groups.T > 0).sum(axis=1)
        )

        group_centres = groups @ model.lcg / groups.sum(axis=1)
        apart = np.abs(centre[:, None] - group_centres) / self._length @ is_pumped.T
        waiting = (
            np.abs(moves) @ self._hours_per_tonne - np.abs(pours).max(axis=1)[:, None] / self._loading_rate
        )
        too_late = np.outer((done >= self._pours.main).all(axis=1), self.discharges(moves))
        return (
            pouring[:, None]
            + pumping
            + _FAR_FROM_POUR * apart
            + _WAITING * waiting.clip(0) / self._usual_hours
            + _NO_TIME_TO_STRIP * too_late
        )

    def still_to_come(self, masses: Array, done: Indices, moves: Array) -> Array:
        """An estimate of the cost of the rest of the plan, after each possible step. Shape (pours, moves)."""
        parts_left = (self._pours.main - done).clip(0)
        pours_left = parts_left / self._parts_per_pour
        steps = (pours_left + np.ceil(pours_left - 1e-9)).sum(axis=1) / 2 / self._loaders
        # A hold that falls behind the others ends up being poured twice running.
        behind = (2 * pours_left.max(axis=1) - pours_left.sum(axis=1) - 1).clip(0)
        uneven = (parts_left / self._pours.main).std(axis=1)
        pouring = 1.3 * steps + behind + 2 * uneven

        left = self._moves.left(masses + moves)
        groups_left = ((left != 0) @ self._moves.groups.T > 0).sum(axis=1)
        cargo_left = np.abs(self._pours.cargo(self._pours.main) - self._pours.cargo(done)).sum(axis=1)
        hours_left = cargo_left / self._loading_rate / self._loaders
        if self._is_loading:
            hours_left -= _CARGO_WHILE_STRIPPING * self._cargo_hours
        # Whole tanks seldom fill the time of a pour, so the pumps cannot be counted on for all of it.
        waiting = np.abs(left) @ self._hours_per_tonne - 0.8 * hours_left.clip(0)[:, None]
        too_late = np.outer(pours_left.sum(axis=1) <= self._loaders, self.discharges(left))
        return (
            pouring[:, None]
            + 3 * _GROUP_PUMPED * groups_left
            + _WAITING * waiting.clip(0) / self._usual_hours
            + _NO_TIME_TO_STRIP / 2 * too_late
            + (1 + _IDLE_STEP) * np.outer(~parts_left.any(axis=1), groups_left > 0)
        )

    def of_drafts(self, aft: Array, fore: Array, drains: Mask) -> Array:
        """The cost of the trim and the drafts during each step.

        `aft` and `fore` are in m. Their first axis runs over `step_limits.PLACES`, of which the last is the step's
        end. `drains` says of each step whether ballast tanks are being emptied or stripped in it.
        """
        trim = (aft - fore) / self._length
        wanted = (_STRIPPING_TRIM - trim[-1]).clip(0) + (_STRIPPING_TRIM - trim[0]).clip(0)
        by_stern = _FAR_BY_THE_STERN * (trim[-1] - _USUAL_TRIM).clip(0)
        by_head = _NOT_DRAINING * drains * wanted + _BY_THE_HEAD * (-trim.min(axis=0)).clip(0)
        deeper = np.maximum(aft, fore) - self._deepest
        lighter = np.maximum(self._lightest[0] - aft[-1], self._lightest[1] - fore[-1]).clip(0)
        drafts = _DEEPER * (deeper[-1].clip(0) + deeper.max(axis=0).clip(0)) + _LIGHTER * lighter
        return 100 * (by_head + by_stern + drafts / self._summer_draft)

    def of_loads(self, trial: Trial) -> Array:
        """For coming near the limits of her structure, and for a list."""
        return _AT_LIMIT * (trial.girder**4 + trial.hold_mass**16 / 2) + _LIST * trial.list_angle
