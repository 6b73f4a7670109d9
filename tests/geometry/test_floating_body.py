import numpy as np
import pytest
from pytest import approx
from support.meshes import box

from manualgen.geometry.body import UP, Body, NoWaterline
from manualgen.geometry.floating_body import heeled_at_once, pose
from manualgen.geometry.outline import Outline

# 100 m long, 20 m broad and 10 m deep.
BARGE = Body.from_triangles(np.array(box(), dtype=float))


def test_every_heel_found_at_once_follows_the_wall_sided_formula():
    draft, heels = np.array([4.0, 5.0]), np.radians(np.arange(1, 22))
    volume, gravity = 2000 * draft, np.array([[50.0, 0, 5], [50.0, 0, 6]])
    upright = pose(BARGE, volume, 0.0, np.zeros(2), gravity)
    found = heeled_at_once(BARGE, volume, heels, upright, gravity)
    heel, bm = np.append(0, heels)[:, None], 20**2 / (12 * draft)
    assert found.kn == approx(np.sin(heel) * (draft / 2 + bm + bm * np.tan(heel) ** 2 / 2), abs=1e-4)


def test_she_trims_until_b_is_under_g():
    # A box with a waterline of slope t has B aft of amidships by BML t, and higher by BML t² / 2.
    slope, bml = 0.03, 100**2 / (12 * 5)
    gravity = np.array([[50 - bml * slope, 0, 2.5 + bml * slope**2 / 2]])
    assert np.tan(pose(BARGE, np.array([10_000.0]), 0.0, np.zeros(1), gravity).trim) == approx(
        slope, abs=1e-5
    )


@pytest.mark.parametrize(
    ("volume", "lcg"), [([5000, 21_000, 5000], [50, 50, 50]), ([5000, 19_000, 5000], [45, 20, 55])]
)
def test_only_the_loading_that_founders_is_named(volume, lcg):
    gravity = np.column_stack([lcg, np.zeros(3), np.full(3, 5.0)])
    with pytest.raises(NoWaterline) as raised:
        pose(BARGE, np.array(volume, dtype=float), 0.0, np.zeros(3), gravity)
    assert raised.value.rows.tolist() == [1]


def test_planes_that_miss_a_body_may_stand_anywhere_among_those_that_cut_it():
    under = BARGE.under(UP, [-1, 2, 11, 12, 7, 13])
    assert under.volume == approx([0, 4000, 20_000, 20_000, 14_000, 20_000], abs=1e-6)
    assert under.area == approx([0, 2000, 0, 0, 2000, 0])


def test_the_area_of_a_v_section_above_a_level():
    section = Outline.through(np.array([[0.0, 0], [4, 4], [-4, 4]]))
    assert section.areas_above(np.array([-1.0, 0, 1, 3, 4, 5])) == approx([16, 16, 15, 7, 0, 0])
