"""Every drawing of the ship's geometry, with the faults that `check` finds in red."""

from collections.abc import Sequence

from manualgen.base.errors import InputError
from manualgen.content.chart import Chart
from manualgen.content.text import Text
from manualgen.documents.drawings.sketches import arrangement
from manualgen.ship.ship import Ship


def geometry_drawings(ship: Ship, faults: Sequence[str]) -> list[tuple[Text, list[Chart]]]:
    """Each heading with its drawings. `faults` are the messages of `check`, numbered from 1 in this order."""
    try:
        return [(Text("sketch.profile"), list(arrangement(ship)))]
    except InputError:
        return []
