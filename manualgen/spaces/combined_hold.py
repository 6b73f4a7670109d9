"""What a hold with fixed 'tween decks contains when it is loaded in combination, with the lower hatches open."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from manualgen.base.numeric import Array
from manualgen.geometry.body import FORWARD, STARBOARD, UP, Body
from manualgen.ship.condition import Ends
from manualgen.ship.deck import Deck
from manualgen.ship.hold import Hold
from manualgen.spaces.combined_voids import shifted_under_decks
from manualgen.spaces.hold_contents import PartFilling
from manualgen.spaces.layers import floors_and_roofs, layer
from manualgen.spaces.shaped_hold import ShapedHold
from manualgen.spaces.voids import ShiftedVoids

# In m. Levels are printed to this.
_MILLIMETRE = 0.001


def _less_plating(body: Body, deck: Deck) -> Body:
    """A space without what a deck's thickness takes from it. The deck's openings stay."""
    if not deck.thickness:
        return body
    slab = body.between(UP, deck.underside, deck.height)
    # A body that is turned inside out counts negatively.
    body += Body(slab.vertices, slab.faces[:, ::-1])
    for hatch in deck.hatch:
        side = hatch.breadth / 2
        body += slab.between(FORWARD, hatch.aft, hatch.fore).between(STARBOARD, -side, side)
    return body


def whole_hold(hold: Hold) -> ShapedHold:
    """All of a hold that has a shape: in combination if it has a fixed deck, and otherwise open."""
    fixed = sorted((deck for deck in hold.decks if not deck.movable), key=lambda deck: -deck.height)
    if not fixed:
        return ShapedHold(hold)
    under_deck = hold.under_deck
    for deck in fixed:
        under_deck = _less_plating(under_deck, deck)
    return CombinedHold(hold.changed(space=(hold.shape, under_deck), specially_suitable=False), tuple(fixed))


@dataclass(frozen=True, eq=False)
class CombinedHold(ShapedHold):
    """One body of grain through all the decks of a hold. Its ends are always trimmed."""

    # The fixed ones, from the top down.
    decks: tuple[Deck, ...]

    @cached_property
    def _spaces(self) -> list[Hold]:
        """The Code shares out the voids for a centreline division only, so any other earns nothing when filled."""
        on_centreline = tuple(each for each in self.hold.all_divisions if not each.y)
        hold = self.hold.model_copy(update={"division": None, "divisions": on_centreline})
        return [layer(hold, floor, roof) for floor, roof in floors_and_roofs(self.decks)]

    @property
    def has_trunk(self) -> bool:
        """Whether a trunk joins its lower hatch to the upper (Grain Code B 4)."""
        return any(deck.trunk for deck in self.decks)

    @cached_property
    def voids_by_deck(self) -> list[list[ShiftedVoids]]:
        """The voids of the filled hold: those under its own deck, and then those under each of `decks`."""
        return shifted_under_decks(self._spaces, has_trunk=self.has_trunk)

    @cached_property
    def _shifts(self) -> dict[Ends, list[ShiftedVoids]]:
        return {Ends.TRIMMED: [shift for under_deck in self.voids_by_deck for shift in under_deck]}

    @property
    def workings(self) -> dict[Ends, list[ShiftedVoids]]:
        """None, as the working of one deck cannot show what passes between decks. See `voids_by_deck`."""
        return {}

    @cached_property
    def cover_void_matters_from(self) -> dict[Ends, float]:
        """From half the hold's height, where the moment of the filled hold starts to count."""
        return {Ends.TRIMMED: sum(self.levels) / 2}

    @cached_property
    def void_levels(self) -> list[float]:
        """For each of `decks`, the level in m from which the grain has voids under it: that of the deepest."""
        levels = []
        for deck, shifts in zip(self.decks, self.voids_by_deck[1:]):
            depths = [zone.depth for each in shifts for zone in each.strip.zones if zone.kind != "hatchway"]
            levels.append(round(deck.underside - max(depths, default=0.0), 3))
        return levels

    @cached_property
    def _moments_under_slack(self) -> list[float]:
        """For each of `decks`: with the surface in the space on it, the moment in m4 of all the voids below.

        Each deck keeps the share of the excess that it has in a filled hold. The shares that rise to the slack space
        only lower its level.
        """
        moments = []
        for top in range(len(self.decks)):
            spaces = self._spaces[top:]
            _, *below = shifted_under_decks(spaces, has_trunk=self.has_trunk, divided=False)
            moments.append(sum(shift.moment for under_deck in below for shift in under_deck))
        return moments

    @property
    def notable_levels(self) -> list[float]:
        """The levels in m at which a curve has a corner or a step, in no order."""
        levels = super().notable_levels
        for deck, void_level in zip(self.decks, self.void_levels):
            levels += [void_level - _MILLIMETRE, void_level, deck.underside, deck.height]
        return [level for level in levels if level >= self.levels[0]]

    def partly_filled(self, levels: Array) -> PartFilling:
        """The grain at each level in m, with the moment of its surface and of the voids under the decks below it.

        The surface tilts to one plane through the whole hold, as if no deck or trunk held it back. The Code does not
        say how grain passes a deck, and this gives the larger moment.
        """
        grain = super().partly_filled(levels)
        of_voids = np.zeros(len(levels))
        for void_level, moment in zip(self.void_levels, self._moments_under_slack):
            of_voids = np.maximum(of_voids, np.where(levels >= void_level - 1e-9, moment, 0.0))
        return replace(
            grain,
            vcg=grain.vcg + self._lifted_by_voids(levels) / np.maximum(grain.volume, _MILLIMETRE),
            heeling_moment=grain.heeling_moment + of_voids,
        )

    def _lifted_by_voids(self, levels: Array) -> Array:
        """A vertical moment in m4. The grain that would fill the voids under a deck lies at the surface instead."""
        moment = np.zeros(len(levels))
        for shifts in self.voids_by_deck[1:]:
            volume = sum(each.strip.length * each.area for each in shifts)
            z_moment = sum(each.strip.length * each.z_moment for each in shifts)
            moment += np.maximum(volume * levels - z_moment, 0)
        return moment * self.hold.volume_factor
