"""What the cargo planner is asked: the stages of a voyage, the cargo, and the spaces that it may fill."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from manualgen.content.text import Text
from manualgen.inputs.plausibility.space_slips import twins
from manualgen.rules.criterion import Criterion
from manualgen.ship.bulkheads import NONE_PLACED, Placed
from manualgen.ship.condition import Cargo, Condition, Ends, TankFilling
from manualgen.ship.groups import Group
from manualgen.ship.ship import Ship
from manualgen.spaces.tank_capacity import tank_capacities

# What is in a space. For a hold: a mass in t, or the ends of a hold filled with grain. For ballast: a percentage.
Amount = float | Ends
# An amount for each of a problem's spaces.
Stowage = tuple[Amount, ...]
FULL = 100.0
# In percent: the range of a slack ballast tank.
LEAST_SLACK, MOST_SLACK = 2.0, 97.0


@dataclass(frozen=True)
class Space:
    """A hold, or ballast tanks that are filled alike."""

    hold: str = ""
    tanks: tuple[str, ...] = ()
    # For ballast that is changed at sea: 0 before the change, and 1 after it. None if it stays as it is.
    leg: int | None = None


@dataclass(frozen=True, eq=False)
class Stage:
    """One moment of the voyage. Drafts and trims are in m."""

    # The name of the stage's loading condition.
    name: str
    # All that is on board but the cargo and the planner's ballast.
    given: Condition
    # "departure" or "arrival"; empty on passage.
    port: str = ""
    # The port's greatest draft: moulded, and applied at both perpendiculars.
    max_draft: float | None = None
    # The draft amidships, if the ship must float at just this draft.
    draft: float | None = None
    # The least and the greatest trim, positive by the stern.
    trim: tuple[float, float] | None = None
    # As for `Space.leg`. At the change itself the tanks that are pumped have their greatest free surface.
    leg: int = 0
    is_at_change: bool = False
    # False for a stage that is seldom the worst. Its stability and strength enter the linear model only if it fails.
    is_likely_to_govern: bool = True
    # True for a stage with the reserves of the consumables used too. It must pass, but is no condition of the plan.
    is_beyond_arrival: bool = False


@dataclass(frozen=True)
class Commodity:
    """The one bulk cargo of a plan."""

    # In m3/t.
    stowage_factor: float
    grain: bool
    # In t; None for as much as she can take.
    mass: float | None = None
    permeability: float | None = None
    # By hold, where the cargo must be divided in these proportions.
    shares: Mapping[str, float] = field(default_factory=dict)
    # "untrimmed" where the plan may not count on any trimming of the holds' ends.
    ends: Ends = Ends.TRIMMED
    # By hold: the mass in t from which a partly filled hold has its ends untrimmed.
    untrimmed_from: Mapping[str, float] = field(default_factory=dict)
    # Whether at least one hold must be partly filled.
    needs_slack_hold: bool = False
    # The bulkheads in use. The others take room from any hold in which they are stowed.
    placing: Placed = NONE_PLACED

    def in_hold(self, hold: str, amount: Amount) -> Cargo:
        """Its entry in a condition."""
        quantity: dict[str, Amount] = {"filled": amount} if isinstance(amount, Ends) else {"mass": amount}
        if not isinstance(amount, Ends) and amount >= self.untrimmed_from.get(hold, math.inf):
            quantity["ends"] = Ends.UNTRIMMED
        return hold_cargo(
            hold, self.stowage_factor, grain=self.grain, permeability=self.permeability, **quantity
        )


@dataclass(frozen=True, eq=False)
class Problem:
    """A loading to be found. The first stage is her departure."""

    stages: tuple[Stage, ...]
    spaces: tuple[Space, ...]
    # None in ballast. She then takes as much ballast as her limits allow, and otherwise as little.
    cargo: Commodity | None = None
    # The share of her permissible shear and bending, intact, to be left unused.
    strength_margin: float = 0.0
    # In percent: the least that is put in a ballast tank, if it is used at all.
    least_ballast: float = LEAST_SLACK


class Cause(NamedTuple):
    """A limit, or several of one kind, as a plan names it."""

    # A criterion; or a word such as "draft", whose text has the key `plan.limit_KIND`.
    kind: str | Criterion
    # The hold that it concerns.
    hold: str = ""
    port: str = ""

    @property
    def label(self) -> Text:
        """Its words, for a page."""
        if isinstance(self.kind, Criterion):
            return self.kind.label_for(self.hold)
        label = Text(f"plan.limit_{self.kind}", name=self.hold)
        return Text(f"plan.at_{self.port}", limit=label) if self.port else label


def hold_cargo(hold: str, stowage_factor: float, **keys: object) -> Cargo:
    """The cargo of one hold, with its stowage factor in m3/t. `keys` are further fields, such as `mass` in t."""
    # Made here in our own units, so not read through the ship's conventions.
    return Cargo.model_construct(None, hold=hold, stowage_factor=stowage_factor, **keys)


def ballast_groups(ship: Ship, *, holds: bool) -> dict[str, list[str]]:
    """The names of the ballast tanks that are filled together, such as a port and starboard pair, by group.

    `holds` says whether cargo holds that can be ballasted are included.
    """
    groups: dict[str, list[str]] = {}
    tanks = tank_capacities(ship)
    # Of two entries for one space, that for ballast gives way.
    taken = {
        each.tank if each.other_is_hold or tanks[each.tank].tank.contents == Group.BALLAST else each.other
        for each in twins(ship)
    }
    for tank in tanks.values():
        if tank.tank.contents == Group.BALLAST and tank.name not in taken and (holds or not tank.tank.hold):
            groups.setdefault(tank.pair, []).append(tank.name)
    return groups


def ballast_spaces(groups: Sequence[Sequence[str]], *, changes_at_sea: bool) -> tuple[Space, ...]:
    """A space for each group of tanks; or two, for before and after a change of ballast."""
    legs = (0, 1) if changes_at_sea else (None,)
    return tuple(Space(tanks=tuple(names), leg=leg) for leg in legs for names in groups)


def is_aboard(space: Space, stage: Stage) -> bool:
    """Whether a space's amount is the one that holds at a stage."""
    return space.leg in (None, stage.leg)


def pumped_at_sea(problem: Problem, stowage: Stowage) -> set[str]:
    """The names of the ballast tanks that do not arrive as they sailed."""
    amounts = dict(zip(problem.spaces, stowage))
    return {
        name
        for space, amount in amounts.items()
        if space.leg == 0 and amounts[Space(tanks=space.tanks, leg=1)] != amount
        for name in space.tanks
    }


def condition_of(problem: Problem, stage: Stage, stowage: Stowage) -> Condition:
    """The loading condition at one stage."""
    pumped = pumped_at_sea(problem, stowage) if stage.is_at_change else set()
    cargo, tanks = list(stage.given.cargo), list(stage.given.tanks)
    for space, amount in zip(problem.spaces, stowage):
        if space.hold and amount and problem.cargo:
            cargo.append(problem.cargo.in_hold(space.hold, amount))
        elif is_aboard(space, stage):
            tanks += [
                TankFilling.model_construct(tank=name, percent=amount, varies=name in pumped)
                for name in space.tanks
                if amount or name in pumped
            ]
    return stage.given.model_copy(update={"cargo": tuple(cargo), "tanks": tuple(tanks)})
