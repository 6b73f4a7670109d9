"""The criteria for wide ships (MSC.1/Circ.1281) and for timber on deck (IS Code A 3.3)."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from support import direct
from support.box import Box
from support.curves import Sine, asin, cos, curves_of, judged, sin, tabulated

from manualgen import load_ship, make_table
from manualgen.base.errors import InputError
from manualgen.documents.stability.kg_limits import criteria_text
from manualgen.loading.scope import criteria_in_scope
from manualgen.render.text.wording import wording
from manualgen.rules import intact, weather

BARGE = Box(100, 30, 6)
WIDE = '[stability]\ncriteria = "wide"\n'


def box_curves(box, draft, flooding=80, kg=0):
    heel = np.arange(0, 80.1, 0.25)
    return tabulated(heel, box.kn(draft, heel), box.km(draft), kg, flooding, cut_at_flooding=True)


def test_the_check_values_of_a_box_of_30_by_6_m():
    rules = intact.gz_max_angle, intact.wide_gz_max_angle, intact.area_30_40
    limits = [intact.kg_limit(rule, box_curves(BARGE, 3.5)).item() for rule in rules]
    assert limits == approx([2.408, 11.243, 11.123], abs=0.002)


@pytest.mark.parametrize(("peak", "least"), [(12, 0.07), (15, 0.07), (22, 0.063), (30, 0.055), (38, 0.055)])
def test_the_area_to_the_peak_on_both_sides_of_its_limit(peak, least):
    areas = [least + 1e-5, least - 1e-5]
    waves = [Sine(area / Sine(1, peak).area(0, min(peak, 30)), peak) for area in areas]
    outcome = intact.wide_area(curves_of(*waves, last_heel=45))
    assert outcome.required == approx([least, least], abs=1e-6)
    assert outcome.attained == approx(areas, abs=1e-6)
    assert outcome.passed.tolist() == [True, False]


def test_a_wide_ship_peaks_at_15_degrees_or_more():
    outcome = intact.wide_gz_max_angle(curves_of(Sine(1, 15.1), Sine(1, 14.9), last_heel=45))
    assert outcome.attained == approx([15.1, 14.9], abs=1e-3)
    assert outcome.passed.tolist() == [True, False]


def test_a_peak_in_doubt_is_taken_at_its_earliest_and_the_area_on_the_lowest_curve():
    lowest, flattest = (curves_of(each, last_heel=45) for each in (Sine(0.3, 22), Sine(0.4, 18)))
    outcome = intact.wide_area(replace(lowest, highest_kn=lowest.kn, flattest_kn=flattest.kn))
    assert outcome.required == approx([0.067], abs=1e-5)
    assert outcome.attained == approx([Sine(0.3, 22).area(0, 18)], abs=1e-5)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("step", [5, 10, 15])
def test_coarse_cross_curves_do_not_put_the_peak_too_late(tmp_path, step):
    """At half its depth, the box's deck edge and bilge turn the curve together, at 11.3 degrees."""
    ship, drafts = load_ship(BARGE.write(tmp_path, step=step, more=WIDE)), [3, 4.5]
    for draft, row in zip(drafts, make_table(ship, "kg-limits", draft=drafts).rows(), strict=True):
        # Within 1 cm of the limit, the true curve must still rise at 15 degrees.
        kg = (row["wide_gz_max_angle"] or 0) - 0.01
        before, after = BARGE.kn(draft, [14.999, 15.001]) - kg * sin([14.999, 15.001])
        assert after >= before
        assert step > 5 or row["max_kg"] > 0.8 * {3: 12.566, 4.5: 6.118}[draft]


@pytest.mark.parametrize(
    ("name", "box", "draft", "flooding"),
    [
        ("wide", Box(100, 15, 6), 3, 80),
        ("wide", Box(100, 15, 6), 5, 80),
        ("wide", Box(100, 20, 6), 4.5, 33),
        ("timber", Box(100, 12, 10), 5, 33),
        ("timber", Box(100, 12, 10), 8, 80),
    ],
)
def test_each_limit_is_that_of_the_direct_method_and_every_lower_kg_passes(name, box, draft, flooding):
    curves, kn = box_curves(box, draft, flooding), box.kn(draft, direct.HEEL)
    tried = np.linspace(0, box.km(draft) + 2, 300)

    def passes(kg):
        return direct.intact_passes(kn, box.km(draft), kg, flooding, name)

    rules = intact.CRITERIA_SETS[name].rules
    assert [each.name for each in rules] == list(passes(0))
    for criterion, rule in rules.items():
        limit = intact.kg_limit(rule, curves).item()
        assert passes(limit - 0.005)[criterion.name] and not passes(limit + 0.005)[criterion.name]
        assert (rule(curves.at(tried, np.zeros(300, int))).passed == (tried <= limit + 1e-6)).all(), (
            criterion.name
        )


def test_the_timber_criteria_on_both_sides_of_their_limits():
    assert judged(intact.TIMBER.initial_gm(0.1)) == (0.1, 0.1, True)
    assert judged(intact.TIMBER.initial_gm(0.099)) == (0.1, 0.099, False)
    assert [each.least_gm for each in (intact.GENERAL, intact.WIDE, intact.TIMBER)] == [0.15, 0.15, 0.1]
    for flooding, end in ((90, 40), (28, 28)):
        waves = (Sine(area / (1 - cos(end))) for area in (0.08001, 0.07999))
        assert intact.timber_area(curves_of(*waves, flooding=flooding)).passed.tolist() == [True, False]
    # A peak before 30 degrees counts.
    early = curves_of(Sine(0.2501, 20), Sine(0.2499, 20), last_heel=45)
    assert intact.timber_gz(early).passed.tolist() == [True, False]


@pytest.mark.parametrize(("criteria", "limit"), [(intact.GENERAL, 8), (intact.WIDE, 8), (intact.TIMBER, 16)])
def test_with_timber_the_deck_edge_does_not_limit_the_steady_heel(criteria, limit):
    displacement, draft, area, lever, length = np.array([[10000.0], [5], [1000], [8], [100]])
    windage = weather.Windage(displacement, draft, area, lever, length, 20, 1.025, 504, False, 0)
    windage = replace(windage, deck_edge_limits_heel=criteria.deck_edge_limits_heel)
    heel, _ = weather.outcomes(curves_of(Sine(0.2), deck_edge=10), windage)
    assert judged(heel) == (limit, approx(asin(504 * 8000 / 9.81e7 / 0.2)), limit == 16)


@pytest.mark.filterwarnings("ignore:The weather criterion")
def test_a_wide_ship_has_its_own_limits_and_its_manual_asks_for_consent(tmp_path):
    ship = load_ship(BARGE.write(tmp_path, drafts=np.arange(1, 5.1, 0.25), more=WIDE))
    (row,) = make_table(ship, "kg-limits", draft=3.5).rows()
    assert 11.113 <= row["max_kg"] <= 11.123
    assert row["governed_by"] == "area_30_40"
    assert {"wide_area", "wide_gz_max_angle"} <= set(row) and "gz_max_angle" not in row
    in_scope = set(criteria_in_scope(ship))
    assert intact.WIDE_AREA in in_scope and not in_scope & {intact.GZ_MAX_ANGLE, intact.TIMBER_GM}
    english, chinese = (wording(language)(criteria_text(ship)) for language in ("en", "zh"))
    assert "consent of the flag" in english and "5.00" in english and "25°" not in english
    assert "主管机关同意" in chinese


def test_a_narrow_ship_gets_the_wide_set_only_when_that_is_confirmed(tmp_path):
    path = Box(100, 20, 10).write(tmp_path, step=10, more=WIDE) / "ship.toml"
    with pytest.raises(InputError, match=r"stability\.criteria.*2\.00 times"):
        load_ship(tmp_path)
    text = path.read_text(encoding="utf-8").replace("[ship]\n", '[ship]\nconfirmed = ["criteria"]\n')
    path.write_text(text, encoding="utf-8")
    assert load_ship(tmp_path).description.stability.criteria == "wide"


def test_the_bare_ship_cannot_have_the_timber_set(tmp_path):
    with pytest.raises(InputError, match="criteria"):
        load_ship(BARGE.write(tmp_path, step=10, more=WIDE.replace("wide", "timber")))
