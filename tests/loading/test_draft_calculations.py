"""The hand calculations of trim and drafts, against the closed forms for a box 100 m long and 20 m wide."""

import numpy as np
import pytest
from support.box import RHO, Box

from manualgen.inputs.load import load_ship
from manualgen.loading.draft_calculations import draft_changes, drafts_by_hand

TPC = RHO * 100 * 20 / 100
# Of the waterplane alone: density x B L^3 / 12, over 100 L.
MTC = RHO * 20 * 100**3 / 12 / (100 * 100)


@pytest.fixture
def box(tmp_path):
    return load_ship(Box().write(tmp_path / "box"))


def test_a_weight_at_the_edge_of_the_middle_third_leaves_the_far_draft_unchanged(box):
    aft, fore = draft_changes(box, 100, np.array([100 / 3, 50, 200 / 3]), TPC, 50.0, MTC)
    sinkage = 100 / TPC
    assert aft == pytest.approx([2 * sinkage, sinkage, 0])
    assert fore == pytest.approx([0, sinkage, 2 * sinkage])


def test_a_box_trims_until_the_centroid_of_its_profile_is_under_g(box):
    # A trapezium with sides of 5.6 m and 4.4 m has its centroid at L (a + 2 f) / 3 (a + f) = 48 m.
    found = drafts_by_hand(box, displacement=Box().displacement(5), lcg=48, draft=5, lcb=50, lcf=50, mtc=MTC)
    assert (found.aft, found.amidships, found.fore) == pytest.approx((5.6, 5.0, 4.4))
    assert (found.lever, found.stern_trim) == pytest.approx((2.0, 1.2))
