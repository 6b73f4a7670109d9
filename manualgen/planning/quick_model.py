"""A quick linear model of the ship between two conditions, for thousands of states at a time."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from manualgen.base.numeric import GRAVITY, Array, Mask, floats
from manualgen.limits.girder_limits import limits_for
from manualgen.limits.hold_limits import hold_limits
from manualgen.loading.assessment import Assessment
from manualgen.loading.deadweight import Item
from manualgen.loading.hold_loads import in_double_bottom, mid_length
from manualgen.loading.strength import has_strength_data, section_areas, spread, summed, weight_aft_of
from manualgen.planning.standard import ballast_groups
from manualgen.planning.steps import State, changes, state_of
from manualgen.ship.girder import StrengthCase
from manualgen.ship.groups import Group
from manualgen.ship.input_tables import HYDROSTATICS
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import at_drafts
from manualgen.spaces.tank_capacity import tank_capacities

LIMITS = ("shear", "bending", "hold_mass", "gm", "trim", "load_line")


@dataclass(frozen=True)
class Bounds:
    # By the stern.
    trims: tuple[float, float]
    least_gm: float
    deepest: float
    # Tonnes of ballast that can be pumped while a tonne of cargo is worked.
    pumped_per_tonne: float


class Model:
    """A state is how far each hold, each group of ballast tanks, and all else has gone from start to end: 0 to 1."""

    def __init__(self, ship: Ship, start: Assessment, end: Assessment, bounds: Bounds) -> None:
        self.ship, self.start, self.bounds = ship, start, bounds
        self.first, self.last = state_of(start), state_of(end)
        self.cargo, tanks = (
            changes(self.first.cargo, self.last.cargo),
            changes(self.first.tanks, self.last.tanks),
        )
        groups = (
            [name for name in names if name in tanks] for names in ballast_groups(ship, holds=True).values()
        )
        self.groups = [names for names in groups if names]
        self.others = [name for name in tanks if not any(name in names for names in self.groups)]
        # Each space is taken with its centre at its fuller state.
        fuller = {
            (item.group == Group.CARGO, item.name): item
            for item in sorted([*start.items, *end.items], key=lambda item: item.mass)
            if item.group != Group.WEIGHTS
        }
        self.spaces: list[list[tuple[Item, float]]] = [
            [(fuller[True, name], change)] for name, change in self.cargo.items()
        ]
        self.spaces += [
            [(fuller[False, name], tanks[name]) for name in names] for names in (*self.groups, self.others)
        ]
        self.mass, self.x_moment, self.z_moment = (
            floats([sum(change * lever(item) for item, change in space) for space in self.spaces])
            for lever in (lambda _: 1, lambda item: item.lcg, lambda item: item.vcg)
        )
        self.fsm = floats(
            [
                sum(
                    tank_capacities(ship)[item.name].greatest_moment
                    for item, _ in space
                    if item.group != Group.CARGO
                )
                for space in self.spaces
            ]
        )
        source = ship.hydrostatics
        self.trim = min(source.trims or [0.0], key=abs)
        self.waterlines = at_drafts(ship, self.trim, np.linspace(*source.span(self.trim), 40))
        self.hydrostatics = self.waterlines.read(HYDROSTATICS, ["km", "lcb", "lcf", "mtc"])
        self.limits = limits_for(ship, StrengthCase.HARBOUR) if has_strength_data(ship) else None
        if self.limits:
            self._prepare_girder()
        self.in_holds = {hold.name: self._in_hold(hold.name) for hold in ship.holds}

    def _prepare_girder(self) -> None:
        assert self.limits
        x, mass, moment = weight_aft_of(self.ship, self.start.items)
        ends = [end for hold in self.ship.holds for end in hold.extent or ()]
        self.x = np.unique(
            np.clip([*np.linspace(x[0], x[-1], 41), *ends, *self.limits.x], x[0], x[-1]).round(3)
        )
        self.base = np.array([np.interp(self.x, x, mass), np.interp(self.x, x, moment)])
        rows = [
            np.reshape(
                [(change, item.lcg, *(item.extent or (item.lcg,) * 2)) for item, change in space], (-1, 4)
            ).T
            for space in self.spaces
        ]
        self.added = np.array(
            [
                spread(mass, lcg, np.minimum(aft, lcg), np.maximum(fore, lcg), self.x)
                for mass, lcg, aft, fore in rows
            ]
        )

    def _in_hold(self, hold: str) -> tuple[float, Array]:
        """Its mass at the start, with its double bottom's, and what each space adds to that on the way."""

        def counted(item: Item) -> float:
            return (
                item.mass
                if item.hold == hold
                else 0.0
                if item.hold
                else in_double_bottom(self.ship, item, hold)
            )

        return sum(map(counted, self.start.items)), floats(
            [sum(change * counted(item) / item.mass for item, change in space) for space in self.spaces]
        )

    def usage(self, done: Array) -> Array:
        """For each state, a row of how much of each of LIMITS it uses: 1 is all."""
        ship, total_weight, bounds = self.ship, self.start.total_weight, self.bounds
        length, mass = ship.particulars.length_bp, total_weight.mass + done @ self.mass
        tabulated = mass * ship.density / self.start.floating.density
        draft, km, lcb, lcf, mtc = (
            np.interp(tabulated, self.waterlines.displacement, column)
            for column in (self.waterlines.draft, *self.hydrostatics.T)
        )
        change = (
            tabulated
            * (lcb - (total_weight.mass * total_weight.lcg + done @ self.x_moment) / mass)
            / (100 * mtc)
        )
        trim = self.trim * ship.description.conventions.stern_sign + change
        middle = draft + change * (lcf / length - 0.5)
        slack = ((done > 0) & (done < 1)) @ self.fsm
        gm = (
            km
            - (total_weight.mass * total_weight.vcg + total_weight.fsm + slack + done @ self.z_moment) / mass
        )

        def drafts(x: Array) -> Array:
            return middle[:, None] + trim[:, None] * (0.5 - x / length)

        usage = np.zeros((len(done), len(LIMITS)))
        if self.limits:
            usage[:, :2] = self._girder_usage(done, drafts(self.x))
        for limits in hold_limits(ship) if ship.description.hold_mass else ():
            if (at := mid_length(limits.holds)) is not None:
                held = sum(
                    self.in_holds[hold.name][0] + done @ self.in_holds[hold.name][1] for hold in limits.holds
                )
                most, least = (
                    limits.curves[name](drafts(floats(at))[:, 0]) for name in ("harbour_max", "harbour_min")
                )
                # A hold may be full to its very limit, which is no reason to keep clear of it.
                over = np.maximum(held - most, least - held) - 0.5
                usage[:, 2] = np.maximum(usage[:, 2], np.where(over > 0, 1.01 + over / limits.design.full, 0))
        usage[:, 3] = bounds.least_gm / np.maximum(gm, 1e-3)
        usage[:, 4] = np.abs(trim - np.mean(bounds.trims)) / max(np.ptp(bounds.trims) / 2, 1e-3)
        usage[:, 5] = np.where(middle > bounds.deepest + 0.002, 1.01 + middle - bounds.deepest, 0)
        return usage

    def mixes(self, before: Array, after: Array) -> Mask:
        """For each state after, whether a hold has both cargo and ballast at some time in the step to it."""
        ends = np.stack([np.broadcast_to(before, after.shape), after])
        used = np.where(self.mass > 0, ends, 1 - ends).max(axis=0) > 1e-9
        mixed = np.zeros(len(after), dtype=bool)
        for (hold, name), (group, _) in product(
            enumerate(self.cargo), enumerate(self.groups, len(self.cargo))
        ):
            if self.spaces[group][0][0].hold == name:
                mixed |= used[:, hold] & used[:, group]
        return mixed

    def _girder_usage(self, done: Array, drafts: Array) -> Array:
        assert self.limits
        weight = self.base + np.tensordot(done, self.added, 1)
        lift = np.stack(
            summed(self.x, self.start.floating.density * section_areas(self.ship.bonjean, self.x, drafts)),
            axis=1,
        )
        shear, bending = GRAVITY * (weight - lift * weight[:, :1, -1:] / lift[:, :1, -1:]).swapaxes(0, 1)
        bending -= bending[:, -1:] * (self.x - self.x[0]) / np.ptp(self.x)
        columns = []
        for load, names in ((shear, ("shear_positive", "shear_negative")), (bending, ("hogging", "sagging"))):
            positive, negative = (
                np.abs(self.limits.at(name, self.x)).clip(1e-2 * np.abs(self.limits.values[name]).max() + 1)
                for name in names
            )
            columns.append(np.maximum(load / positive, -load / negative).max(axis=1))
        return np.column_stack(columns)

    def state(self, done: Array) -> State:
        """With pours in whole tonnes."""
        cargo, tanks = dict(self.first.cargo), dict(self.first.tanks)
        for share, space in zip(done.tolist(), self.spaces):
            for item, change in space:
                masses = cargo if item.group == Group.CARGO else tanks
                masses[item.name] = masses.get(item.name, 0.0) + (
                    change if share > 1 - 1e-9 else round(change * share)
                )
        return State(cargo, tanks)
