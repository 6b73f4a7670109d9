"""The one statement that a ship's data hold no limit from damage stability (SOLAS II-1/5-1)."""

from manualgen.content.document import Prose
from manualgen.content.text import Text
from manualgen.ship.input_tables import MIN_GM
from manualgen.ship.ship import Ship

# In m: the length from which a cargo ship needs a damage stability calculation (SOLAS II-1/4.2.1).
_REQUIRED_FROM = 80


def needs_damage_limit(ship: Ship) -> bool:
    """Whether SOLAS II-1 may ask for one. Its length can be up to 96 % of that of a deep waterline."""
    particulars = ship.particulars
    return max(particulars.length_bp, 0.96 * (particulars.length_overall or 0)) >= _REQUIRED_FROM


def no_damage_limit(ship: Ship) -> tuple[Prose, ...]:
    """The box that each document with KG limits or verdicts has once, at its start; nothing if she has the limit."""
    return () if ship.has(MIN_GM) else (Prose(Text("warning.no_damage_limit"), "warning"),)
