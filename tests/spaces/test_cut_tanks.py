"""Tanks that the hull cuts, against closed forms and an integration of sections with shapely."""

import math

import numpy as np
import pytest
import shapely
from pytest import approx
from support import meshes
from support.box import Box, write_csv
from support.files import run

from manualgen.base.errors import InputError, MissingInput
from manualgen.documents.data.sounding_pages import sounding_tables
from manualgen.inputs.load import load_ship
from manualgen.spaces.tank_capacity import tank_capacities
from manualgen.tables.axes import Axes
from manualgen.tables.catalogue import named_table

# Starboard halves. A chine of 2 m, and a camber of 0.4 m.
MIDSHIP = [(0, 0), (8, 0), (10, 2), (10, 10), (0, 10.4)]
PRISM = {0: MIDSHIP, 100: MIDSHIP}
# A stern overhang on a fin of no thickness, a step up to a forecastle, and a bulb. The panels are twisted.
SHAPED = {
    0: [(0, 0), (0, 5), (3, 6), (6, 10), (0, 10.4)],
    8: [(0, 0), (0, 2), (6, 4), (9, 10), (0, 10.4)],
    25: MIDSHIP,
    80: MIDSHIP,
    80.0001: [(0, 0), (8, 0), (10, 2), (10, 12), (0, 12)],
    92: [(0, 0), (3, 0.5), (4, 3), (2, 6), (3, 8), (6, 12), (0, 12)],
    100: [(0, 1), (1, 1.5), (2, 3), (0, 5), (0, 8), (2, 12), (0, 12)],
}
HOPPER = [[0, -1], [12, -1], [12, 6], [7, 1.5], [0, 1.5]]


def box(aft=20, fore=30, inner=0, outer=30, bottom=0, top=2):
    return f"box = {{ aft = {aft}, fore = {fore}, inner = {inner}, outer = {outer}, bottom = {bottom}, top = {top} }}\n"


def ship_with(folder, keys, sections=PRISM, hull='sections = "hull.csv"', more=""):
    write_csv(folder / "hull.csv", "xyz", [(x, *point) for x, half in sections.items() for point in half])
    tank = f'[[tanks]]\nname = "T"\ncontents = "fresh_water"\n{keys}\n'
    (folder / "ship.toml").write_text(f"{Box().particulars()}[hull]\n{hull}\n{tank}{more}")
    return load_ship(folder)


def tank_of(ship):
    return tank_capacities(ship)["T"]


def said(messages):
    return " ".join(each for each in messages if 'tanks["T"]' in each)


def integrated(hull, outline, aft, fore, level):
    """The volume, centre and free surface under a level, by the midpoint rule."""
    x = aft + (fore - aft) * (np.arange(80) + 0.5) / 80
    wet = []
    for each in x:
        edges = shapely.linestrings(hull.section(each).transpose(1, 0, 2).round(7))
        wet.append(shapely.build_area(shapely.union_all(edges)) & outline)
    under = shapely.intersection(wet, shapely.box(-99, -99, 99, level))
    area, step = shapely.area(under), x[1] - x[0]
    centres = [(at, *part.centroid.coords[0]) for at, part, size in zip(x, under, area) if size]
    chords = shapely.get_parts(shapely.intersection(wet, shapely.LineString([(-99, level), (99, level)])))
    low, high = shapely.bounds(chords[~shapely.is_empty(chords)])[:, ::2].T
    breadth, first, second = ((high**n - low**n).sum() / n * step for n in (1, 2, 3))
    return area.sum() * step, np.average(centres, axis=0, weights=area[area > 0]), second - first**2 / breadth


def test_a_double_bottom_loses_its_bilge(tmp_path):
    ship = ship_with(tmp_path, box() + 'side = "port"')
    tank = tank_of(ship)
    assert tank.capacity == approx(10 * (20 - 2))
    assert tank.full.tcg[0] == approx(-(20 * 5 - 2 * (10 - 2 / 3)) / 18)
    assert tank.greatest_moment == approx(10 * 10**3 / 12, rel=1e-4)
    assert tank.volume_under(180, 2, 25, 60, 1) == approx(5 * 8.5)
    assert "from 600.00 to 180.00 m3, by 70 %" in said(ship.inputs.account.details)
    assert max(outline[:, 0].max() for outline in ship.tanks[0].shape.outlines) == approx(10)


@pytest.mark.parametrize(
    ("keys", "outline", "aft", "fore"),
    [
        (box(-5, 12, top=9), shapely.box(-30, 0, 30, 9), 0, 12),
        (box(88, 110, top=11), shapely.box(-30, 0, 30, 11), 88, 100),
        (box(70, 90, 5, 30, 8, 20) + 'side = "starboard"', shapely.box(5, 8, 30, 20), 70, 90),
        (
            f'side = "starboard"\nsections = [{{ x = 10, points = {HOPPER} }}, {{ x = 30, points = {HOPPER} }}]',
            shapely.Polygon(HOPPER),
            10,
            30,
        ),
    ],
    ids=["aft peak", "fore peak", "topside", "hopper"],
)
def test_against_an_integration_of_sections(tmp_path, keys, outline, aft, fore):
    ship = ship_with(tmp_path, keys, SHAPED)
    tank = tank_of(ship)
    assert tank.extent == approx((aft, fore))
    for level in tank.levels[0] + np.ptp(tank.levels) * np.array([0.23, 0.97]):
        volume, centre, inertia = integrated(ship.hull.body, outline, aft, fore, level)
        liquid = tank.at_levels(np.array([level]))
        assert liquid.volume[0] == approx(volume, rel=0.002)
        assert [liquid.lcg[0], liquid.tcg[0], liquid.vcg[0]] == approx(centre, abs=0.005)
        assert liquid.inertia[0] == approx(inertia, rel=0.01)


@pytest.mark.parametrize(
    "keys", [box(0, 4, top=9), box(-1, 4, bottom=1, top=9), box(-1, 4, top=9) + 'side = "port"']
)
def test_a_fin_of_no_thickness_is_not_the_floor(tmp_path, keys):
    assert tank_of(ship_with(tmp_path, keys, SHAPED)).levels == approx((3.5, 9))


def test_a_mesh_is_cut_by_a_mesh(tmp_path):
    (tmp_path / "hull.stl").write_bytes(meshes.stl(meshes.box()))
    (tmp_path / "tank.stl").write_bytes(meshes.stl(meshes.box(x=(95, 105), y=(6, 11), z=(0, 3))))
    ship = ship_with(tmp_path, 'side = "port"\nmesh = "tank.stl"', hull='mesh = "hull.stl"')
    assert tank_of(ship).capacity == approx(5 * 4 * 3)


@pytest.mark.parametrize("keys", [box(outer=5, bottom=1), box(outer=8), box(outer=10, bottom=2, top=10)])
def test_a_tank_inside_the_hull_stays_as_it_was_given(tmp_path, keys):
    ship = ship_with(tmp_path, keys)
    assert np.array_equal(ship.tanks[0].shape.body.vertices, ship.description.tanks[0].shape.body.vertices)
    assert not said(ship.inputs.account.details)


@pytest.mark.parametrize(
    "keys",
    [box(120, 130), box(inner=10, top=9) + 'side = "port"', box(outer=2, bottom=72, top=75)],
    ids=["ahead", "alongside", "aloft"],
)
def test_a_tank_outside_the_hull_is_an_error(tmp_path, keys):
    with pytest.raises(InputError, match=r'tanks\["T"\].box: no part of it is inside the hull'):
        tank_of(ship_with(tmp_path, keys))


@pytest.mark.parametrize(
    ("keys", "volume", "has_warning"),
    [
        (box(outer=2, bottom=13, top=15), 80, False),
        (box(outer=2, bottom=10, top=12), 80, False),
        (box(outer=5, bottom=8, top=12), 230, True),
        (box(outer=5, bottom=8, top=12) + "above_deck = false", 230, False),
        (box(bottom=8, top=12), 440, False),
        (box(bottom=0, top=12) + "above_deck = true", 10 * (240 - 4), False),
    ],
)
def test_a_tank_above_the_deck(tmp_path, keys, volume, has_warning):
    ship = ship_with(tmp_path, keys)
    assert tank_of(ship).capacity == approx(volume)
    assert said(ship.inputs.account.details)
    assert ("above_deck = true" in said(ship.inputs.account.warnings)) == has_warning


def test_an_error_in_the_hull_stops_only_tanks_with_a_shape(tmp_path):
    too_short = {0: MIDSHIP, 10: MIDSHIP}
    with pytest.raises(InputError, match=r"hull\.csv"):
        tank_of(ship_with(tmp_path, box(), too_short))
    (tmp_path / "t.csv").write_text("sounding,volume,lcg,vcg,inertia\n0,0,25,1,50\n1,110,25,1.5,50\n")
    assert tank_of(ship_with(tmp_path, 'table = "t.csv"\naft = 20\nfore = 30', too_short)).capacity == 110


@pytest.mark.parametrize("sign", [1, -1])
def test_volumes_by_trim_of_a_box(tmp_path, sign):
    """The tank is 20 by 10 by 2 m, with its pipe 1 m from the aft end. The surface slopes 1 in 50."""
    more = '[conventions]\ntrim_positive = "bow"\n' if sign < 0 else ""
    ship = ship_with(
        tmp_path, box(20, 40, outer=5, bottom=1, top=3) + "pipe = 21\nvolume_factor = 0.5", more=more
    )
    rows = named_table(ship, "soundings-by-trim", Axes(trim=(-2, 0, 2))).rows()
    moulded = {(row["sounding"], sign * row["trim"]): 2 * row["volume"] for row in rows}

    def wedge(depth):
        return 10 * depth * (50 * depth) / 2

    expected = {
        (1, 0): 200,
        (1, 2): 200 * (1 - 9 / 50),
        (1, -2): 200 * (1 + 9 / 50),
        (0.2, 2): wedge(0.22),
        (0, -2): wedge(0.38),
        (2, 2): 400 - wedge(0.38),
        (1.8, -2): 400 - wedge(0.22),
        (2.2, 2): 400 - wedge(0.18),
        (2.4, 2): 400,
    }
    assert {key: moulded[key] for key in expected} == approx(expected, abs=0.11)
    level = named_table(ship, "soundings")
    assert level["sounding"] == approx(sorted([*np.arange(21) / 10, 1.96]), abs=0.0011)
    assert [2 * volume for volume in level["volume"]] == [moulded[each, 0] for each in level["sounding"]]


def test_the_manual_says_what_to_add_where_the_floor_rises(tmp_path):
    ship = ship_with(tmp_path, box(0, 8, top=9) + "pipe = 4", SHAPED)
    assert tank_of(ship).pipe_foot == approx(1.5)
    note, table = sounding_tables(ship)[1].blocks
    assert "pipe_foot" in repr(note)
    # The centre of the surface is forward of the pipe, so trim by the stern leaves less in the tank.
    assert table["volume at 2"][30] < table["volume at 0"][30] < table["volume at -1"][30]
    assert not math.isnan(table["vcg"][0])


def test_a_pipe_needs_a_place_in_a_shape(tmp_path):
    with pytest.raises(InputError, match=r"pipe: x = 31.00 m is outside the tank.*from 20.00 to 30.00"):
        tank_of(ship_with(tmp_path, box() + "pipe = 31"))
    with pytest.raises(InputError, match='remove "pipe"'):
        ship_with(tmp_path, 'table = "hull.csv"\naft = 20\nfore = 30\npipe = 21')
    with pytest.raises(MissingInput, match='no tank has a "pipe"'):
        named_table(ship_with(tmp_path, box()), "soundings-by-trim")


@pytest.mark.parametrize(("by_stern", "status"), [(164, 0), (200, 1)])
def test_verify_checks_a_volume_at_its_trim(tmp_path, by_stern, status):
    ship_with(tmp_path, box(20, 40, outer=5, bottom=1, top=3) + "pipe = 21")
    (tmp_path / "given.csv").write_text(
        f"tank,sounding,Volume trim 0 m,Volume trim 2 m\nT,1,200,{by_stern}\nT,1.5,300,264\n"
    )
    run("verify", tmp_path, tmp_path / "given.csv", "--table", "soundings", status=status)


def test_the_greatest_free_surface_is_found_among_many_corners(tmp_path):
    """A round bilge of 5 m radius in 300 steps, and a tank that narrows at a flat just under its top."""
    bilge = [(5 + 5 * math.sin(each), 5 - 5 * math.cos(each)) for each in np.linspace(0, math.pi / 2, 300)]
    half = [(0, 0), *bilge, (10, 10), (0, 10)]
    for flat in (1.013, 1.031):
        points = [[0, 0], [12, 0], [12, flat], [1, flat], [1, 4], [0, 4]]
        keys = f'side = "port"\nsections = [{{ x = 20, points = {points} }}, {{ x = 30, points = {points} }}]'
        tank = tank_of(ship_with(tmp_path, keys, {0: half, 100: half}))
        assert tank.greatest_moment == approx(10 * (5 + math.sqrt(25 - (5 - flat) ** 2)) ** 3 / 12, rel=1e-4)
