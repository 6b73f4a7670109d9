"""The floating position, from small tables whose values follow a formula."""

import numpy as np
import pytest
from pytest import approx
from support.barge import with_tables

from manualgen.base.errors import OutsideTables
from manualgen.loading.floating import floating_position

LEVEL_TABLE = "draft,displacement,lcb,lcf,mtc\n2,4000,52,48,100\n6,12000,50,44,140\n"
BY_THE_BOW = '[conventions]\ntrim_positive = "bow"'


def displacement(draft, stern_trim):
    return 2000 * (draft + 0.2 * stern_trim)


def lcb(draft, stern_trim):
    return 50 + 0.3 * draft - stern_trim * (3 - 0.25 * draft)


def trimmed_table(deepest_drafts, sign=1):
    """It has rows from 2 m to the deepest draft given for each trim by the stern.

    Both formulas are straight along draft and along trim, so the table is exact between its rows.
    """
    rows = (
        f"{sign * trim},{draft},{displacement(draft, trim)},{lcb(draft, trim)}\n"
        for trim, deepest in deepest_drafts.items()
        for draft in (2, deepest)
    )
    return "trim,draft,displacement,lcb\n" + "".join(rows)


@pytest.mark.parametrize(("conventions", "sign"), [("", 1), (BY_THE_BOW, -1)])
def test_with_level_tables_she_trims_about_the_lcf(tmp_path, conventions, sign):
    # At 8,000 t the draft is 4 m, LCB 51, LCF 46 and MTC 120. The trim is 8,000 x 3 / 12,000 = 2 m by the stern.
    found = floating_position(with_tables(tmp_path, conventions, hydrostatics=LEVEL_TABLE), 8000, 48)
    assert (found.draft_aft, found.draft_fore, found.draft) == approx((4.92, 2.92, 3.92))
    assert (found.stern_trim, found.trim, found.density) == approx((2, sign * 2, 1.025))
    assert found.draft_at(np.array([0, 46, 100])) == approx([4.92, 4, 2.92])
    assert (*found.waterlines.draft, *found.waterlines.displacement) == approx((4, 8000))


@pytest.mark.parametrize(("conventions", "sign"), [("", 1), (BY_THE_BOW, -1)])
def test_with_trimmed_tables_lcb_lies_under_lcg(tmp_path, conventions, sign):
    ship = with_tables(tmp_path, conventions, hydrostatics=trimmed_table({-2: 8, 0.5: 8, 1: 8, 4: 8}, sign))
    # Between tabulated trims, just beside one, and on the first and the last.
    for trim in (2.7, -1.2, 0.7, 0.99, -2, 4):
        found = floating_position(ship, displacement(5, trim), lcb(5, trim))
        assert (found.draft_aft, found.draft_fore) == approx((5 + trim / 2, 5 - trim / 2), abs=1e-6)
        assert found.trim == approx(sign * trim, abs=1e-6)


def test_in_fresh_water_the_tables_are_read_at_the_same_volume(tmp_path):
    found = floating_position(with_tables(tmp_path, hydrostatics=LEVEL_TABLE), 8000 / 1.025, 48, density=1.0)
    assert (found.draft_aft, found.draft_fore, found.density) == approx((4.92, 2.92, 1.0))


def test_a_trim_just_beside_a_tabulated_one_is_found_to_the_millimetre(tmp_path):
    ship = with_tables(tmp_path, hydrostatics=trimmed_table({0: 8, 1: 8, 2: 8}))
    found = floating_position(ship, displacement(5, 1.0003), lcb(5, 1.0003))
    assert found.trim == approx(1.0003, abs=5e-4)


def test_rows_may_stop_short_at_a_trim_that_she_does_not_need(tmp_path):
    ship = with_tables(tmp_path, hydrostatics=trimmed_table({0: 8, 1: 8, 2: 4}))
    assert floating_position(ship, displacement(6, 0.4), lcb(6, 0.4)).trim == approx(0.4, abs=1e-6)


@pytest.mark.parametrize("table", [LEVEL_TABLE, trimmed_table({0: 6, 1: 6})], ids=["level", "trimmed"])
def test_a_displacement_beyond_the_table_is_refused(tmp_path, table):
    with pytest.raises(OutsideTables, match="displacement 13000"):
        floating_position(with_tables(tmp_path, hydrostatics=table), 13_000, 50)
