"""Openings that lie far outside the ship, or under the deck. Lengths are in m."""

from collections.abc import Iterable
from pathlib import Path

from manualgen.base.errors import InputError
from manualgen.geometry.shared_volume import section_limits
from manualgen.ship.description import Description, Opening
from manualgen.ship.hull import Hull

# As shares of the breadth: how far a deckhouse may overhang the side, and how far in from it a side port may be given.
_OVERHANG = 0.1
_NEAR_SIDE = 0.1
# As a share of the depth. An opening that is less far under the deck may be in a recess.
_RECESS = 0.1
# A profile may leave out a ventilator that stands this high on its highest part.
_OVER_PROFILE = 2.0


def _slip(description: Description, hull: Hull | None, opening: Opening) -> str | None:
    given = description.ship
    side, deck = section_limits(hull.body, opening.x) if hull else (given.breadth / 2, given.depth)
    deck = min(deck, given.depth)
    y = abs(opening.y)
    if not -0.15 < opening.x / given.length_bp < 1.15:
        return f"x = {description.x_as_written(opening.x):g} is beyond the ends of the ship"
    # The hull may be given without the flare of a forecastle or a poop, so its ends are allowed more.
    if y > min(side + 2 * _OVERHANG * given.breadth, (0.5 + _OVERHANG) * given.breadth):
        return f"y = {opening.y:g} m is {y - side:.2f} m outside the side of the ship"
    if opening.z > given.depth + given.breadth + 5 and "z" not in given.confirmed:
        return f"z = {opening.z:g} m is {opening.z - deck:.2f} m above the deck"
    if hull and opening.z > hull.top_of_profile + _OVER_PROFILE and "z" not in given.confirmed:
        return f"z = {opening.z:g} m is above the whole profile, which reaches {hull.top_of_profile:g} m"
    # Without a hull, it is not known where the side is at the ends of the ship.
    inboard = side - _NEAR_SIDE * given.breadth if hull else side / 2
    if opening.z < deck - _RECESS * given.depth and y < inboard:
        return f"z = {opening.z:g} m is {deck - opening.z:.2f} m under the deck, and it is not in the side"
    return None


def opening_slips(
    file: Path, description: Description, hull: Hull | None, openings: Iterable[Opening]
) -> list[str]:
    """A message for each of these openings that is out of place, and not confirmed."""
    return [
        f'{file}, openings["{opening.name}"]: {slip}. Correct it; if it is right, add confirmed = true to the opening.'
        for opening in openings
        if not opening.confirmed and (slip := _slip(description, hull, opening))
    ]


def refuse_unprotected_slips(file: Path, description: Description, hull: Hull) -> None:
    """Raises InputError if an opening that sets the flooding angle is out of place."""
    unprotected = (each for each in description.openings if not each.weathertight)
    if slips := opening_slips(file, description, hull, unprotected):
        raise InputError(*slips)
