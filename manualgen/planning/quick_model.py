"""A quick linear model of the ship between two conditions, for thousands of states at a time."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from manualgen.base.numeric import GRAVITY, Array, Mask, floats
from manualgen.limits.girder_limits import limits_for
from manualgen.limits.hold_limits import hold_limits
from manualgen.loading.deadweight import Item
from manualgen.loading.hold_loads import in_double_bottom, mid_length
from manualgen.loading.results import Assessment
from manualgen.loading.shear_correction import corrected_shear, has_shear_correction, mass_inside
from manualgen.loading.strength import (
    has_strength_data,
    items_aft_of,
    section_areas,
    summed,
    topside_weights,
    weight_aft_of,
)
from manualgen.planning.standard import ballast_groups
from manualgen.planning.steps import State, mass_changes, state_of
from manualgen.ship.gaps import workable
from manualgen.ship.girder import StrengthCase
from manualgen.ship.groups import Group
from manualgen.ship.input_tables import HYDROSTATICS
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import at_drafts
from manualgen.spaces.tank_capacity import tank_capacities

LIMITS = ("shear", "bending", "hold_mass", "gm", "trim", "load_line")


@dataclass(frozen=True)
class Bounds:
    """What a plan must keep within, besides the limits of strength and hold mass."""

    # The least and the greatest trim in m, positive by the stern.
    trims: tuple[float, float]
    # In m.
    least_gm: float
    # The greatest draft amidships, in m.
    deepest: float
    # Tonnes of ballast that can be pumped while a tonne of cargo is worked.
    pumped_per_tonne: float


class QuickModel:
    """Estimates how near the ship is to her limits anywhere between a start and an end condition.

    She is divided into `spaces`, in this order: each hold whose cargo changes, each group of ballast tanks
    that changes, and one last space for all other tanks. A state, called `done`, is an array of how far each
    space has gone from start to end, from 0 to 1. Several states are the rows of one array.
    """

    def __init__(self, ship: Ship, start: Assessment, end: Assessment, bounds: Bounds) -> None:
        self.ship = ship
        self.start = start
        self.bounds = bounds
        self.start_state = state_of(start)
        end_state = state_of(end)
        # In t, by the name of the hold.
        self.cargo_changes = mass_changes(self.start_state.cargo, end_state.cargo)
        tank_changes = mass_changes(self.start_state.tanks, end_state.tanks)
        self.groups: list[list[str]] = []
        for names in ballast_groups(ship, holds=True).values():
            if changing := [name for name in names if name in tank_changes]:
                self.groups.append(changing)
        other_tanks = [name for name in tank_changes if not any(name in names for names in self.groups)]

        # Each hold and tank keeps the centre that it has at its fuller end, so the heavier item is entered last.
        cargo_items, tank_items = {}, {}
        for item in sorted([*start.items, *end.items], key=lambda item: item.mass):
            if item.group == Group.CARGO:
                cargo_items[item.name] = item
            elif item.group != Group.WEIGHTS:
                tank_items[item.name] = item
        # A space is a list of items, each with its change of mass in t.
        self.spaces: list[list[tuple[Item, float]]] = [
            [(cargo_items[name], change)] for name, change in self.cargo_changes.items()
        ]
        for names in (*self.groups, other_tanks):
            self.spaces.append([(tank_items[name], tank_changes[name]) for name in names])

        # What each space adds from start to end, in t and t m.
        self.mass = floats([sum(change for _, change in space) for space in self.spaces])
        self.x_moment = floats([sum(change * item.lcg for item, change in space) for space in self.spaces])
        self.z_moment = floats([sum(change * item.vcg for item, change in space) for space in self.spaces])
        self.fsm = floats([self._free_surface_moment(space) for space in self.spaces])

        source = ship.hydrostatics
        self.trim = min(source.trims or [0.0], key=abs)
        names = ["km", "lcb", "lcf", "mtc"]
        drafts = np.linspace(*source.span(self.trim), 40)
        # The model only proposes, so it may read across a missing value. The full calculation does not.
        known = workable(drafts, lambda at: at_drafts(ship, self.trim, at).read(HYDROSTATICS, names))
        self.waterlines = at_drafts(ship, self.trim, drafts[known] if known.any() else drafts)
        self.hydrostatics = self.waterlines.read(HYDROSTATICS, names)
        self.limits = limits_for(ship, StrengthCase.HARBOUR) if has_strength_data(ship) else None
        if self.limits:
            self._prepare_girder()
        self.in_holds = {hold.name: self._in_hold(hold.name) for hold in ship.holds}

    def _free_surface_moment(self, space: list[tuple[Item, float]]) -> float:
        """The greatest free surface moment of the tanks in a space, in t m."""
        tanks = [item.name for item, _ in space if item.group != Group.CARGO]
        return sum(tank_capacities(self.ship)[name].greatest_moment for name in tanks)

    def _prepare_girder(self) -> None:
        """Tabulates the mass aft of each position x, and its moment: at the start, and as added by each space."""
        assert self.limits
        x, mass, moment = weight_aft_of(self.ship, self.start.items)
        ends = [end for hold in self.ship.holds for end in hold.extent or ()]
        if has_shear_correction(self.ship):
            # The corrected shear steps at a bulkhead.
            ends += [end + beside for end in ends for beside in (-0.002, 0.002)]
        self.x = np.unique(
            np.clip([*np.linspace(x[0], x[-1], 41), *ends, *self.limits.x], x[0], x[-1]).round(3)
        )
        self.start_weight = np.array([np.interp(self.x, x, mass), np.interp(self.x, x, moment)])
        changes = [[replace(item, mass=change) for item, change in space] for space in self.spaces]
        self.added_weight = np.array([items_aft_of(items, self.x) for items in changes])
        if has_shear_correction(self.ship):
            # In both, the first row is the start, and each further one is what a space adds.
            parts = [self.start.items, *changes]
            self.topside = np.array([topside_weights(self.ship, items, self.x) for items in parts])
            self.inside = {
                hold.name: floats(
                    [sum(mass_inside(self.ship, item, hold.name) for item in items) for items in parts]
                )
                for hold in self.ship.holds
            }

    def _corrected(self, done: Array, shear: Array) -> Array:
        """The shear of each state, corrected at the bulkheads."""
        shares = np.column_stack([np.ones(len(done)), done])
        # A state is rounded to whole tonnes, so less than half of one is an empty hold.
        is_loaded = {name: shares @ masses > 0.5 for name, masses in self.inside.items()}
        topside = np.tensordot(shares, self.topside, 1).swapaxes(0, 1)
        return corrected_shear(self.ship, self.x, shear, is_loaded, list(topside))

    def _in_hold(self, hold: str) -> tuple[float, Array]:
        """The mass in t in a hold and its double bottom at the start, and what each space adds to it by the end."""

        def counted(item: Item) -> float:
            if item.hold == hold:
                return item.mass
            if item.hold:
                return 0.0
            return in_double_bottom(self.ship, item, hold)

        at_start = sum(map(counted, self.start.items))
        added = [sum(change * counted(item) / item.mass for item, change in space) for space in self.spaces]
        return at_start, floats(added)

    def usage(self, done: Array) -> Array:
        """The share of each limit that each state uses: a row for each state, a column for each of LIMITS.

        A value above 1 breaks the limit. Hold mass and the load line count as 0 until they are broken.
        """
        ship = self.ship
        bounds = self.bounds
        start = self.start.total_weight
        length = ship.particulars.length_bp
        mass = start.mass + done @ self.mass
        # The displacement at the same draft in the water that the tables are for.
        tabulated = mass * ship.density / self.start.floating.density
        draft, km, lcb, lcf, mtc = (
            np.interp(tabulated, self.waterlines.displacement, column)
            for column in (self.waterlines.draft, *self.hydrostatics.T)
        )
        lcg = (start.mass * start.lcg + done @ self.x_moment) / mass
        trim_change = tabulated * (lcb - lcg) / (100 * mtc)
        trim = self.trim * ship.description.conventions.stern_sign + trim_change
        mid_draft = draft + trim_change * (lcf / length - 0.5)
        is_slack = (done > 0) & (done < 1)
        gm = km - (start.mass * start.vcg + start.fsm + is_slack @ self.fsm + done @ self.z_moment) / mass

        def drafts(x: Array) -> Array:
            return mid_draft[:, None] + trim[:, None] * (0.5 - x / length)

        usage = np.zeros((len(done), len(LIMITS)))
        if self.limits:
            usage[:, :2] = self._girder_usage(done, drafts(self.x))
        if ship.description.hold_mass:
            usage[:, 2] = self._hold_mass_usage(done, drafts)
        usage[:, 3] = bounds.least_gm / np.maximum(gm, 1e-3)
        usage[:, 4] = np.abs(trim - np.mean(bounds.trims)) / max(np.ptp(bounds.trims) / 2, 1e-3)
        usage[:, 5] = np.where(mid_draft > bounds.deepest + 0.002, 1.01 + mid_draft - bounds.deepest, 0)
        return usage

    def _hold_mass_usage(self, done: Array, drafts: Callable[[Array], Array]) -> Array:
        """For each state: 0 if every hold and pair is within its harbour limits, and otherwise more than 1."""
        usage = np.zeros(len(done))
        for limits in hold_limits(self.ship):
            x = mid_length(limits.holds)
            if x is None:
                continue
            contents = [self.in_holds[hold.name] for hold in limits.holds]
            held = sum(at_start + done @ added for at_start, added in contents)
            draft = drafts(floats(x))[:, 0]
            most = limits.curves["harbour_max"](draft)
            least = limits.curves["harbour_min"](draft)
            # A hold may be full to its very limit, so the plan keeps no margin from it.
            over = np.maximum(held - most, least - held) - 0.5
            usage = np.maximum(usage, np.where(over > 0, 1.01 + over / limits.design.full, 0))
        return usage

    def mixes_cargo_and_ballast(self, before: Array, after: Array) -> Mask:
        """For each state after, whether a hold has both cargo and ballast at some time in the step to it."""
        ends = np.stack([np.broadcast_to(before, after.shape), after])
        # A space that is being filled is empty at 0, and one that is being emptied is empty at 1.
        occupied = np.where(self.mass > 0, ends, 1 - ends).max(axis=0) > 1e-9
        mixed = np.zeros(len(after), dtype=bool)
        hold_count = len(self.cargo_changes)
        for hold, name in enumerate(self.cargo_changes):
            for group in range(hold_count, hold_count + len(self.groups)):
                tank, _ = self.spaces[group][0]
                if tank.hold == name:
                    mixed |= occupied[:, hold] & occupied[:, group]
        return mixed

    def _girder_usage(self, done: Array, drafts: Array) -> Array:
        """For each state, the greatest share of the shear limit and of the bending limit used along the hull."""
        assert self.limits
        # Both are indexed by state, then by mass or moment, then by position.
        weight = self.start_weight + np.tensordot(done, self.added_weight, 1)
        per_metre = self.start.floating.density * section_areas(self.ship.bonjean, self.x, drafts)
        buoyancy = np.stack(summed(self.x, per_metre), axis=1)
        # The drafts are estimates. So that both curves close at the bow, the buoyancy is scaled to the weight,
        # and the moment that remains is taken off in proportion to the length.
        balanced = buoyancy * weight[:, :1, -1:] / buoyancy[:, :1, -1:]
        shear, bending = GRAVITY * (weight - balanced).swapaxes(0, 1)
        bending -= bending[:, -1:] * (self.x - self.x[0]) / np.ptp(self.x)
        if has_shear_correction(self.ship):
            shear = self._corrected(done, shear)
        columns = []
        for load, names in ((shear, ("shear_positive", "shear_negative")), (bending, ("hogging", "sagging"))):
            # A limit may fall to zero at the ends, so it is taken as at least 1 % of its greatest value.
            positive, negative = (
                np.abs(self.limits.at(name, self.x)).clip(1e-2 * np.abs(self.limits.values[name]).max() + 1)
                for name in names
            )
            columns.append(np.maximum(load / positive, -load / negative).max(axis=1))
        return np.column_stack(columns)

    def state(self, done: Array) -> State:
        """The masses in the holds and tanks for one state. An unfinished change is rounded to whole tonnes."""
        cargo = dict(self.start_state.cargo)
        tanks = dict(self.start_state.tanks)
        for share, space in zip(done.tolist(), self.spaces):
            for item, change in space:
                masses = cargo if item.group == Group.CARGO else tanks
                so_far = change if share > 1 - 1e-9 else round(change * share)
                masses[item.name] = masses.get(item.name, 0.0) + so_far
        return State(cargo, tanks)
