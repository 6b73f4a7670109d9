import numpy as np
import pytest
from support.box import Box

from manualgen.inputs.plausibility.hull_against_tables import _kn_of_hull

DRAFTS, HEELS = np.linspace(2, 9, 60), ["10", "30", "50"]


class BoxHull:
    def __init__(self):
        self.heeled = set()

    def read(self, trim, at, names):
        self.heeled |= set(at)
        return np.array([Box().kn(draft, names) for draft in at]).reshape(-1, len(names))


def test_a_right_table_is_heeled_at_few_rows():
    hull, exact = BoxHull(), BoxHull().read(0, DRAFTS, HEELS)
    assert _kn_of_hull(hull, 0, DRAFTS, HEELS, exact) == pytest.approx(exact, abs=0.025)
    assert len(hull.heeled) < 30


@pytest.mark.parametrize("slip", [0.051, -0.051])
def test_a_row_that_is_just_beyond_the_tolerance_is_compared_with_the_hull_itself(slip):
    exact = BoxHull().read(0, DRAFTS, HEELS)
    for row in range(len(DRAFTS)):
        typed = exact.copy()
        typed[row, 1] += slip
        assert _kn_of_hull(BoxHull(), 0, DRAFTS, HEELS, typed)[row] == pytest.approx(exact[row], abs=1e-9)
