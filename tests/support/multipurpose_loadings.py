"""Seeded loadings of a multipurpose ship, each brought to either side of its true limit by a free-surface moment."""

from dataclasses import dataclass, replace

import numpy as np
from support.multipurpose import TWEEN_DECK_LOAD
from support.true_loading import Loading, Mass, OnDeck, Slack

PLACINGS = (
    ({"A": "P1"}, ("aft-P1", "P1-fore")),
    ({"B": "P2"}, ("aft-P2",)),
    ({"A": "P2", "B": "P1"}, ("aft-P1", "P2-fore")),
    ({"A": "P1", "B": "P2"}, ("P1-P2", "P2-fore")),
)


def _slack(ship, name, draw, least=0.2, most=0.55):
    space = ship.compartment(name)
    return Slack(space, draw.uniform(least, most) * space.box.depth, round(draw.uniform(1.25, 1.7), 2))


def _on_deck(ship, block, density, breadth=1.0):
    mass = density * breadth * ship.deck_area(block.aft, block.fore) * (block.top - ship.depth)
    return OnDeck(block, Mass(mass, (block.aft + block.fore) / 2, (ship.depth + block.top) / 2), breadth)


def bulkheads(ship, draw):
    placing, parts = PLACINGS[draw.integers(len(PLACINGS))]
    return Loading(ship, placing=placing, grain=tuple(_slack(ship, f"No.2 {part}", draw) for part in parts))


def tween_deck(ship, draw):
    grain = _slack(ship, "No.1 lower", draw), _slack(ship, "No.1 tween", draw, 0.1, 0.22)
    return Loading(ship, grain=grain)


def stacks(ship, draw):
    return Loading(
        ship, "stacks", deck=tuple(_on_deck(ship, each, draw.uniform(0.04, 0.08)) for each in ship.stacks)
    )


def stacks_beyond_their_case(ship, draw):
    higher = (each._replace(top=each.top + 2.6) for each in ship.stacks)
    return Loading(
        ship, "stacks", deck=tuple(_on_deck(ship, each, draw.uniform(0.04, 0.06)) for each in higher)
    )


def ice(ship, draw):
    return replace(bulkheads(ship, draw), case="ice") if draw.random() < 0.3 else Loading(ship, "ice")


def stacks_with_ice(ship, draw):
    return replace(stacks(ship, draw), case="stacks-ice")


def timber_departure(ship, draw):
    return Loading(ship, "timber", deck=(_on_deck(ship, ship.timber, draw.uniform(0.35, 0.5)),))


def timber_arrival(ship, draw):
    return replace(timber_departure(ship, draw), stage="arrival")


def timber_with_ice(ship, draw):
    return replace(
        timber_departure(ship, draw), case="timber-ice", stage=("departure", "arrival")[draw.integers(2)]
    )


def iced_timber_beyond_its_case(ship, draw):
    block = ship.timber._replace(fore=ship.x(0.95))
    return Loading(ship, "timber-ice", deck=(_on_deck(ship, block, 0.4),))


def timber_short_of_the_sides(ship, draw):
    return Loading(ship, "timber", deck=(_on_deck(ship, ship.timber, 0.45, draw.uniform(0.962, 0.98)),))


def narrow_timber(ship, draw):
    """It earns no credit, and nor do the next three."""
    return Loading(ship, "timber", deck=(_on_deck(ship, ship.timber, 0.45, draw.uniform(0.92, 0.95)),))


def long_narrow_timber(ship, draw):
    block = ship.timber._replace(fore=ship.x(0.95))
    return Loading(ship, "timber", deck=(_on_deck(ship, block, 0.45, draw.uniform(0.84, 0.88)),))


def short_timber(ship, draw):
    block = ship.timber._replace(fore=ship.x(draw.uniform(0.5, 0.7)))
    return Loading(ship, "timber", "arrival", deck=(_on_deck(ship, block, 0.45),))


def timber_over_grain(ship, draw):
    return replace(timber_arrival(ship, draw), grain=(_slack(ship, "No.2", draw, 0.1, 0.2),))


ORDINARY = (
    bulkheads,
    tween_deck,
    stacks,
    ice,
    stacks_with_ice,
    timber_departure,
    timber_arrival,
    timber_with_ice,
)
UNUSUAL = (
    stacks_beyond_their_case,
    iced_timber_beyond_its_case,
    timber_short_of_the_sides,
    narrow_timber,
    long_narrow_timber,
    short_timber,
    timber_over_grain,
)


def loadings(ship, seed, rounds=1):
    """One of each kind in each round, from 0.4 % of the length by the bow to 0.9 % by the stern."""
    draw = np.random.default_rng([seed, 2])
    for kind in rounds * (*ORDINARY, *UNUSUAL):
        draft, trim = draw.uniform(0.8, 0.98) * ship.draft, draw.uniform(-0.4, 0.9) * ship.length / 100
        yield kind, kind(ship, draw).made_up_to(draft, trim)


@dataclass(frozen=True)
class Trial:
    kind: str
    loading: Loading
    fsm: float
    # None for one that is safe, but that a judge may refuse.
    is_good: bool | None

    def __str__(self):
        truth = self.loading.states[0][1]
        return f"{self.loading.ship.length:g} m, {self.kind}: draft {truth.draft:.3f}, trim {truth.trim:.3f}"

    @property
    def in_hand(self):
        """In m of KG."""
        return (self.loading.most_fsm - self.fsm) / self.loading.without_ice.mass


def near_the_kg_limit(kind, loading, over):
    """The loading with its KG `over` its limit by so many m; and, if it is ordinary, with some in hand."""
    mass = loading.without_ice.mass
    yield Trial(kind.__name__, loading, max(loading.most_fsm + over * mass, 0), False)
    # The tables hold all three load cases of ice on timber to the limit with ice on one side, which costs KG.
    fsm = loading.most_fsm - (0.25 if kind is timber_with_ice else 0.15) * mass
    if kind in ORDINARY and fsm > 0:
        yield Trial(kind.__name__, loading, fsm, True)


def near_other_limits(ship, seed):
    """Stable loadings, 2 cm to either side of a load line, and 2 % to either side of the load on the 'tween deck."""
    draw, space = np.random.default_rng([seed, 3]), ship.compartment("No.1 tween")
    marks = {bulkheads: ship.draft, timber_arrival: ship.timber_draft, narrow_timber: ship.draft}
    for side in (-0.02, 0.02):
        found = {
            f"load line, {kind.__name__}": kind(ship, draw).made_up_to(mark + side, 0.2)
            for kind, mark in marks.items()
        }
        depth = 0.2 * space.box.depth
        heavy = Loading(ship, grain=(Slack(space, depth, depth / TWEEN_DECK_LOAD / (1 + side)),))
        found["load on the 'tween deck"] = heavy.made_up_to(0.9 * ship.draft, 0.2)
        for kind, loading in found.items():
            fsm = loading.most_fsm - 0.4 * loading.without_ice.mass
            if fsm > 0:
                yield Trial(kind, loading, fsm, loading.is_within_limits)


def as_condition(trial):
    """With the keys of a condition file."""
    loading, name = trial.loading, "Timber" if trial.loading.has_timber else "Containers"
    weights = [{"name": "Stores", "stores": True, "fsm": trial.fsm} | loading.low._asdict()]
    for number, (block, weight, breadth) in enumerate(loading.deck, 1):
        area = breadth * loading.ship.deck_area(block.aft, block.fore)
        weights.append(
            {"name": f"{name} {number}", "on": "deck", "area": area} | weight._asdict() | block._asdict()
        )
    cargo = [
        {"hold": each.space.name, "mass": each.weight.mass, "stowage_factor": each.stowage_factor}
        for each in loading.grain
    ]
    keys = {"weights": weights, "cargo": cargo, "bulkheads": loading.placing, "stage": loading.stage}
    return keys | ({"case": loading.case} if loading.case else {})
