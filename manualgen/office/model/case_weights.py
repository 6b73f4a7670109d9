"""The weights that the chosen case adds at a stage."""

from collections.abc import Sequence

from manualgen.office.kit.formulas import Working
from manualgen.office.model.loading_entries import VoyageEntries
from manualgen.office.model.spaces import FurtherWeight, WeightCells
from manualgen.office.model.weight_cells import OtherWeight
from manualgen.ship.ship import Ship


def case_weights(
    ship: Ship,
    working: Working,
    voyage: VoyageEntries,
    stage: str,
    density: str,
    weights: Sequence[OtherWeight],
    loads: Sequence[WeightCells],
) -> list[FurtherWeight]:
    """The same list for each stage. `loads` are all else on board but the `empty_ship`; `density` is the water's."""
    return []
