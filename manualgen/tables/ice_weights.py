"""The ice of a case as one weight, for a loading that is worked out by hand."""

import numpy as np

from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.limits.cases import stow_of
from manualgen.loading.case_loads import ice_at, icings
from manualgen.loading.deadweight import total
from manualgen.ship.condition import Condition, Weight
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import at_drafts
from manualgen.tables.drafts import few_level_drafts
from manualgen.tables.glossary import numbers, words

_DRAFTS = 6


def ice_weights(ship: Ship) -> Table:
    """All the ice that `condition` adds, by the level draft without it. `ship` is in a case that has ice."""
    assert ship.case and ship.bare
    stow = stow_of(ship)
    # The ice depends on where the timber stands, and not on its mass.
    timber = (
        [Weight.model_construct(mass=1.0, on="deck", aft=stow.aft, fore=stow.fore, top=stow.top)]
        if stow
        else []
    )
    condition = Condition.model_construct(case=ship.case.name, weights=tuple(timber))
    rows = [
        (icing, draft) for icing in icings(ship.bare, condition) for draft in few_level_drafts(ship, _DRAFTS)
    ]
    ice = [
        total(ice_at(ship.bare, condition, at_drafts(ship, 0.0, [draft]), draft, icing, 0.0))
        for icing, draft in rows
    ]
    columns = (
        words("item", [Text(f"cases.iced_{icing}" if stow else "cases.iced") for icing, _ in rows]),
        numbers("draft", [draft for _, draft in rows]),
        numbers("item_mass", [each.mass for each in ice], "up"),
        numbers("lcg", ship.x_as_written(np.array([each.lcg for each in ice]))),
        numbers("vcg", [each.vcg for each in ice], "up"),
    )
    return Table("ice", columns, axes=("item", "draft"))
