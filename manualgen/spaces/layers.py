"""The spaces between a hold's decks, each as a hold of its own. Heights are in m above the baseline."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

import numpy as np

from manualgen.base.numeric import Array
from manualgen.geometry.body import UP, Body
from manualgen.geometry.mesh_shape import SpaceShape
from manualgen.ship.deck import Deck
from manualgen.ship.hatch import Hatch
from manualgen.ship.hold import Hold

# In m. Heights are given to the millimetre, so a gap of no more than that is none.
TOUCHING = 1e-3


@dataclass(frozen=True, eq=False)
class _Slice:
    """The part of a shape between two heights. It serves wherever the shape does."""

    whole: SpaceShape
    low: float
    high: float
    mirrored = False

    @property
    def x(self) -> Array:
        return self.whole.x

    @cached_property
    def body(self) -> Body:
        return self.whole.body.between(UP, self.low, self.high)

    @cached_property
    def outlines(self) -> tuple[Array, ...]:
        return tuple(self.outline_at(x) for x in self.x)

    def outline_at(self, x: float) -> Array:
        ring = self.whole.outline_at(x)
        points = []
        for start, end in zip(ring, np.roll(ring, -1, axis=0)):
            if self.low <= start[1] <= self.high:
                points.append(start)
            for height in sorted((self.low, self.high), reverse=bool(end[1] < start[1])):
                if min(start[1], end[1]) < height < max(start[1], end[1]):
                    share = (height - start[1]) / (end[1] - start[1])
                    points.append(np.array([start[0] + share * (end[0] - start[0]), height]))
        # Sections are compared point by point, so the count shall not depend on where the cuts fall.
        return np.array(points + points[-1:] * (3 * len(ring) - len(points)))


def _shut_hatches(deck: Deck) -> tuple[Hatch, ...]:
    """A deck's openings as seen from below. A cover whose void is not given is taken as hollow to its full depth."""
    shut = []
    for hatch in deck.hatch:
        void = deck.height - hatch.side_girder_bottom if hatch.cover_void is None else hatch.cover_void
        keys: dict[str, Any] = dict(hatch) | {"coaming_top": deck.underside, "cover_void": void}
        # Their depths count from the deck's upper surface, which gives the deeper void.
        for bottom in ("end_beam_bottom", "side_girder_bottom"):
            keys[bottom] -= deck.thickness
        shut.append(Hatch.model_construct(**keys))
    return tuple(shut)


def layer(hold: Hold, floor: Deck | None, roof: Deck | None, **changes: Any) -> Hold:
    """The space from one deck, or else the tank top, up to another, or else to the hold's own hatch covers.

    Its ends are always trimmed.
    """
    bottom, top = hold.shape.body.bounds[:, 2]
    low, high = floor.height if floor else bottom - 1, roof.underside if roof else top + 1
    changes |= {"decks": (), "specially_suitable": False}
    if roof:
        changes |= {"hatch": _shut_hatches(roof), "girders": ()}
    if floor:
        # In a 'tween deck space, a division counts only if it runs from deck to deck (Grain Code A 10.9).
        standing = tuple(each for each in hold.all_divisions if each.bottom <= floor.height + TOUCHING)
        changes |= {"stools": (), "division": None, "divisions": standing}
    shape = cast(SpaceShape, _Slice(hold.shape, low, high))
    return hold.changed(space=(shape, hold.under_deck.between(UP, low, high)), **changes)


def floors_and_roofs(decks: Sequence[Deck]) -> list[tuple[Deck | None, Deck | None]]:
    """For each space that these decks make, from the top down: the deck under it, and the deck over it."""
    from_top = sorted(decks, key=lambda deck: -deck.height)
    return list(zip([*from_top, None], [None, *from_top]))
