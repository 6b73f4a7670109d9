"""The part of a hold between two transverse planes, as a hold of its own."""

from itertools import pairwise

import numpy as np

from manualgen.base.numeric import floats
from manualgen.geometry.loft import Loft, matched
from manualgen.geometry.mesh_shape import MeshShape
from manualgen.ship.deck import Deck
from manualgen.ship.hold import CrossSection, Division, Hold

# In m. What is left of a division or an opening counts only if it is longer than this.
_SLIVER = 1e-3
_FORWARD = floats([1, 0, 0])


def cut_hold(hold: Hold, name: str, aft: float, fore: float) -> Hold:
    """The part of a hold that has a shape, from `aft` to `fore` in m forward of the aft perpendicular.

    Its hatches end at the cuts. So the bulkhead is the boundary from which the void depth is found (Grain Code B 1.1).
    It keeps its fixed decks, and its pontoons are out.
    """
    shape = hold.shape
    is_kept = {"aft": aft <= shape.x[0], "fore": fore >= shape.x[-1]}
    part = hold.changed(
        name=name,
        sections=_sections(shape, aft, fore) if isinstance(shape, Loft) else (),
        dimensions=(),
        hatch=tuple(filter(None, (each.between(aft, fore) for each in hold.hatch))),
        stools=tuple(stool for stool in hold.stools if is_kept[stool.end]),
        division=hold.division and _division(hold.division, aft, fore),
        divisions=tuple(filter(None, (_division(each, aft, fore) for each in hold.divisions))),
        positions=(),
        decks=tuple(_deck(deck, aft, fore) for deck in hold.decks if not deck.movable),
    )
    if isinstance(shape, Loft):
        return part
    return part.with_mesh(MeshShape(shape.body.between(_FORWARD, aft, fore)))


def _sections(shape: Loft, aft: float, fore: float) -> tuple[CrossSection, ...]:
    """Both ends of each stretch within the cuts, with their points paired as they are in the whole hold."""
    sections: list[CrossSection] = []
    for (start, end), outlines in zip(pairwise(shape.x.tolist()), pairwise(shape.outlines)):
        if min(end, fore) <= max(start, aft):
            continue
        first, last = matched(*outlines)
        for x in (max(start, aft), min(end, fore)):
            points = np.round(first + (last - first) * (x - start) / (end - start), 9)
            section = CrossSection.model_construct(x=x, points=tuple(map(tuple, points.tolist())))
            if section not in sections[-1:]:
                sections.append(section)
    return tuple(sections)


def _deck(deck: Deck, aft: float, fore: float) -> Deck:
    cut = (
        each.model_copy(update={"aft": max(each.aft, aft), "fore": min(each.fore, fore)})
        for each in deck.hatch
    )
    return deck.model_copy(update={"hatch": tuple(each for each in cut if each.fore - each.aft > _SLIVER)})


def _division(division: Division, aft: float, fore: float) -> Division | None:
    start = aft if division.aft is None else max(division.aft, aft)
    end = fore if division.fore is None else min(division.fore, fore)
    return division.model_copy(update={"aft": start, "fore": end}) if end - start > _SLIVER else None
