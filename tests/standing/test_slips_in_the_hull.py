"""No slip of typing in a hull raises a KG limit by over 2 cm, or an allowable moment by over 2 %, unstopped.

A seeded sample is tried by default. With STANDING_SLIPS=all, every slip is, also in offsets and in coarser hulls.
"""

import os
import random

import pytest
from support.files import ROOT
from support.hull_slips import as_offsets, mistakes, survey
from support.seeded_ships import design

from manualgen import load_ship

IS_WHOLE = os.environ.get("STANDING_SLIPS") == "all"
CASES = [("coaster", "sections"), ("bulk-carrier", "sections")]
if IS_WHOLE:
    # docs/validation.md gives the figures.
    COARSE = pytest.mark.xfail(
        reason="where the bottom rises, a slip in a coarse hull can look fair", strict=True
    )
    CASES += [("coaster", "profile"), *(pytest.param(name, "offsets", marks=COARSE) for name, _ in CASES)]
    CASES += [pytest.param(seed, "seeded", marks=COARSE) for seed in (1, 2)]


@pytest.mark.parametrize(("name", "part"), CASES)
def test_no_slip_that_is_let_pass_flatters_the_ship(tmp_path, name, part):
    ship = design(name, True).write(tmp_path) if part == "seeded" else load_ship(ROOT / "ship_inputs" / name)
    if part == "offsets":
        ship = as_offsets(ship, tmp_path)
    tried = mistakes(ship, "profile.csv" if part == "profile" else "hull.csv")
    if not IS_WHOLE:
        tried = random.Random(28).sample(tried, 30)
    gains = survey(ship, tried, 30 if IS_WHOLE else 1)
    kg, moment = map(max, zip(*gains.values()))
    print(f"{name}, {part}: {len(tried)} slips; at most {kg * 1000:.0f} mm of KG and {moment:.1%} of moment")
    assert not {mistake: gain for mistake, gain in gains.items() if max(gain) > 0.02}
