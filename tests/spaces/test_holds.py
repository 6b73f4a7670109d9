import math

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq
from support.box import Box
from support.files import BULK_CARRIER, COASTER, run, table

from manualgen import load_ship
from manualgen.rules import grain_shift
from manualgen.spaces.hold_capacity import hold_capacities

TAN15, TAN25, TAN30 = (math.tan(math.radians(angle)) for angle in (15, 25, 30))


def ship(folder, hold, more="", breadth=20):
    return Box(breadth=breadth, depth=25).write(
        folder, [2, 10, 24], step=20, more=f'{more}\n[[holds]]\nname = "H"\n{hold}'
    )


def prism(half, length, aft=0):
    return f"sections = [{{ x = {aft}, points = {half} }}, {{ x = {aft + length}, points = {half} }}]\n"


def box(length, breadth, height, aft=0):
    return prism([[0, 0], [breadth / 2, 0], [breadth / 2, height], [0, height]], length, aft)


def hatch(aft, fore, breadth, top, beam, cover=0):
    return (
        f"{{ aft = {aft}, fore = {fore}, breadth = {breadth}, coaming_top = {top}, end_beam_bottom = {beam}, "
        f"side_girder_bottom = {beam}, cover_void = {cover} }}"
    )


def triangle_moment(area, side, gradient=TAN15):
    """A void in the corner at y = side."""
    return area * (side - math.sqrt(2 * area / gradient) / 3)


def test_half_full_box(tmp_path):
    (row,) = table(ship(tmp_path, box(20, 20, 20)), "hold-volumes", level=10)
    assert (row["volume"], row["vcg"], row["lcg"], row["ullage"]) == (4000, 5, 10, 10)
    assert row["heeling_moment"] == approx(6217.4, abs=0.11)


def test_sofia_box_hold(tmp_path):
    rows = table(
        ship(tmp_path, box(8.14, 13.2, 10.8) + "volume_factor = 0.979"), "hold-volumes", level="0.5,2,5,9"
    )
    assert [1.12 * row["heeling_moment"] for row in rows] == approx([284.4, 719.6, 798.0, 687.2], rel=0.002)


def test_full_hatchway(tmp_path):
    (row,) = table(ship(tmp_path, box(100, 15, 10) + "hatch = " + hatch(0, 100, 15, 12, 9)), "filled-holds")
    assert row["heeling_moment"] / 100 == approx(13.80, abs=0.005)
    assert (row["volume"], row["vcg"]) == (18000, 6)


def test_textbook_void_depths():
    assert [grain_shift.void_depth(distance, 0.8) for distance in (9.1, 4.9)] == approx([0.828, 0.580])
    assert grain_shift.void_depth(4, 0.1) == 0.1


def test_coaster_hold_worked_by_hand():
    # Ends: 3 m to the bulkhead, 600 mm beams, so Vd = 440 mm. Abreast: 1.6 m, so Vd = 496 mm.
    ends = 6 * triangle_moment(11.2 * 0.44, 5.6)
    wing, held = 1.6 * 0.496, 1.6 * 0.6 - 1.6**2 * TAN15 / 2
    tilt = TAN15 * 1.6**3 / 12
    abreast = (-4.8 * held + tilt) + (4.8 * wing + tilt) + triangle_moment(8 * 0.35 + wing - held, 4)
    rows = table(COASTER, "filled-holds")
    assert [row["ends"] for row in rows] == ["trimmed", "trimmed"]
    assert rows[1]["heeling_moment"] == approx(ends + 18 * abreast, abs=0.1)


def shifted_moment(section, area, gradient):
    """Of the void with a given area above a tilted line, by shapely."""

    def void(level):
        return section & shapely.Polygon(
            [(-99, level + 99 * gradient), (99, level - 99 * gradient), (99, 999), (-99, 999)]
        )

    found = void(brentq(lambda level: void(level).area - area, -60, 60))
    return found.area * found.centroid.x


def whole(half):
    return shapely.Polygon([*half, *((-y, z) for y, z in half[::-1])]).buffer(0)


def test_untrimmed_ends_against_shapely():
    section = whole([(0, 1.7), (11, 1.7), (15, 5.9), (15, 10.15), (7.5, 14.5), (7.5, 15.2), (0, 15.2)])
    y, volume, moment = np.linspace(-16, 16, 641), 0, 0
    for distance in (np.arange(45) + 0.5) / 10:
        surface = 14.5 - TAN30 * np.hypot(distance, np.maximum(abs(y) - 7.5, 0))
        area = (section & shapely.Polygon([*zip(y, surface), (16, 20), (-16, 20)])).area
        volume, moment = volume + 0.2 * area, moment + 0.2 * shifted_moment(section, area, TAN25)
    trimmed, untrimmed = (row for row in table(BULK_CARRIER, "filled-holds") if row["hold"] == "No.3")
    assert trimmed["volume"] - untrimmed["volume"] == approx(volume, rel=0.002)
    assert untrimmed["heeling_moment"] == approx(moment + 18 * triangle_moment(15 * 0.55, 7.5), rel=0.002)
    assert untrimmed["vcg"] == trimmed["vcg"]

    in_hatch = section | shapely.box(-7.5, 15, 7.5, 16.9)
    below, *rows = (
        row
        for row in table(BULK_CARRIER, "hold-volumes", level="14.4,14.5,15.5,16.5")
        if row["hold"] == "No.3"
    )
    assert below["heeling_moment_untrimmed_ends"] is None
    for row in rows:
        void = 15 * (16.9 - row["level"])
        assert row["heeling_moment_untrimmed_ends"] == approx(
            moment + 18 * shifted_moment(in_hatch, void, TAN25), rel=0.002
        )
        assert row["volume_untrimmed_ends"] == approx(trimmed["volume"] - volume - 18 * void, rel=0.001)
        assert row["heeling_moment_untrimmed_ends"] > row["heeling_moment"]


def outline(side, hopper, topside, slope):
    inner, deck = side - topside, 14
    return [
        [0, 1],
        [side - hopper, 1],
        [side, 1 + hopper],
        [side, deck - 0.6 - slope * topside],
        [inner, deck - 0.6],
        [inner, deck],
        [0, deck],
    ]


OUTLINES = st.builds(outline, st.floats(9, 15), st.floats(0, 4), st.floats(0, 4), st.floats(0.2, 1.2))


@given(OUTLINES, OUTLINES, st.sampled_from([1.1, 2, 6, 11, 13.8, 14.5, 15.2]))
def test_generated_holds_against_shapely(tmp_path_factory, aft, fore, level):
    sections = f"sections = [{{ x = 0, points = {aft} }}, {{ x = 20, points = {fore} }}]\n"
    folder = ship(
        tmp_path_factory.mktemp("hold"), sections + "hatch = " + hatch(4, 16, 9, 15.5, 13.4), breadth=30
    )
    (row,) = table(folder, "hold-volumes", level=level)
    slices = np.array(
        [
            whole((np.array(aft) * (1 - x / 20) + np.array(fore) * x / 20).tolist())
            for x in np.arange(40) / 2 + 0.25
        ]
    )
    slices[8:32] = shapely.union(slices[8:32], shapely.box(-4.5, 13, 4.5, 15.5))

    def under(height, gradient):
        parts = shapely.intersection(
            slices,
            shapely.Polygon(
                [(-50, height - 50 * gradient), (50, height + 50 * gradient), (50, -99), (-50, -99)]
            ),
        )
        parts = parts[shapely.area(parts) > 0]
        volumes = shapely.area(parts) / 2
        return volumes.sum(), *(volumes @ shapely.get_coordinates(shapely.centroid(parts)))

    volume, _, z_moment = under(level, 0)
    moment = under(brentq(lambda height: under(height, TAN25)[0] - volume, -10, 30), TAN25)[1]
    assert (row["volume"], row["vcg"]) == approx((volume, z_moment / volume), rel=0.002)
    assert row["heeling_moment"] == approx(moment, rel=0.002, abs=0.1)
    for working in hold_capacities(load_ship(folder))["H"].workings.values():
        for each in working:
            assert sum(void.area for void in each.voids) == approx(each.area, rel=1e-7)


def test_a_centreline_division_counts_only_near_its_middle(tmp_path):
    folder = ship(tmp_path, box(20, 16, 20) + "division = { bottom = 6, top = 14 }")
    undivided = 20 * 16**3 * TAN25 / 12
    moments = [row["heeling_moment"] for row in table(folder, "hold-volumes", level="7.9,8,12,12.1")]
    assert moments == approx([undivided, undivided / 4, undivided / 4, undivided], abs=0.1)


def test_a_short_division_loses_length(tmp_path):
    (row,) = table(
        ship(tmp_path, box(20, 14, 20) + "division = { bottom = 0, top = 20, aft = 4, fore = 16 }"),
        "hold-volumes",
        level=10,
    )
    assert row["heeling_moment"] == approx(14**3 * TAN25 / 12 * (10 + 10 / 4), abs=0.1)


@pytest.mark.parametrize(("bottom", "counts"), [(10.5, True), (10.7, False)])
def test_a_division_in_a_filled_hold_must_reach_below_the_surface(tmp_path, bottom, counts):
    # Each half's void is a triangle 0.776 m deep, so the surface is at 11.224 m.
    hold = (
        box(10, 15, 10) + f"hatch = {hatch(0, 10, 15, 12, 9)}\ndivision = {{ bottom = {bottom}, top = 12 }}"
    )
    (row,) = table(ship(tmp_path, hold), "filled-holds")
    divided = triangle_moment(1.125, 0) + triangle_moment(1.125, 7.5)
    assert row["heeling_moment"] == approx(10 * (divided if counts else triangle_moment(2.25, 7.5)), abs=0.1)


def test_girders_and_two_hatches(tmp_path):
    hatches = f"hatch = [{hatch(0, 10, 12, 12, 9.4)}, {hatch(14, 24, 12, 12, 9.4)}]\n"
    (row,) = table(
        ship(tmp_path, box(24, 12, 10) + hatches + "girders = [{ y = 0, bottom = 9.4 }]"), "filled-holds"
    )
    # Between the hatches Vd1 is 480 mm, for 2 m. The girder holds a triangle 0.6 m deep.
    held = 0.6**2 / TAN15 / 2
    between = triangle_moment(held, 0) + triangle_moment(12 * 0.48 - held, 6)
    assert row["heeling_moment"] == approx(4 * between + 20 * triangle_moment(1.8, 6), rel=0.002)


def test_dimensions_with_stools_and_camber(tmp_path):
    end = "breadth = 20, tank_top = 2, deck = 14, camber = 0.6, hopper_width = 3, hopper_height = 3"
    hold = f"dimensions = [{{ x = 0, {end} }}, {{ x = 20, {end} }}]\nstools = [{{ end = 'aft', length = 2, height = 3 }}]"
    rows = table(ship(tmp_path, hold), "hold-volumes")
    stool = 14 * 3 + 3 * 3 * 2 / 3
    assert rows[-1]["volume"] == approx(20 * (240 - 9 + 2 / 3 * 20 * 0.6) - stool, rel=0.001)
    assert max(row["heeling_moment"] for row in rows) == approx(
        max(row["heeling_moment"] for row in table(tmp_path, "hold-volumes", level="2:14:0.01")), abs=0.1
    )


def test_sections_with_different_numbers_of_points(tmp_path):
    plain, fussy = [[0, 0], [5, 0], [5, 8], [0, 8]], [[0, 0], [2, 0], [9, 0], [9, 1], [9, 8], [0, 8]]
    folder = ship(tmp_path, f"sections = [{{ x = 0, points = {plain} }}, {{ x = 10, points = {fussy} }}]")
    assert table(folder, "hold-volumes", level=6)[0]["volume"] == 14 * 6 * 10


def test_an_approved_table_says_whether_it_includes_the_factor(tmp_path):
    (tmp_path / "h.csv").write_text("level,volume,vcg,heeling_moment\n1,0,1,0\n3,400,2,1120\n5,800,3,560\n")
    filled = "trimmed = { volume = 810, vcg = 3, lcg = 40, heeling_moment = 90 }"
    ship(tmp_path, f'approved = {{ table = "h.csv", includes_1_12 = true, {filled} }}')
    assert table(tmp_path, "hold-volumes", level=4)[0]["heeling_moment"] == 750
    assert table(tmp_path, "filled-holds")[0]["heeling_moment"] == 90
    ship(tmp_path, 'approved = { table = "h.csv" }')
    assert "includes_1_12" in run("table", tmp_path, "hold-volumes", status=2).stderr


@pytest.mark.parametrize(
    ("hold", "message"),
    [
        (prism([[0, 0], [5, 8], [5, 0], [0, 8]], 10), "section 1 at x = 0: the outline crosses itself"),
        (prism([[0, 8], [5, 8], [5, 0], [0, 0]], 10), "from the bottom round to the deck"),
        (box(10, 10, 8) + "hatch = " + hatch(2, 12, 6, 9, 7), "outside the hold's sections"),
        (box(10, 10, 8) + "hatch = " + hatch(2, 8, 12, 9, 7), "the hold is 10.000 m wide"),
        (
            "dimensions = ["
            + ", ".join(
                f"{{ x = {x}, breadth = {b}, tank_top = 0, deck = 8 }}"
                for x, b in ((0, 12), (6, 12), (10, 8))
            )
            + "]\nhatch = "
            + hatch(0, 10, 12, 9, 7),
            "x = 10 the hold is 8.000 m wide",
        ),
        (box(10, 10, 8) + "hatch = " + hatch(2, 8, 6, 1.2, 7), "coaming_top is below the deck"),
        (box(10, 10, 8) + '[[holds]]\nname = "J"\n' + box(10, 10, 8, aft=9), "overlap"),
        (
            box(10, 10, 8) + '[[holds]]\nname = "J"\n' + prism([[0, 8], [5, 8], [5, 11], [0, 11]], 10),
            "'tween decks",
        ),
        (box(10, 10, 8) + "feeder = 4", "does not model feeders"),
        (box(10, 10, 8) + "specially_suitable = true\nhatch = " + hatch(2, 8, 6, 9, 7), "A 2.7"),
    ],
)
def test_bad_geometry_names_the_hold(tmp_path, hold, message):
    error = run("table", ship(tmp_path, hold), "hold-volumes", status=2).stderr
    assert message in error
    assert '"H"' in error


A9 = "[grain]\nstowage_factors = [1.3]\nwithout_authorization = { filled_holds = ['H'], hatches_secured = true, slack_surfaces_secured = true, void_depth = 0.45 }"


def test_minimum_gm_without_authorization(tmp_path):
    hold = box(60, 20, 8) + f"hatch = {hatch(5, 55, 10, 9, 7.4)}\n"
    ship(tmp_path, hold + "division = { bottom = 5.5, top = 9 }", A9)
    assert table(tmp_path, "grain-min-gm", displacement=12000)[0]["min_gm"] == approx(1.213, abs=0.0011)
    ship(tmp_path, hold + "division = { bottom = 5.6, top = 9 }", A9)
    assert "centreline division" in run("table", tmp_path, "grain-min-gm", status=2).stderr
    ship(tmp_path, hold + "division = { bottom = 5.5, top = 9 }", A9.replace("1.3", "0.9"))
    assert "a third of the deadweight" in run("table", tmp_path, "grain-min-gm", status=2).stderr


def test_the_void_of_a_9_is_the_worst_that_the_hold_s_average_can_be(tmp_path):
    # The voids are from 0.15 m to 2.23 m deep. The formula is greatest at 1.335 m, and falls beyond.
    hold = box(60, 20, 8) + f"hatch = {hatch(5, 55, 10, 9, 5)}\ndivision = {{ bottom = 5.5, top = 9 }}"
    ship(tmp_path, hold, A9.replace(", void_depth = 0.45", ""))
    voids = np.linspace(0.15, 2.23, 2000)
    worst = (60 * 20 * voids * (5 - 0.645 * np.sqrt(voids * 20))).max() / (1.3 * 12000 * 0.0875)
    assert table(tmp_path, "grain-min-gm", displacement=12000)[0]["min_gm"] == approx(worst, abs=0.0011)


def test_the_working_says_where_a_division_is_too_shallow(tmp_path):
    hold = (
        box(20, 20, 10) + f"hatch = {hatch(0, 20, 8, 11.2, 9.4)}\ndivision = {{ bottom = 9.3, top = 11.2 }}"
    )
    run(
        "build",
        ship(tmp_path / "box", hold),
        "-o",
        tmp_path / "out",
        "--only",
        "hold-volumes",
        "--format",
        "html",
    )
    page = (tmp_path / "out/box/hold-volumes.html").read_text(encoding="utf-8").replace("\xa0", " ")
    assert "From x = 0.00 to 20.00 m the centreline division is not counted" in page
    assert "down to 8.800 m" in page


def test_reading_between_the_printed_levels_understates_no_moment_by_much(tmp_path):
    rows = table(ship(tmp_path, box(20, 20, 20)), "hold-volumes")
    depth = np.linspace(0.01, 10, 1000)
    wedge = 400 * depth * (10 - np.sqrt(40 * depth / TAN25) / 3)
    true = np.where(depth < 10 * TAN25, wedge, 20**4 * TAN25 / 12)
    read = np.interp(depth, *zip(*((row["level"], row["heeling_moment"]) for row in rows)))
    assert (true - read).max() < 0.005 * true.max()


def test_a_tank_s_printed_free_surface_lasts_until_it_is_nominally_full(tmp_path):
    tank = '[[tanks]]\nname = "T"\ncontents = "fresh_water"\nbox = { aft = 40, fore = 52, outer = 5, bottom = 0, top = 7 }'
    rows = table(ship(tmp_path, box(20, 10, 8) + tank), "soundings")
    assert np.interp(97, *zip(*((row["percent"], row["fsm"]) for row in rows))) == approx(1000)


def test_coastal_rule(tmp_path):
    folder = ship(tmp_path, box(20, 10, 8), '[grain]\nrule = "coastal"')
    assert table(folder, "coastal-moments")[0]["heeling_moment"] == approx(
        20 * 1000 * math.tan(math.radians(12)) / 12, rel=0.001
    )
    assert table(folder, "coastal-allowable-moments", displacement=10000)[0]["moment"] == 637


def test_the_addendum_is_only_for_suitable_holds(tmp_path):
    assert (
        "specially suitable"
        in run("build", COASTER, "-o", tmp_path, "--only", "untrimmed-ends", status=2).stderr
    )
