"""Cuts each tank by the hull, so that it can be given by its bulkheads and decks alone."""

import numpy as np

from manualgen.base.errors import InputError
from manualgen.geometry.body import Body
from manualgen.geometry.cutting import Cutter
from manualgen.geometry.mesh import Tangled
from manualgen.geometry.mesh_shape import CutShape
from manualgen.inputs.table.reader import Reader
from manualgen.ship.hull import Hull
from manualgen.ship.tank import Tank

# A tank that loses less than this share of its volume only touches the shell, and stays as it was given.
_NO_LOSS = 1e-4
# As a share of the breadth: twice the usual camber. A deck rises no more than this above its edge.
_MOST_CAMBER = 0.04
# As a multiple of the depth: a tank whose floor is higher than this is unlikely to be in a deckhouse.
_HIGHEST_FLOOR = 2.0
# In m.
_SAME_HEIGHT = 0.01


def cut_by_hull(reader: Reader, hull: Hull, cutter: Cutter, tank: Tank) -> Tank:
    """The tank, less what lies outside the hull. Raises InputError if that leaves nothing."""
    if not tank.has_shape or cutter.surely_contains(tank.shape.body):
        return tank
    place = f'{reader.folder / "ship.toml"}, tanks["{tank.name}"]'
    given = tank.shape.body
    try:
        cut = cutter.inside(given)
        above_deck = _stands_on_deck(hull, given, cut) if tank.above_deck is None else tank.above_deck
        if above_deck:
            cut = cutter.inside(given, open_above=_deck_height(hull, given) - _SAME_HEIGHT)
    except Tangled:
        raise InputError(
            f"{place}: it cannot be cut by the hull in {hull.label}, as one of the two is not a closed surface. "
            'Check their sections, or give the tank by its sounding "table".'
        ) from None
    if cut is None:
        raise InputError(f"{place}.{tank.form}: {_nothing_inside(hull, given)}")
    if above_deck and tank.above_deck is None:
        reader.account.details.append(
            f"{place}: it stands on the deck or above it, so the deck does not cut it."
        )
    if cut.volume > (1 - _NO_LOSS) * given.volume:
        return tank
    reader.account.details.append(
        f"{place}: the hull cuts its moulded volume from {given.volume:.2f} to {cut.volume:.2f} m3"
        f"{' on each side' if tank.side == 'both' else ''}, by {100 * (1 - cut.volume / given.volume):.3g} %."
    )
    if tank.above_deck is None and _may_pass_through_deck(hull, given, cut):
        reader.account.warnings.append(
            f"{place}: its top is at {given.bounds[1, 2]:.2f} m, and the deck cuts it off at "
            f"{cut.bounds[1, 2]:.2f} m. Give above_deck = true if the tank goes on above the deck, "
            "or above_deck = false if it ends there."
        )
    return tank.with_mesh(CutShape(cut))


def _deck_height(hull: Hull, tank: Body) -> float:
    """The least height of the deck edge beside a tank, in m."""
    x, _, z = hull.deck_edge.T
    return float(np.interp(np.clip(x, *tank.bounds[:, 0]), x, z).min())


def _stands_on_deck(hull: Hull, given: Body, cut: Body | None) -> bool:
    """Whether a tank is in a deckhouse that the hull leaves out: no more of it is inside than the camber."""
    ship = hull.description.ship
    floor, top = given.bounds[:, 2]
    if cut and cut.bounds[1, 2] > min(floor + _MOST_CAMBER * ship.breadth, top - _SAME_HEIGHT):
        return False
    return bool(_deck_height(hull, given) - _SAME_HEIGHT <= floor <= _HIGHEST_FLOOR * ship.depth)


def _may_pass_through_deck(hull: Hull, given: Body, cut: Body) -> bool:
    """Whether a tank stands well above the deck. One that is broader than the ship is plainly meant to be cut."""
    breadth = hull.description.ship.breadth
    is_higher = given.bounds[1, 2] > cut.bounds[1, 2] + _MOST_CAMBER * breadth
    return bool(is_higher and given.bounds[1, 1] <= 0.505 * breadth)


def _nothing_inside(hull: Hull, given: Body) -> str:
    (aft, inner, bottom), (fore, outer, top) = given.bounds
    written = hull.description.x_as_written
    cure = "Correct its position"
    if bottom > _HIGHEST_FLOOR * hull.description.ship.depth:
        cure += "; or, if it stands so high above the deck, give above_deck = true"
    return (
        f"no part of it is inside the hull. It spans x {written(aft):.2f} to {written(fore):.2f}, "
        f"y {inner:.2f} to {outer:.2f} and z {bottom:.2f} to {top:.2f} m. {cure}."
    )
