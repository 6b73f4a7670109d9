"""How far a submitted value may be from ours, on each side, where the user sets no tolerance.

IACS UR L5 holds a loading computer to approved data. It is too wide for a KG limit itself, and as a share alone it is
too narrow for a moment near zero.
"""

import math
from collections import defaultdict
from dataclasses import replace

from manualgen.base.tolerance import Tolerance
from manualgen.review.submitted.comparison import ComparedCell
from manualgen.tables.glossary import CRITERION_LIMITS, column_quantity

_KG_LIMITS = ("max_kg", "min_kg", "min_gm", *CRITERION_LIMITS)
_KG_LIMIT_IF_UNSAFE = Tolerance(amount=0.05)
# In t m for each tonne: what 1 cm of KG does to the moment that heels the ship to 12°.
_MOMENT_FLOOR = 0.01 * math.tan(math.radians(12))
# In m⁴.
_VOLUMETRIC_FLOOR = 1.0
_ROUNDING_STEPS = (100, 50, 10, 5, 1, 0.5, 0.1, 0.05, 0.01)
# Fewer values than this may be round by chance.
_VALUES_THAT_SHOW_A_STEP = 3


def usual_tolerances(name: str, displacement: float) -> tuple[Tolerance, Tolerance]:
    """A column's tolerance on the safe side and on the unsafe side, in a row with this displacement in t."""
    usual = column_quantity(name).tolerance or Tolerance()
    if name == "moment":
        usual = replace(usual, amount=_MOMENT_FLOOR * displacement)
    elif name.startswith("heeling_moment"):
        usual = replace(usual, amount=_VOLUMETRIC_FLOOR)
    return usual, _KG_LIMIT_IF_UNSAFE if name in _KG_LIMITS else usual


def _rounding_step(values: set[float]) -> float:
    """The coarsest step that all the values of a column are multiples of; 0 if they show none."""
    if len(values) < _VALUES_THAT_SHOW_A_STEP:
        return 0.0
    steps = (
        step for step in _ROUNDING_STEPS if all(abs(math.remainder(each, step)) < 1e-6 for each in values)
    )
    return next(steps, 0.0)


def less_own_rounding(cells: list[ComparedCell]) -> list[ComparedCell]:
    """The cells, where one that the table has only rounded toward safety, as to 10 t m, does not differ."""
    values = defaultdict(set)
    for cell in cells:
        if cell.submitted and not math.isnan(cell.submitted):
            values[cell.column].add(cell.submitted)
    steps = {column: _rounding_step(each) for column, each in values.items()}
    return [
        replace(cell, differs=False)
        if cell.differs and not cell.unsafe and abs(cell.excess) < steps.get(cell.column, 0)
        else cell
        for cell in cells
    ]
