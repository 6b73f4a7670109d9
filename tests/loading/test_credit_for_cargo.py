"""What a condition shall have on board to earn the credit of its case, on a box of 100 x 20 x 10 m."""

import pytest
from support.box import Box, write_csv

import manualgen
from manualgen.limits.cases import in_case
from manualgen.publishing import backlog
from manualgen.ship.timber_stow import bow_length

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
BOX, DEEPER = Box(), Box(depth=13)
CASES = """
[[cases]]
name = "timber"
timber = { aft = 20, fore = 80, top = 14, summer_draft = 8.4 }
[[cases]]
name = "96 %"
timber = { aft = 20, fore = 80, top = 14, breadth = 19.2 }
[[cases]]
name = "iced"
timber = { aft = 20, fore = 80, top = 14, bow_length = 50 }
ice = 2.0
[[cases]]
name = "pipes"
stacks = [{ aft = 20, fore = 80, top = 14 }]
cross_curves = "deeper.csv"
"""


def written(folder, half_breadths):
    corners = ([x, y, z] for x, half in half_breadths for y, z in ((0, 0), (half, 0), (half, 10), (0, 10)))
    write_csv(folder / "hull.csv", "xyz", corners)
    heels = range(0, 61, 5)
    rows = ([DEEPER.displacement(d), *DEEPER.kn(d, heels)] for d in (7, 8, 9))
    write_csv(folder / "deeper.csv", ["displacement", *heels], rows)
    more = '[tables]\nflooding_angles = 25\n[hull]\nsections = "hull.csv"\nfaired = false\n[operation]\ndeck_load = 3\n'
    (folder / "ship.toml").write_text(BOX.particulars() + more + CASES)
    return manualgen.load_ship(folder)


@pytest.fixture(scope="module")
def ship(tmp_path_factory):
    return written(tmp_path_factory.mktemp("box"), [(0, 10), (100, 10)])


def assessed(ship, case, aft=20, fore=80, breadth=20, top=14, **below):
    """At a draft of 8 m before any ice."""
    deck = {"name": "Deck cargo", "mass": 1800, "lcg": 50, "vcg": (10 + top) / 2, "on": "deck"}
    deck |= {"aft": aft, "fore": fore, "top": top, "area": breadth * (fore - aft)}
    below = {"name": "Steel", "mass": 10500, "lcg": 50, "vcg": 3, "aft": 0, "fore": 100} | below
    return manualgen.assess(ship, {"case": case, "stage": "departure", "weights": [below, deck]})


def kn_at_30(result):
    return dict(map(tuple, result.gz))[30] + result.kg_fluid / 2


@pytest.mark.parametrize("keys", [{"breadth": 19}, {"aft": 0, "fore": 100, "breadth": 12}])
def test_timber_that_is_too_narrow_earns_nothing_however_long_it_is(ship, keys):
    result = assessed(ship, "timber", **keys)
    assert result.criteria["load_line"]["required"] == 8
    assert kn_at_30(result) == pytest.approx(BOX.kn(8, 30), abs=1e-3)


def test_timber_that_is_wide_enough_has_the_buoyancy_of_its_own_breadth(ship):
    result = assessed(ship, "timber", breadth=19.2)
    assert result.criteria["load_line"]["required"] == 8.4
    assert kn_at_30(result) == pytest.approx(kn_at_30(assessed(ship, "96 %", breadth=19.2)))
    assert kn_at_30(result) < kn_at_30(assessed(ship, "timber")) - 0.02
    narrowed = in_case(ship, "timber", breadth=19.2)
    assert backlog._unpacked(backlog._packed(narrowed), ship) is narrowed


@pytest.mark.parametrize(
    ("keys", "form"),
    [({}, DEEPER), ({"aft": 45, "fore": 55}, BOX), ({"top": 11}, BOX), ({"grain_moment": 1}, BOX)],
)
def test_the_cross_curves_of_a_case_need_its_stacks_on_board_and_no_grain(ship, keys, form):
    assert kn_at_30(assessed(ship, "pipes", **keys)) == pytest.approx(form.kn(8, 30), abs=2e-3)


def test_timber_beyond_the_stow_of_its_case_gathers_ice(ship):
    (ice,) = (each for each in assessed(ship, "iced", 0, 100).items if each["name"] == "Ice on timber")
    assert ice["mass"] == pytest.approx(2 * 0.06045 * 50 / 20 * 100 * 20, rel=1e-3)


def test_a_loading_passes_up_to_its_maximum_kg_though_a_lighter_load_case_of_ice_sets_it(ship):
    stiff = assessed(ship, "iced")
    room = stiff.displacement * (stiff.max_kg - stiff.kg_fluid) / 10500
    assert [assessed(ship, "iced", vcg=3 + room + more).verdict for more in (-0.003, 0.006)] == [
        "pass",
        "fail",
    ]


def test_a_bow_that_narrows_slowly_is_measured_from_the_maximum_breadth(tmp_path):
    hull = written(tmp_path, [(0, 10), (50, 10), (80, 9.98), (100, 5)]).hull
    assert bow_length(hull) == pytest.approx(50, abs=2)
