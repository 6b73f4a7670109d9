"""The International Convention on Load Lines, 1966."""

from pytest import approx
from support.curves import declared, judged

from manualgen.rules import load_line


def test_seasonal_drafts_are_a_forty_eighth_apart_from_the_deepest_down():
    drafts = load_line.seasonal_drafts(summer_draft=9.6, length=150)
    assert list(drafts) == ["tropical", "summer", "winter", "winter_north_atlantic"]
    assert list(drafts.values()) == approx([9.8, 9.6, 9.4, 9.4])
    assert load_line.tropical_draft(4.8) == approx(4.9)


def test_winter_north_atlantic_takes_50_mm_from_a_ship_of_up_to_100_m():
    assert load_line.seasonal_drafts(4.8, length=100)["winter_north_atlantic"] == approx(4.65)
    assert load_line.seasonal_drafts(4.8, length=100.01)["winter_north_atlantic"] == approx(4.70)


def test_fresh_water_allowance():
    # 48,000 / (4 x 50) = 240 mm
    assert load_line.fresh_water_allowance(displacement=48_000, tpc=50) == approx(0.240)


def test_the_load_line_is_judged_to_the_millimetre():
    assert judged(load_line.submergence(draft=9.6004, greatest_draft=9.5996)) == (9.6, 9.6, True)
    assert judged(load_line.submergence(draft=9.6006, greatest_draft=9.6004)) == (9.6, 9.601, False)
    assert load_line.submergence(9, 9.6).criterion is load_line.DRAFT


def test_records():
    assert declared(load_line) == {"DRAFT": ("load_line", "Load Lines, art. 12", "load_line", "m", "at most")}
