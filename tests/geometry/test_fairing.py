"""The fair surface through a hull's sections, the lofting between them, and the warnings on a hull."""

import numpy as np
import pytest
from pytest import approx
from support.box import Box, write_csv
from support.files import BULK_CARRIER, COASTER, run, table

from manualgen.geometry.body import UP
from manualgen.geometry.fairing import faired
from manualgen.geometry.loft import loft
from manualgen.inputs.load import load_ship

BOX = Box(60, 12, 6)
RECTANGLE = [(0, 0), (6, 0), (6, 6), (0, 6)]


def ship_with(folder, hull, box=BOX, summer=4):
    (folder / "ship.toml").write_text(f"{box.particulars(summer=summer)}[hull]\n{hull}")
    ship = load_ship(folder)
    return ship.hull.body, ship.inputs.account.warnings


def with_sections(folder, sections, more=""):
    write_csv(folder / "h.csv", "xyz", [(x, *point) for x, points in sections for point in points])
    return ship_with(folder, f'sections = "h.csv"\n{more}')


def wigley(x, z):
    return 5 * (1 - (x / 50 - 1) ** 2) * (1 - (min(z, 6.25) / 6.25 - 1) ** 2)


@pytest.mark.parametrize("form", ["offsets", "sections"])
@pytest.mark.parametrize(
    "shares",
    [(0, 0.25, 0.5, 0.75, 1, 1.6), (0, 0.1, 0.2, 0.4, 0.6, 0.8, 1, 1.3, 1.6), (0, 1 / 3, 2 / 3, 1, 1.6)],
)
def test_a_wigley_hull_from_eleven_stations(tmp_path, form, shares):
    heights, stations = [6.25 * share for share in shares], range(0, 101, 10)
    if form == "offsets":
        write_csv(
            tmp_path / "h.csv", ["x", *heights], [(x, *(wigley(x, z) for z in heights)) for x in stations]
        )
    else:
        rows = [(x, wigley(x, z), z) for x in stations for z in heights]
        write_csv(tmp_path / "h.csv", "xyz", rows)
    hull, particulars = f'{form} = "h.csv"\n', (Box(100, 10, 10), 6.25)
    assert "less volume" in ship_with(tmp_path, hull, *particulars)[1][0]
    assert ship_with(tmp_path, hull + "faired = false", *particulars)[1] == []
    body, warnings = ship_with(tmp_path, hull + "faired = true", *particulars)
    assert (body.under(UP, 6.25).volume[0], warnings) == (approx(4 / 9 * 100 * 10 * 6.25, rel=0.003), [])


def test_fairing_keeps_flats_flat_and_never_overshoots():
    breadths = {0: 0, 3: 0, 6: 5.8, 20: 6, 40: 6, 57: 5.9, 60: 0.1}
    fair = faired(
        loft([(x, [(0, 0), (0.7 * y, 0), (y, 1), (y, 3), (y, 6), (0, 6)]) for x, y in breadths.items()])
    )
    points = np.array(fair.outlines)
    assert (points.min(), points.max()) == (0, 6)
    assert fair.outline_at(20) == approx(fair.outline_at(31))
    y, z = fair.outline_at(31).T
    assert set(np.abs(y[(z >= 1) & (z < 6)])) == {6}


def test_fairing_leaves_a_box_and_straight_rakes_as_they_are():
    assert faired(loft([(x, RECTANGLE) for x in range(0, 61, 6)])).body.volume == approx(60 * 12 * 6)
    breadths = {0: 6, 20: 6, 40: 6, 50: 4, 60: 2}
    barge = loft([(x, [(0, 0), (y, 0), (y, 6), (0, 6)]) for x, y in breadths.items()])
    assert faired(barge).body.volume == approx(6 * (40 * 12 + 20 * 8))


@pytest.mark.parametrize("ship", [BULK_CARRIER, COASTER], ids=lambda path: path.name)
def test_the_example_hulls_get_no_warning(ship):
    loaded = load_ship(ship)
    assert loaded.hull
    assert loaded.inputs.account.warnings == []


@pytest.mark.parametrize(("side", "volume"), [(6, 60 * 12 * 6), (4, 60 * 10 * 6)])
def test_spare_points_do_not_join_the_bottom_to_the_side(tmp_path, side, volume):
    aft, fore = [(0, 0), (6, 0), (6, 3), (6, 6)], [(0, 0), (3, 0), (side, 0), (side, 6)]
    body, warnings = with_sections(tmp_path, [(0, aft), (60, fore)])
    assert (body.volume, warnings) == (approx(volume), [])


def test_points_that_are_paired_by_height_stay_so():
    aft, fore = (
        [(0, 0), (4, 0), (6, 1), (6, 2), (6, 6), (0, 6)],
        [(0, 0), (2, 0), (4, 1), (6, 2), (6, 6), (0, 6)],
    )
    assert loft([(0, aft), (60, fore)]).body.volume == approx(60 * (70 + 64) / 2)


def test_twist_that_remains_is_warned_of_and_a_repeated_point_cures_it(tmp_path):
    fore = [(0, 0), (3, 0), (5, 0), (6, 1), (6, 6)]
    _, (warning,) = with_sections(tmp_path, [(0, [(0, 0), (6, 0), (6, 3), (6, 5), (6, 6)]), (60, fore)])
    assert "twists and loses volume from x = 0.00 to 60.00" in warning
    assert with_sections(tmp_path, [(0, [(0, 0), (3, 0), (6, 0), (6, 0), (6, 6)]), (60, fore)])[1] == []


@pytest.mark.parametrize(
    ("bottom", "top", "warning"),
    [
        (1.5, 7.5, "1.500 m above the baseline"),
        (-0.5, 6, "0.500 m below the baseline"),
        (0, 5, "below the depth"),
    ],
)
def test_a_keel_off_the_baseline_and_a_low_deck_are_warned_of(tmp_path, bottom, top, warning):
    _, (found,) = with_sections(tmp_path, [(x, [(6, bottom), (6, top)]) for x in (0, 60)])
    assert warning in found


def test_a_dome_below_the_baseline_is_no_fault(tmp_path):
    keel = {0: 0, 50: 0, 60: -1}
    assert with_sections(tmp_path, [(x, [(6, z), (6, 6)]) for x, z in keel.items()])[1] == []


def with_profile(folder, points):
    write_csv(folder / "p.csv", "xz", points)
    return with_sections(folder, [(0, RECTANGLE), (60, RECTANGLE)], 'profile = "p.csv"')[1]


@pytest.mark.parametrize(
    ("points", "area", "centre"),
    [([(0, 4), (60, 4), (60, 6), (0, 6)], 240, 4), ([(0, 6), (10, 6), (10, 12), (0, 12)], 300, 5)],
    ids=["above water", "deckhouse"],
)
def test_the_hull_completes_a_profile_that_ends_above_the_water(tmp_path, points, area, centre):
    with_profile(tmp_path, points)
    (row,) = table(tmp_path, "windage", draft=2)
    assert (row["area"], row["centre"]) == approx((area, centre))
    assert "above the lightest waterline" in run("table", tmp_path, "windage", "--draft=2").stderr


def test_a_profile_that_leaves_out_a_part_of_the_hull_is_warned_of(tmp_path):
    assert "may be too small" in with_profile(tmp_path, [(0, 0), (60, 4), (60, 6), (0, 6)])[0]
    assert with_profile(tmp_path, [(0, 0), (60, 0), (60, 6), (0, 6)]) == []
