"""The truth about a loading of a seeded multipurpose ship, from the rules and the ship's drawn form alone.

Nothing here comes from the product: not the hull's buoyancy, the windage, the weights or the grain moments.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline
from support import direct
from support.multipurpose import COAMING, TWEEN_DECK_LOAD, Block, Compartment, Multipurpose
from support.sections import afloat, displaced, gauss_points, lofted
from support.truth import Truth, immersion, wind_on

# The second gives KM.
HEELS = np.array([0, 0.05, *range(1, 51), *range(53, 81, 3)])


class Mass(NamedTuple):
    mass: float
    lcg: float
    vcg: float
    tcg: float = 0.0


NOTHING = Mass(0, 0, 0)


def summed(masses):
    rows = np.array([Mass(*each) for each in masses])
    return Mass(rows[:, 0].sum(), *np.average(rows[:, 1:], axis=0, weights=rows[:, 0]))


class Slack(NamedTuple):
    """Levelled grain, so shallow that it does not shift into a hatchway."""

    space: Compartment
    depth: float
    stowage_factor: float

    @property
    def volume(self):
        return self.space.area * self.depth

    @property
    def weight(self):
        space = self.space
        return Mass(
            self.volume / self.stowage_factor, (space.aft + space.fore) / 2, space.floor + self.depth / 2
        )

    @property
    def volumetric_moment(self):
        """At 25 degrees (Grain Code B 5.1), without the factor."""
        return self.volume * self.space.box.shift(self.depth, 25)


class OnDeck(NamedTuple):
    block: Block
    weight: Mass
    # As a share of the deck's.
    breadth: float = 1.0


@dataclass(frozen=True, eq=False)
class Loading:
    ship: Multipurpose
    case: str = ""
    stage: str = "departure"
    placing: dict = field(default_factory=dict)
    grain: tuple[Slack, ...] = ()
    deck: tuple[OnDeck, ...] = ()
    # Low in the ship. It makes up the draft and the trim, and has the free surface that raises G.
    low: Mass = NOTHING

    @property
    def has_timber(self):
        return "timber" in self.case

    @property
    def is_full_stow(self):
        """IS Code A 3.3.1, and the Grain Code, which gives timber no credit."""
        stow = self.ship.timber
        return (
            self.has_timber
            and not self.grain
            and any(
                each.block.aft <= stow.aft and each.block.fore >= stow.fore and each.breadth >= 0.96
                for each in self.deck
            )
        )

    @property
    def grain_moment(self):
        return sum(1.12 * each.volumetric_moment / each.stowage_factor for each in self.grain)

    @cached_property
    def without_ice(self):
        ship, masses = self.ship, [self.ship.lightship, self.low, *(each.weight for each in self.grain)]
        for name, (mass, vcg, stowed) in ship.bulkheads.items():
            lcg = np.mean(ship.positions[self.placing[name]]) if name in self.placing else stowed
            masses += [(mass, lcg, vcg)] if lcg else []
        height, thickness, mass = ship.tween_deck
        is_in_use = any(each.space.name in ("No.1 lower", "No.1 tween") for each in self.grain)
        vcg = height - thickness / 2 if is_in_use else ship.depth + COAMING + thickness / 2
        masses.append((mass, np.mean(ship.hold_ends["No.1"]), vcg))
        wet = 1.1 if self.has_timber and self.stage == "arrival" else 1
        return summed([*masses, *(each.weight._replace(mass=wet * each.weight.mass) for each in self.deck)])

    @cached_property
    def _hull(self):
        return lofted(self.ship.half_section, self.ship.stops(0, self.ship.length))

    def _solids(self):
        """The hull, and the stow that stands on its deck (IS Code B 3.5.3)."""
        if not self.is_full_stow:
            return [self._hull]
        ship, ((aft, fore, top), _, breadth) = self.ship, self.deck[0]

        def half_section(x):
            edge, crown = ship.half_section(x)[-2:]
            edge = crown + breadth * (edge - crown)
            return [crown, edge, (edge[0], top), (0, top)]

        return [self._hull, lofted(half_section, ship.stops(aft, fore), 1 - ship.permeability)]

    def made_up_to(self, draft, trim):
        """With the low weight that gives this waterline, before any ice."""
        level, slope = draft + trim / 2, trim / self.ship.length
        mass, lcb = displaced(self._hull, level, slope)
        rest = replace(self, low=NOTHING).without_ice
        lcg = (mass * lcb - rest.mass * rest.lcg) / (mass - rest.mass)
        return replace(self, low=Mass(mass - rest.mass, lcg, 0.1 * self.ship.depth))

    def _upright(self, weight):
        """The draft amidships, and the trim."""
        found = afloat([self._hull], weight.mass, weight.lcg, [0], self.ship.draft)
        trim = found.slope[0] * self.ship.length
        return found.level[0] - trim / 2, trim

    def _skyline(self):
        """The side view, as blocks that do not overlap."""
        blocks = [*self.ship.fixed_blocks, *(each.block for each in self.deck)]
        for aft, fore in pairwise(sorted({0, self.ship.length, *(x for each in blocks for x in each[:2])})):
            tops = [each.top for each in blocks if each.aft <= aft and fore <= each.fore]
            yield Block(aft, fore, max([self.ship.depth, *tops]))

    def _side(self, draft, trim):
        """The side area above the water and its centre, and the centre of that under water."""
        area = moment = under = 0
        for aft, fore, top in self._skyline():
            x, length = gauss_points([aft, fore])
            water = draft + trim * (0.5 - x / self.ship.length)
            area += length @ (top - water)
            moment += length @ (top**2 - water**2) / 2
            under += length @ water**2 / 2
        return area, moment / area, under / (draft * self.ship.length)

    def _ice_on_timber(self):
        """IS Code B 6.2.3, in t/m2."""
        ship = self.ship
        stations = ship.stops(0, ship.length)
        halves = [np.interp(ship.depth - 0.5, *ship.half_section(x)[-3:-1, ::-1].T) for x in stations]
        bow = ship.length - max(x for x, half in zip(stations, halves) if half > max(halves) - 1e-6)
        freeboard = 1000 * (ship.depth - ship.timber_draft)
        return 0.03 * 2.3 * (15.2 * ship.length - 351.8) / freeboard * 1.2 * bow / (0.16 * ship.length)

    def _icings(self):
        """The ice of each load case (IS Code B 6.3 and B 6.2.3), with a factor of 1."""
        ship = self.ship

        def sheet(per_area, aft, fore, top):
            x, length = gauss_points(ship.stops(aft, fore))
            areas = length * [2 * ship.half_section(each)[-2, 0] for each in x]
            return Mass(per_area * areas.sum(), np.average(x, weights=areas), top)

        area, centre, _ = self._side(*self._upright(self.without_ice))
        ice = [Mass(2 * 0.0075 * 1.05 * area, ship.length / 2, 1.1 * centre / 1.05)]
        if not self.has_timber:
            return [ice + [sheet(0.03, *each) for each in self._skyline()]]
        (aft, fore, top), per_area = self.deck[0].block, self._ice_on_timber()
        ice += [sheet(0.03, *each) for each in self._skyline() if each.fore <= aft or each.aft >= fore]
        whole = sheet(per_area, aft, fore, top)
        one_side = whole._replace(mass=whole.mass / 2, tcg=ship.deck_area(aft, fore) / (fore - aft) / 4)
        return [
            [*ice, each] for each in (whole, one_side, sheet(per_area, fore - (fore - aft) / 3, fore, top))
        ]

    def _truth(self, weight):
        ship, (draft, trim) = self.ship, self._upright(weight)
        heeled = afloat(self._solids(), weight.mass, weight.lcg, HEELS, draft)
        edge = [(x, *ship.half_section(x)[-2]) for x in ship.stops(0, ship.length)]
        area, centre, underwater = self._side(draft, trim)
        wet = [x for x in np.linspace(0, ship.length, 201) if ship.half_section(x)[0, 1] < draft]
        return Truth(
            trim,
            draft,
            weight.mass,
            weight.lcg,
            km=heeled.kn[1] / np.sin(heeled.heel[1]),
            kn=CubicSpline(HEELS, heeled.kn)(direct.HEEL),
            deck_edge=immersion(heeled.freeboard(edge), HEELS),
            flooding=immersion(heeled.freeboard([ship.opening]), HEELS),
            wind=wind_on(area, centre - underwater, weight.mass, wet[-1] - wet[0], ship.breadth, draft),
            criteria="timber" if self.is_full_stow else "general",
            tcg=weight.tcg,
        )

    @cached_property
    def states(self):
        """All that is on board, with the truth at its waterline. Ice on timber makes three."""
        weights = [self.without_ice]
        if "ice" in self.case:
            scaled = (
                [each._replace(mass=self.ship.ice * each.mass) for each in ice] for ice in self._icings()
            )
            weights = [summed([self.without_ice, *ice]) for ice in scaled]
        return [(weight, self._truth(weight)) for weight in weights]

    @cached_property
    def most_fsm(self):
        """The greatest free-surface moment with which it is stable enough; negative if it is not so without any."""
        moment = self.grain_moment
        return min(
            weight.mass * (((truth.max_kg_with_grain(moment) if moment else truth.max_kg) or 0) - weight.vcg)
            for weight, truth in self.states
        )

    @property
    def is_within_limits(self):
        """Of the load line, which ice is no part of, and of the 'tween deck."""
        mark = self.ship.timber_draft if self.is_full_stow else self.ship.draft
        loads = [each.depth / each.stowage_factor for each in self.grain if each.space.name == "No.1 tween"]
        return self._upright(self.without_ice)[0] <= mark and max(loads, default=0) <= TWEEN_DECK_LOAD
