"""Faults in a hold's 'tween decks. The text of each is appended to that hold's key."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from manualgen.ship.bulkheads import stops_along
from manualgen.ship.deck import LOWER, Deck, DeckHatch
from manualgen.ship.hatch import Hatch
from manualgen.ship.hold import Hold

# Parts that overlap by no more than this, in m, only touch.
_TOUCHING = 1e-3


def deck_faults(hold: Hold) -> Iterator[str]:
    """The faults in the decks of a hold whose shape is sound."""
    if not hold.decks:
        return
    names = [LOWER, *(deck.name for deck in hold.decks)]
    if len(set(names)) < len(names):
        yield f'.decks: give each deck a name of its own, and not "{LOWER}"'
    if hold.approved:
        yield ': give "decks" or "approved", not both'
    if any(not deck.movable for deck in hold.decks):
        if not hold.hatch:
            yield ': a hold with a fixed deck needs its "hatch", for the voids under its decks'
        else:
            yield from _bays_without_opening(hold)
        if hold.specially_suitable:
            yield ".specially_suitable: take it out, as the ends of a hold with a fixed deck shall be trimmed"
    sections = [hold.shape.outline_at(x)[:, 1] for x in hold.stations(*hold.shape.x[[0, -1]])]
    floor = max(z.min() for z in sections)
    beams = [min(hatch.end_beam_bottom, hatch.side_girder_bottom) for hatch in hold.hatch]
    roof = min([z.max() for z in sections] + beams + [girder.bottom for girder in hold.girders])
    for deck in sorted(hold.decks, key=lambda deck: deck.height):
        yield from (f'.decks["{deck.name}"]: {fault}' for fault in _faults_of(hold, deck, floor, roof))
        floor = deck.height


def _bays_without_opening(hold: Hold) -> Iterator[str]:
    """A compartment between bulkheads is loaded in combination, so it needs an opening in every deck."""
    if not (hold.positions and hold.extent):
        return
    openings: dict[str, Sequence[Hatch | DeckHatch]] = {"the hold": hold.hatch}
    openings |= {f'deck "{deck.name}"': deck.hatch for deck in hold.decks if deck.hatch and not deck.movable}
    for first, last in pairwise(stops_along(hold.positions, *hold.extent)):
        for owner, hatches in openings.items():
            if not any(min(each.fore, last.aft) - max(each.aft, first.fore) > _TOUCHING for each in hatches):
                yield (
                    f'.positions: no hatch of {owner} opens between "{first.name}" and "{last.name}", so that '
                    "space cannot be loaded; move or take out the position"
                )


def _faults_of(hold: Hold, deck: Deck, floor: float, roof: float) -> Iterator[str]:
    """`floor` is the height in m of the tank top or the deck below, and `roof` that of the hold's own girders."""
    if not floor + _TOUCHING < deck.underside <= deck.height < roof - _TOUCHING:
        yield (
            f"with its thickness, it must lie between {floor:.3f} and {roof:.3f} m above the baseline: over the tank "
            "top or the deck below, and under the girders of the hold's own deck"
        )
        return
    if not (deck.hatch or deck.movable):
        yield 'give its "hatch", or "movable = true" if it is made of pontoons'
    if deck.mass and not deck.movable:
        yield '"mass" is for pontoons; give "movable = true", or take it out, as a fixed deck is in the lightship'
    aft, fore = hold.shape.x[[0, -1]]
    for hatch in deck.hatch:
        if not aft - 1e-6 <= hatch.aft < hatch.fore - _TOUCHING < fore - _TOUCHING + 1e-6:
            yield 'its hatch must lie within the hold, with "fore" forward of "aft"'
        elif hatch.breadth > (room := _breadth_under(hold, deck, hatch.aft, hatch.fore)) + _TOUCHING:
            yield f"its hatch is {hatch.breadth:g} m wide, but the hold is {room:.3f} m wide at that height"
        if not all(floor < z <= deck.height for z in (hatch.end_beam_bottom, hatch.side_girder_bottom)):
            yield (
                f"end_beam_bottom and side_girder_bottom must lie between {floor:.3f} and {deck.height:.3f} m above "
                "the baseline"
            )
    spans = sorted((hatch.aft, hatch.fore) for hatch in deck.hatch)
    if any(first[1] > second[0] + _TOUCHING for first, second in pairwise(spans)):
        yield "two hatches overlap"
    if deck.trunk and (deck.movable or len(hold.decks) > 1 or not _has_hatches_of(hold, deck)):
        yield (
            "a trunk is modelled only on a hold's one fixed deck, whose hatch has the ends and the breadth of the "
            "hold's; give an approved table"
        )


def _breadth_under(hold: Hold, deck: Deck, aft: float, fore: float) -> float:
    """The least breadth of the hold just under a deck, in m, over a length."""
    breadths = []
    for x in hold.stations(aft, fore):
        outline = hold.outline_at(x)
        in_layer = outline.above(deck.underside - _TOUCHING)[0] - outline.above(deck.underside)[0]
        breadths.append(float(in_layer) / _TOUCHING)
    return min(breadths)


def _has_hatches_of(hold: Hold, deck: Deck) -> bool:
    if any("breadth_fore" in each.model_fields_set for each in hold.hatch):
        return False
    own = sorted((round(each.aft, 3), round(each.fore, 3), round(each.breadth, 3)) for each in deck.hatch)
    return own == [(round(each.aft, 3), round(each.fore, 3), round(each.breadth, 3)) for each in hold.hatches]
