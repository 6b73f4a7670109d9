"""The documents that can be built, and the tables that each exports as CSV."""

from collections.abc import Callable
from dataclasses import dataclass

from manualgen.content.document import Document
from manualgen.documents.grain_limits import allowable_moments, critical_heel
from manualgen.documents.hold_mass import hold_mass
from manualgen.documents.kg_limits import kg_limits
from manualgen.ship.ship import Ship


@dataclass(frozen=True)
class Entry:
    compose: Callable[[Ship], Document]
    tables: tuple[str, ...]


DOCUMENTS = {
    "allowable-moments": Entry(allowable_moments, ("allowable-moments",)),
    "critical-heel": Entry(critical_heel, ("critical-heel",)),
    "kg-limits": Entry(kg_limits, ("kg-limits", "grain-kg-limits")),
    "hold-mass": Entry(hold_mass, ("hold-mass",)),
}
