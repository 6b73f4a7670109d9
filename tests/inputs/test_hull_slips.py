"""A slip in the hull or the profile stops what rests on it; the features of real hulls do not."""

import re

import numpy as np
import pytest
from support.box import write_csv
from support.files import SHARED, needs_shared
from support.seeded_ships import design

from manualgen import load_ship
from manualgen.base.errors import InputError

PARTICULARS = """format = 1
[ship]
name = "Slips"
keel_laid = 2020-01-01
length_bp = 60.0
breadth = 12.0
depth = 6.0
summer_draft = 4.0
lightship = { mass = 700.0, lcg = 30.0, vcg = 3.5 }
[hull]
faired = false
"""
X = range(0, 61, 6)
HEIGHTS = (0, 1, 2, 3, 4.5, 6)
PROFILE = [(0, 0), (60, 0), (60, 6), (16, 6), (16, 14.2), (3, 14.2), (3, 6), (0, 6)]


def side(x):
    """Full amidships, and finer and more V-shaped towards the ends."""
    end = (abs(x - 30) / 30) ** 3
    return [(round(6 - 4 * end - (1 + end) * (1 - z / 6) ** 3, 3), z) for z in HEIGHTS]


def rows_of(section, at=X):
    return [[x, y, z] for x in at for y, z in section(x)]


def ship_with(folder, rows, settings='sections = "hull.csv"', head="xyz", profile=None):
    write_csv(folder / "hull.csv", head, rows)
    if profile:
        write_csv(folder / "profile.csv", "xz", profile)
    (folder / "ship.toml").write_text(PARTICULARS + settings, encoding="utf-8")
    return load_ship(folder)


def with_offsets(folder, change=None, settings="", heights=HEIGHTS):
    rows = [[x, *(y for y, _ in side(x)), 6] for x in X]
    for (row, column), value in (change or {}).items():
        rows[row - 2][column] = value
    head = ["x", *(f"WL {z} m" for z in heights), "Deck height"]
    return ship_with(folder, rows, f'offsets = "hull.csv"\n{settings}', head)


def changed(change):
    rows = rows_of(side)
    for (row, column), value in change.items():
        rows[row - 2]["xyz".index(column)] = value
    return rows


def problems(ship, part="hull"):
    with pytest.raises(InputError) as error:
        getattr(ship, part)
    return [each.removeprefix(str(ship.folder))[1:] for each in error.value.problems]


def places(ship, part="hull"):
    return sorted(each.partition(": ")[0] for each in problems(ship, part))


def test_the_message_has_the_row_what_is_expected_and_the_cure(tmp_path):
    assert problems(ship_with(tmp_path, changed({(37, "z"): 9}))) == [
        "hull.csv, row 37: z = 9.000 m stands off the points around it; from the stations beside it, about 6.00 m "
        "is expected. Correct it, or if it is right, add 37 to confirmed in [hull], as confirmed = [37]."
    ]


@pytest.mark.parametrize(
    "change",
    [
        {(35, "y"): 5.578},
        {(37, "z"): 0.6},
        {(34, "x"): 3},
        {(37, "x"): 33},
        {(7, "z"): 60},
        {(13, "z"): 60},
        {(32, "z"): 10},
        {(66, "y"): 19.69},
        {(13, "z"): 60, (35, "y"): 0.587, (46, "z"): 20},
    ],
    ids=str,
)
def test_each_slip_is_named_and_no_neighbour(tmp_path, change):
    assert places(ship_with(tmp_path, changed(change))) == [f"hull.csv, row {row}" for row, _ in change]


@pytest.mark.parametrize(("first", "x"), [(26, 42), (62, 600), (8, 0.6)])
def test_a_whole_station_out_of_place(tmp_path, first, x):
    ship = ship_with(tmp_path, changed({(first + i, "x"): x for i in range(6)}))
    assert places(ship) == [f"hull.csv, row {first}"]


def test_sections_with_unequal_numbers_of_points(tmp_path):
    rows = rows_of(lambda x: side(x) if x % 12 else [side(x)[0], *side(x)[2:]])
    assert ship_with(tmp_path, rows).hull
    rows[32][2] = 60
    assert places(ship_with(tmp_path, rows)) == ["hull.csv, row 34"]


@pytest.mark.parametrize(
    ("change", "place"),
    [
        ({(7, 4): 8.575}, 'row 7, column "WL 3 m"'),
        ({(5, 7): 60}, 'row 5, column "Deck height"'),
        ({(7, 0): 3}, 'row 7, column "WL 0 m"'),
    ],
)
def test_a_slip_in_offsets(tmp_path, change, place):
    assert f"hull.csv, {place}" in places(with_offsets(tmp_path, change))
    assert with_offsets(tmp_path, change, 'confirmed = "all"').hull


@pytest.mark.parametrize(("line", "height"), [(4, 0.45), (2, 20), (1, 7)])
def test_a_slip_in_a_waterlines_height(tmp_path, line, height):
    ship = with_offsets(tmp_path, heights=[height if i == line else z for i, z in enumerate(HEIGHTS)])
    assert places(ship) == [f'hull.csv, row 2, column "WL {height} m"']


@pytest.mark.parametrize(
    "settings",
    ['sections = "hull.csv"\nconfirmed = [{}]', 'sections = {{ file = "hull.csv", confirmed = [{}] }}'],
)
def test_a_confirmed_point_is_used_as_it_is(tmp_path, settings):
    rows = changed({(37, "z"): 9})
    assert ship_with(tmp_path, rows, settings.format(37)).hull.body.bounds[1, 2] == 9
    assert places(ship_with(tmp_path, rows, settings.format(36))) == ["hull.csv, row 37"]


def decked(height):
    return lambda x: [*side(x)[:-1], (side(x)[-1][0], height(x))]


SHAPES = {
    "forecastle": decked(lambda x: 6 + 2.4 * (x > 50) + max(x - 30, 0) ** 2 / 900),
    "forecastle on one station": decked(lambda x: 6 + 2.4 * (x == 60)),
    "poop": decked(lambda x: 6 + 2.4 * (x < 15)),
    "sheer": decked(lambda x: 6 + (x - 27) ** 2 / 600),
    "camber": lambda x: [*side(x), (side(x)[-1][0] / 2, 6.18), (0, 6.24)],
    "trunk": lambda x: side(x) + [(3, 6), (3, 7.5)] * (10 < x < 50),
    "trunk with repeated points": lambda x: [*side(x), (1.5, 6), (1.5, 6 + 1.5 * (10 < x < 50))],
    "skeg": lambda x: [(0, -1.0 * (x < 15)), *side(x)] if x < 15 else side(x),
    "transom": lambda x: [(y + 2, 3 + z / 2) for y, z in side(x)] if x == 0 else side(x),
    "bulb": lambda x: list(zip((0, 1.4, 1.6, 0.2, 0, 1.5), HEIGHTS)) if x == 60 else side(x),
    "bulb alone": lambda x: (
        [(0, 0.5), (0.8, 1), (1, 1.5), (0.8, 2), (0.4, 2.4), (0, 2.5)] if x == 60 else side(x)
    ),
    "dome on one station": lambda x: [(y + 1.5 * (x == 54 and z in (1, 2)), z) for y, z in side(x)],
    "chine": lambda x: [(0, 0), (side(x)[2][0], 0.5 + max(x - 36, 0) / 8), side(x)[-1]],
    "pointed bow": lambda x: [(0, 6)] if x == 60 else side(x),
    "spare point": lambda x: (
        [(0, 0), (6, 0), (6, 3), (6, 6)] if x == 30 else [(0, 0), (3, 0), (6, 0), (6, 6)]
    ),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_no_slip(tmp_path, shape):
    assert ship_with(tmp_path, rows_of(SHAPES[shape])).hull


def test_a_poop_and_a_forecastle_as_a_waterline_with_zeros_is_no_slip(tmp_path):
    top = {0: 2.2, 6: 4.1, 42: 5.6, 48: 5.1, 54: 3.9, 60: 2.2}
    rows = [[x, *(y for y, _ in side(x)), top.get(x, 0)] for x in X]
    assert ship_with(
        tmp_path, rows, 'offsets = "hull.csv"', ["x", *(f"WL {z} m" for z in (*HEIGHTS, 8))]
    ).hull


def test_a_step_is_no_slip(tmp_path):
    def closed(height):
        return lambda x: [(0, 0), *decked(lambda _: height)(x), (0, height)]

    rows = rows_of(closed(8.4), X[:3]) + rows_of(closed(6), X[2:-1]) + rows_of(closed(8.4), X[-2:])
    assert ship_with(tmp_path, rows).hull


def test_no_seeded_ship_has_a_slip(tmp_path):
    for seed in range(6):
        assert design(seed).write(tmp_path).windage


@needs_shared
@pytest.mark.parametrize("name", ["coaster", "bulk-carrier"])
def test_no_shared_ship_has_a_slip(name):
    assert load_ship(SHARED / "ships" / name).hull


def with_profile(folder, points, named='"profile.csv"'):
    return ship_with(folder, rows_of(side), f'sections = "hull.csv"\nprofile = {named}', profile=points)


@pytest.mark.parametrize("points", [[(0, z) for _, z in PROFILE], [(0, 0), (30, 3), (60, 6)]])
def test_a_profile_without_area_stops_the_windage_alone(tmp_path, points):
    ship = with_profile(tmp_path, points)
    assert ship.hull
    assert problems(ship, "windage")[0].startswith("profile.csv: its points enclose no area")


@pytest.mark.parametrize(
    ("row", "point"), [(6, (16, 12.4)), (7, (3, 4.2)), (6, (6, 14.2)), (4, (6, 6)), (3, (600, 0))]
)
def test_a_slip_in_the_profile(tmp_path, row, point):
    points = [point if i == row else each for i, each in enumerate(PROFILE, 2)]
    assert places(with_profile(tmp_path, points), "windage") == [f"profile.csv, row {row}"]
    assert with_profile(tmp_path, points, f'{{ file = "profile.csv", confirmed = [{row}] }}').windage


def test_a_raked_profile_with_sheer_is_no_slip(tmp_path):
    points = [
        (4, 0),
        (54, 0),
        (62, 7.2),
        (30, 6),
        (16, 6),
        (14, 14.2),
        (3, 13.6),
        (3, 6.3),
        (-2, 6.4),
        (-2, 3),
    ]
    assert with_profile(tmp_path, points).windage.read(0.0, np.array([4.0]), ["area"]) > 2 * 60


def test_a_spike_is_found_among_a_few_stations_too(tmp_path):
    rows = rows_of(side, at=(0, 30, 60))
    rows[11][2] = 60
    with pytest.raises(InputError, match=r"row 13.*z = 60\.000 m stands off"):
        assert ship_with(tmp_path, rows).hull
    assert ship_with(tmp_path, rows, 'sections = "hull.csv"\nconfirmed = "all"').hull


@pytest.mark.parametrize("value", [59.6, 0.596])
def test_a_slip_in_one_cell_is_not_laid_to_its_waterline(tmp_path, value):
    with pytest.raises(InputError, match=r'row 7, column "WL 3 m": y = '):
        assert with_offsets(tmp_path, {(7, 4): value}).hull


@pytest.mark.parametrize(("column", "value"), [("z", 60), ("y", 60)])
def test_the_number_of_its_row_does_not_confirm_a_spike(tmp_path, column, value):
    rows = changed({(37, column): value})
    (problem,) = problems(ship_with(tmp_path, rows, 'sections = "hull.csv"\nconfirmed = [37]'))
    assert problem.startswith(f"hull.csv, row 37: {column} = 60.000 m")
    assert 'set confirmed = "all"' in problem


def test_a_confirmed_mast_is_used_and_noted(tmp_path):
    ship = ship_with(tmp_path, changed({(37, "z"): 20}), 'sections = "hull.csv"\nconfirmed = "all"')
    assert ship.hull.body.bounds[1, 2] == 20
    assert any("row 37: z = 20.000 m" in each for each in ship.inputs.account.details)


def test_a_slip_is_quoted_in_the_unit_of_its_file(tmp_path):
    rows = (np.array(changed({(37, "z"): 60.96})) / 0.3048).round(4).tolist()
    (problem,) = problems(ship_with(tmp_path, rows, head=["x (ft)", "y (ft)", "z (ft)"]))
    assert "z = 200.000 ft" in problem
    assert re.search(r"about 19\.6[89] ft", problem)  # 6 m is 19.685 ft
