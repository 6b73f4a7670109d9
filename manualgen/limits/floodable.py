"""Whether a ship must survive a flooded hold, and which of her holds can be flooded."""

from manualgen.rules import flooding
from manualgen.ship.kind import ShipKind
from manualgen.ship.ship import Ship


def is_large_bulk_carrier(ship: Ship) -> bool:
    """Whether SOLAS XII/4, UR S1A and UR S17 apply to her. A ship of unknown kind may be a bulk carrier."""
    may_be_bulk_carrier = ship.description.kind in (ShipKind.BULK_CARRIER, ShipKind.ORE_CARRIER, None)
    return flooding.applies(may_be_bulk_carrier, ship.particulars.length_bp)


def floodable(ship: Ship) -> list[str]:
    """The names of the holds that can be flooded, which are those with a shape."""
    return [hold.name for hold in ship.holds if hold.has_shape]


def can_be_flooded(ship: Ship) -> bool:
    """Whether her files give a hull, and a hold with a shape."""
    return ship.has_hull and bool(floodable(ship))
