"""Tanks of simple shapes, against closed forms and shapely."""

import math

import numpy as np
import pytest
import shapely.affinity
from pytest import approx
from support.barge import hold, with_tables
from support.box import Box

from manualgen.base.errors import InputError
from manualgen.spaces.tank_capacity import tank_capacities

# A wall-sided tank's moment at 30 degrees, over its upright one: sin 30 (1 + tan^2 30 / 2).
WALL_SIDED = 7 / 12
SOUNDINGS = "sounding,volume,lcg,vcg,inertia\n0,10,24,1,50\n1,110,25,1.5,300\n3,210,26,2.5,100\n"
BY_TABLE = 'table = "soundings.csv"\naft = 20\nfore = 30\n'


def tanks(folder, keys, name="T", more="", soundings=SOUNDINGS):
    """Those of one entry, with a liquid of 0.8 t/m3. The lightship is 4,100 t."""
    (folder / "soundings.csv").write_text(soundings)
    entry = f'[[tanks]]\nname = "{name}"\ncontents = "fuel"\ndensity = 0.8\n{keys}\n'
    return tank_capacities(with_tables(folder, entry + more))


def box(aft=20, fore=30, inner=0, outer=3, bottom=1, top=5):
    return f"box = {{ aft = {aft}, fore = {fore}, inner = {inner}, outer = {outer}, bottom = {bottom}, top = {top} }}\n"


def prism(points):
    """From x = 20 to 30."""
    return f"sections = [{{ x = 20, points = {points} }}, {{ x = 30, points = {points} }}]\n"


def rows(liquid):
    return np.column_stack([liquid.level, liquid.volume, liquid.lcg, liquid.tcg, liquid.vcg, liquid.inertia])


@pytest.fixture(scope="module")
def wings(tmp_path_factory):
    """A pair of boxes 10 m long, 6 m wide and 4 m deep, of which structure takes a tenth."""
    return tanks(
        tmp_path_factory.mktemp("wings"), box(inner=2, outer=8) + 'side = "both"\nvolume_factor = 0.9'
    )


@pytest.fixture(scope="module")
def tabulated(tmp_path_factory):
    return tanks(tmp_path_factory.mktemp("tabulated"), BY_TABLE)["T"]


def test_a_pair_of_boxes(wings):
    assert list(wings) == ["T P", "T S"]
    for tank, tcg in zip(wings.values(), (-5, 5)):
        assert (tank.levels, tank.extent, tank.pair) == ((1, 5), (20, 30), "T")
        assert (tank.capacity, tank.full_mass, tank.greatest_moment) == approx((216, 172.8, 144))
        expected = [[2, 54, 25, tcg, 1.5, 180], [4.5, 189, 25, tcg, 2.75, 180]]
        assert rows(tank.at_levels(np.array([2, 4.5]))) == approx(np.array(expected))
        assert rows(tank.holding(np.array([54.0, 189]))) == approx(np.array(expected))


def test_an_empty_tank_has_its_centre_on_its_floor(wings):
    (row,) = rows(wings["T S"].at_levels(np.array([1.0])))
    assert row == approx([1, 0, 25, 5, 1, 180], abs=1e-4)
    assert row[1] == 0


def test_a_tank_holds_no_more_than_its_capacity(wings):
    tank = wings["T S"]
    assert tank.holding(np.array([300.0])).level == approx([5])
    assert tank.holding(np.array([215.946])).level == approx([4.999])
    assert tank.holding(np.array([300.0, 54])).level == approx([5, 2])


def test_a_tank_by_its_table(tabulated):
    assert (tabulated.levels, tabulated.extent) == ((0, 3), (20, 30))
    assert (tabulated.capacity, tabulated.greatest_moment) == approx((210, 240))
    expected = [[0, 10, 24, 0, 1, 50], [2, 160, 25.5, 0, 2, 200]]
    assert rows(tabulated.holding(np.array([10.0, 160]))) == approx(np.array(expected))
    assert tabulated.heeling_moment(30) == approx(240 * WALL_SIDED)
    with pytest.raises(InputError, match=r"9\.00 m3 is below its first row, 10 m3"):
        tabulated.holding(np.array([160.0, 9]))


@pytest.mark.parametrize(
    ("keys", "column", "tcg"),
    [
        ("tcg = -0.5", None, -0.5),
        ('side = "port"\ntcg = 4', None, -4),
        ('side = "port"', 4, -4),
        ('side = "starboard"', -4, 4),
        ("", -0.5, -0.5),
    ],
)
def test_the_side_of_a_tank_decides_the_sign_of_its_tcg(tmp_path, keys, column, tcg):
    soundings = SOUNDINGS
    if column:
        soundings = f"sounding,volume,lcg,vcg,inertia,tcg\n0,0,25,1,50,{column}\n3,210,25,2,50,{column}\n"
    assert tanks(tmp_path, BY_TABLE + keys, soundings=soundings)["T"].full.tcg == approx([tcg])


def test_the_liquid_between_two_bulkheads_and_under_the_tank_top(wings):
    # The liquid stands 2 m deep, with 5.4 m3 in each metre of length and of depth.
    def under(aft, fore, tank_top):
        return wings["T P"].volume_under(108, level=3, aft=aft, fore=fore, tank_top=tank_top)

    assert under(10, 40, tank_top=4) == approx(108)
    assert under(20, 30, tank_top=1.5) == approx(5.4 * 10 * 0.5)
    assert under(29.5, 40, tank_top=4) == approx(5.4 * 0.5 * 2)
    assert under(10, 24, tank_top=4) == approx(5.4 * 4 * 2)
    assert under(30, 40, tank_top=4) == under(0, 15, tank_top=4) == under(10, 40, tank_top=1) == 0


def test_a_table_counts_by_length_if_it_is_marked_as_a_double_bottom(tmp_path, tabulated):
    marked = tanks(tmp_path, BY_TABLE + "double_bottom = true")["T"]
    assert marked.volume_under(100, level=1, aft=27, fore=40, tank_top=2) == approx(30)
    assert marked.volume_under(100, level=1, aft=35, fore=40, tank_top=2) == 0
    assert tabulated.volume_under(100, level=1, aft=27, fore=40, tank_top=2) == 0


def test_the_heeling_moment_of_a_shallow_box(tmp_path):
    # The liquid in a box shifts as the buoyancy of a floating box does.
    shape = Box(length=10, breadth=6, depth=1)
    worst = max(60 * depth * (shape.kn(depth, 30) - depth / 4) for depth in np.arange(1, 10) / 10)
    assert tanks(tmp_path, box(top=2))["T"].heeling_moment(30) == approx(0.8 * worst)


def liquid_centre(section, area, heel):
    """The centre of the liquid in a section that heels to starboard, in its own axes, by shapely."""
    turned = shapely.affinity.rotate(section, -heel, origin=(0, 0))
    low, high = -20, 20
    for _ in range(24):
        level = (low + high) / 2
        liquid = shapely.clip_by_rect(turned, -99, -99, 99, level)
        low, high = (level, high) if liquid.area < area else (low, level)
    return shapely.affinity.rotate(liquid, heel, origin=(0, 0)).centroid


@pytest.mark.parametrize(
    ("points", "filling", "heel"),
    [
        # A hopper tank is worst when nearly empty, and a topside tank when nearly full.
        ([[2, 0], [6, 0], [6, 20]], 0.1, 5),
        ([[6, 0], [6, 20], [2, 20]], 0.9, -5),
    ],
)
def test_the_heeling_moment_is_that_of_the_worse_side_and_filling(tmp_path, points, filling, heel):
    section = shapely.Polygon(points)
    area, angle = filling * section.area, math.radians(heel)
    upright, heeled = liquid_centre(section, area, 0), liquid_centre(section, area, heel)
    shift = abs((heeled.x - upright.x) * math.cos(angle) + (heeled.y - upright.y) * math.sin(angle))
    tank = tanks(tmp_path, prism(points) + 'side = "starboard"')["T"]
    assert tank.heeling_moment(5) == approx(0.8 * 10 * area * shift, rel=1e-4)


@pytest.mark.parametrize(
    "half",
    [
        # It flares to 10 m just under a step, or narrows from 10 m just over one.
        [[0, 0], [1, 0], [5, 1.03], [1, 1.03], [1, 4], [0, 4]],
        [[0, 0], [1, 0], [1, 1.03], [5, 1.03], [1, 4], [0, 4]],
    ],
)
def test_the_greatest_free_surface_may_be_beside_a_corner(tmp_path, half):
    assert tanks(tmp_path, prism(half))["T"].greatest_moment == approx(0.8 * 10 * 10**3 / 12, rel=1e-4)


def test_a_round_tank_is_widest_at_its_axis(tmp_path):
    angles = np.linspace(0, math.pi, 121)
    half = np.column_stack([2 * np.sin(angles), 3 - 2 * np.cos(angles)]).round(9).tolist()
    assert tanks(tmp_path, prism(half))["T"].greatest_moment == approx(0.8 * 10 * 4**3 / 12, rel=1e-4)


def test_only_the_shift_across_the_ship_heels_her(tmp_path):
    # In plan the tank is an L, so its liquid runs along it too: 5 m by 2 m abaft 5 m by 4 m, flush inboard.
    sections = ", ".join(
        f"{{ x = {x}, points = [[0, 0], [{y}, 0], [{y}, 9], [0, 9]] }}"
        for x, y in ((20, 2), (25, 2), (25, 4), (30, 4))
    )
    inertia = 5 * 2**3 / 3 + 5 * 4**3 / 3 - 30 * (5 / 3) ** 2
    tank = tanks(tmp_path, f'side = "starboard"\nsections = [{sections}]')["T"]
    assert tank.heeling_moment(30) == approx(0.8 * inertia * WALL_SIDED)


def test_a_tank_that_comes_to_a_point(tmp_path):
    # A V whose keel rises 3 m in its length, so that its lowest point is a single corner.
    sections = "sections = [{ x = 20, points = [[0, 1], [3, 7], [0, 7]] }, { x = 30, points = [[0, 4], [3, 10], [0, 10]] }]"
    (row,) = rows(tanks(tmp_path, sections)["T"].at_levels(np.array([1.0])))
    assert row == approx([1, 0, 25, 0, 1, 0], abs=1e-6)


@pytest.mark.parametrize(
    ("shape", "small"),
    [
        # The limit is 41 t m at 30 degrees. A deep box 6 m wide has 8.4 t m for each metre of its length.
        (box(fore=24.8, top=9), True),
        (box(fore=24.9, top=9), False),
        # Upright, this one has 144 t m, but its liquid soon reaches the top.
        (box(top=1.5), True),
        (box(fore=30, outer=10), False),
    ],
    ids=["just small", "just not", "shallow", "wide"],
)
def test_a_small_tank(tmp_path, shape, small):
    assert tanks(tmp_path, shape)["T"].is_small == small


def test_a_ballast_hold_has_the_shape_of_the_hold_and_both_volume_factors(tmp_path):
    holds = hold("Other", 10, 20) + hold("H", 40, 60) + "volume_factor = 0.9"
    tank = tanks(tmp_path, 'hold = "H"\nvolume_factor = 0.5', more=holds)["T"]
    assert (tank.capacity, tank.extent) == (approx(4000 * 0.45), (40, 60))


@pytest.mark.parametrize(
    ("name", "keys", "pair"),
    [
        ("No.2 Tops (stbd)", "", "No.2 Tops"),
        ("燃油舱左", "", "燃油舱"),
        ("P", "", "P"),
        ("No.2 P", 'pair = "Wings"', "Wings"),
    ],
)
def test_a_pair_is_named_without_its_side(tmp_path, name, keys, pair):
    assert tanks(tmp_path, box() + keys, name)[name].pair == pair
