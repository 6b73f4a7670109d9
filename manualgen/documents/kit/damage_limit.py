"""The one statement that a ship's data hold no limit from damage stability (SOLAS II-1/5-1)."""

from manualgen.content.document import Prose
from manualgen.content.text import Text
from manualgen.ship.input_tables import MIN_GM
from manualgen.ship.ship import Ship

# In m: the length from which a cargo ship needs a damage stability calculation (SOLAS II-1/4.2.1).
_REQUIRED_FROM = 80


def needs_damage_limit(ship: Ship) -> bool:
    """Whether the ship may be long enough for SOLAS II-1 to require a limit from damage stability.

    The length in SOLAS can be 96 % of a deep waterline's, so 96 % of the length overall is counted as well as LBP.
    """
    particulars = ship.particulars
    return max(particulars.length_bp, 0.96 * (particulars.length_overall or 0)) >= _REQUIRED_FROM


def no_damage_limit(ship: Ship) -> tuple[Prose, ...]:
    """The box at the start of each document with KG limits or verdicts; nothing if the ship has the limit."""
    return () if ship.has(MIN_GM) else (Prose(Text("warning.no_damage_limit"), "warning"),)
