"""Hold mass curves by the CCS guidelines and by the Common Structural Rules.

T is 10 m and s is 1,000 t/m for each hold, so that every corner can be worked in the head.
"""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from support.curves import declared

from manualgen.rules import hold_mass
from manualgen.rules.hold_mass import Design, Service, ccs_hold, ccs_pair, csr_hold, csr_pair

MULTI_PORT = Service(design_draft=10, heavy_ballast_draft=7, multi_port=True)
ONE_PORT = replace(MULTI_PORT, multi_port=False)
HOLD = Design(s=1000, homogeneous=8000, full=9000, alternate=0, block=0, fuel=300)
ORE_HOLD = replace(HOLD, alternate=14_000)
PAIR = Design(s=2000, homogeneous=16_000, full=18_000, alternate=0, block=0, fuel=600)
ORE_PAIR = replace(PAIR, alternate=28_000)
BLOCK = replace(PAIR, block=22_000)
NOTHING = {0: 0}


def assert_corners(curves, **expected):
    """Each curve is given by its corners as {draft: mass}, and is level before the first and after the last."""
    for name, corners in expected.items():
        drafts = np.union1d(np.linspace(0, 10, 101), list(corners))
        masses = np.interp(drafts, list(corners), list(corners.values()))
        np.testing.assert_allclose(curves[name](drafts), masses, rtol=0, atol=1e-6, err_msg=name)


def test_buoyancy_per_metre_of_draft():
    assert hold_mass.buoyancy_per_metre(volume=12_000, height=15) == approx(820)


def test_the_full_mass_has_a_density_of_at_least_one():
    assert hold_mass.full_mass(homogeneous_mass=8000, volume=9000) == 9000
    assert hold_mass.full_mass(homogeneous_mass=9500, volume=9000) == 9500


def test_a_pair_has_the_sums_of_its_holds():
    first, second = Design(1, 2, 3, 4, 5, 6, may_be_empty=True), Design(10, 20, 30, 40, 50, 60)
    assert hold_mass.pair_design(first, second) == Design(11, 22, 33, 44, 55, 66, may_be_empty=False)


def test_a_pair_has_an_alternate_or_block_mass_only_if_both_holds_do():
    heavy = replace(HOLD, alternate=14_000, block=11_000)
    assert hold_mass.pair_design(heavy, HOLD) == hold_mass.pair_design(HOLD, heavy) == PAIR


@pytest.mark.parametrize("rule", [ccs_hold, csr_hold])
class TestWhereBothRulesAgree:
    def test_a_hold_with_multi_port_loading(self, rule):
        curves = rule(HOLD, MULTI_PORT)
        assert list(curves) == ["sea_max", "sea_min", "harbour_max", "harbour_min"]
        # Full from 0.67 T and empty up to 0.83 T; in harbour both widen by 0.15 x 9,000 = 1,350 t.
        assert_corners(
            curves,
            sea_max={0: 2300, 6.7: 9000},
            harbour_max={0: 3650, 5.35: 9000},
            sea_min={8.3: 0, 10: 1700},
            harbour_min={9.65: 0, 10: 350},
        )

    def test_a_hold_without_multi_port_loading(self, rule):
        # Full at T, or in harbour from 0.67 T; empty up to the heavy ballast draft.
        assert_corners(
            rule(HOLD, ONE_PORT),
            sea_max={1: 0, 10: 9000},
            harbour_max={0: 2300, 6.7: 9000},
            sea_min={7: 0, 10: 3000},
            harbour_min={8.35: 0, 10: 1650},
        )

    def test_half_the_homogeneous_mass_is_enough_at_full_draft(self, rule):
        assert_corners(rule(HOLD, replace(ONE_PORT, heavy_ballast_draft=5)), sea_min={6: 0, 10: 4000})

    def test_a_hold_that_may_be_empty_has_no_minimum(self, rule):
        empty = replace(HOLD, may_be_empty=True)
        least = {"sea_min": NOTHING, "harbour_min": NOTHING}
        assert_corners(rule(empty, MULTI_PORT), sea_max={0: 2300, 6.7: 9000}, **least)
        assert_corners(rule(empty, ONE_PORT), sea_max={1: 0, 10: 9000}, **least)


def test_ccs_minimum_with_multi_port_loading_is_the_least_of_three():
    # Each is under 0.17 s T = 1,700 t: first s (T - T_HB), then 0.5 M_H.
    assert_corners(ccs_hold(HOLD, replace(MULTI_PORT, heavy_ballast_draft=9)), sea_min={9: 0, 10: 1000})
    assert_corners(ccs_hold(replace(HOLD, homogeneous=3000), MULTI_PORT), sea_min={8.5: 0, 10: 1500})


def test_ccs_ore_hold():
    # M_max = 14,000 + 300 of fuel. The lines run through 14,000 + 800 at T, and at 0.67 T; 0.15 M_max = 2,145.
    most = {"sea_max": {0: 4800, 9.5: 14_300}, "harbour_max": {0: 8100, 6.2: 14_300}}
    assert_corners(ccs_hold(ORE_HOLD, MULTI_PORT), **most, sea_min={8.3: 0, 10: 1700}, harbour_min=NOTHING)
    assert_corners(
        ccs_hold(ORE_HOLD, ONE_PORT), **most, sea_min={7: 0, 10: 3000}, harbour_min={9.145: 0, 10: 855}
    )


def test_ccs_worked_example_of_a_loaded_hold():
    # Appendix 1, 1.8 of the guidelines.
    hold = Design(1.025 * 21828 / 23.3, 19592, 22094, 37250, 0, 0)
    curves = ccs_hold(hold, Service(18.1, 8.94, True))
    found = curves["sea_max"](0), curves["sea_max"](10), curves["harbour_max"](10), curves["sea_min"](18.1)
    assert found == approx((21828, 31431, 37166, 2955), abs=1)


def test_csr_ore_hold_is_capped_without_its_fuel():
    # In harbour the line through 14,000 t at 0.67 T lies above the seagoing one plus 2,100 t.
    assert_corners(
        csr_hold(ORE_HOLD, ONE_PORT),
        sea_max={0: 4800, 9.2: 14_000},
        harbour_max={0: 7300, 6.7: 14_000},
        sea_min={7: 0, 10: 3000},
        harbour_min={9.1: 0, 10: 900},
    )


def test_csr_heavier_ore_hold_gains_15_percent_in_harbour():
    # The seagoing line plus 3,000 t lies above that through 20,000 t at 0.67 T.
    assert_corners(
        csr_hold(replace(HOLD, alternate=20_000), MULTI_PORT),
        sea_max={0: 10_800, 9.2: 20_000},
        harbour_max={0: 13_800, 6.2: 20_000},
        sea_min={8.3: 0, 10: 1700},
    )


@pytest.mark.parametrize(("rule", "pair"), [(ccs_pair, PAIR), (ccs_pair, BLOCK), (csr_pair, ORE_PAIR)])
def test_a_pair_where_the_rule_knows_no_heavier_loading(rule, pair):
    # Full from 0.67 T and empty up to 0.75 T; in harbour both widen by 0.15 x 18,000 = 2,700 t.
    assert_corners(
        rule(pair, MULTI_PORT),
        sea_max={0: 4600, 6.7: 18_000},
        harbour_max={0: 7300, 5.35: 18_000},
        sea_min={7.5: 0, 10: 5000},
        harbour_min={8.85: 0, 10: 2300},
    )
    assert_corners(
        rule(pair, ONE_PORT),
        sea_max={1: 0, 10: 18_000},
        harbour_max={0: 4600, 6.7: 18_000},
        sea_min={7: 0, 10: 6000},
        harbour_min={8.35: 0, 10: 3300},
    )


def test_ccs_pair_of_ore_holds():
    # M_max = 28,600. At T the lines run through 28,000 + 1,600 and through 1.15 M_max = 32,890.
    assert_corners(
        ccs_pair(ORE_PAIR, MULTI_PORT),
        sea_max={0: 9600, 9.5: 28_600},
        harbour_max={0: 12_890, 7.855: 28_600},
        sea_min={7.5: 0, 10: 5000},
        harbour_min={9.645: 0, 10: 710},
    )


def test_csr_block_follows_the_pair_until_its_own_line_is_higher():
    # Its own line runs through 22,000 + 1,600 at T; 0.15 M_max = 3,300.
    assert_corners(
        csr_pair(BLOCK, MULTI_PORT),
        sea_max={0: 4600, 6.7: 18_000, 7.2: 18_000, 9.2: 22_000},
        harbour_max={0: 7900, 6.7: 21_300, 7.2: 21_300, 7.55: 22_000},
        sea_min={7.5: 0, 10: 5000},
        harbour_min={9.15: 0, 10: 1700},
    )
    assert_corners(
        csr_pair(BLOCK, ONE_PORT), sea_max={0: 3600, 9.2: 22_000}, harbour_max={0: 6900, 7.55: 22_000}
    )


def test_records():
    assert declared(hold_mass) == {
        "CCS_MAX": ("hold_mass_max", "CCS 4.5", "hold_mass", "t", "at most"),
        "CCS_MIN": ("hold_mass_min", "CCS 4.5", "hold_mass", "t", "at least"),
        "CSR_MAX": ("hold_mass_max", "CSR 1-4, App. 1", "hold_mass", "t", "at most"),
        "CSR_MIN": ("hold_mass_min", "CSR 1-4, App. 1", "hold_mass", "t", "at least"),
    }


@pytest.mark.parametrize(
    ("masses", "blocks"),
    [
        ("11", "1"),
        ("10", "0"),
        ("110", "10"),
        ("0110", "010"),
        ("111", "00"),
        ("11011", "1001"),
        ("1111", "000"),
    ],
)
def test_block_masses_show_a_pair_only_where_it_has_no_third_neighbour(masses, blocks):
    assert hold_mass.block_pairs([each == "1" for each in masses]) == [each == "1" for each in blocks]
