"""The voids of small holds, worked by hand from the Grain Code or found with shapely.

Unless a test says otherwise, the hold runs from x = 10 to 32, and is 20 m wide with its deck at 10 m. Its hatch
runs from 13 to 25 and is 8 m wide, with end beams 0.8 m deep and side girders 1 m deep.
"""

import math

import numpy as np
import pytest
import shapely
from pytest import approx

from manualgen.ship.condition import Ends
from manualgen.ship.fields import Conventions, ReadingContext
from manualgen.ship.hold import Hold
from manualgen.spaces.strips import is_specially_suitable, parts, strips
from manualgen.spaces.voids import filled_hold, shifted, void_roof

TAN15, TAN25, TAN30 = (math.tan(math.radians(angle)) for angle in (15, 25, 30))


def box(side=10):
    return [(0, 0), (side, 0), (side, 10), (0, 10)]


def with_topside_tanks(inner, slope=1.0):
    """The tanks start at `inner` from the centreline."""
    return [(0, 0), (10, 0), (10, 10 - slope * (10 - inner)), (inner, 10), (0, 10)]


def hatch(aft=13, fore=25, **changes):
    usual = {"breadth": 8, "coaming_top": 12, "end_beam_bottom": 9.2, "side_girder_bottom": 9.0}
    return {"aft": aft, "fore": fore} | usual | changes


def hold(*sections, hatches=None, **more):
    """From one half section for the whole length, or from several, each with its x."""
    if len(sections) < 2:
        half = sections[0] if sections else box()
        sections = [(10, half), (32, half)]
    given = [{"x": x, "points": points} for x, points in sections]
    keys = {"name": "H", "sections": given, "hatch": hatches or [hatch()], **more}
    return Hold.model_validate(keys, context=ReadingContext(Conventions(), 100))


def strips_of(hold, kind, **options):
    return [strip for part in parts(hold) if part.kind == kind for strip in strips(hold, part, **options)]


def zones(hold, kind):
    """Of the first strip of a kind: the inner and outer edge of each zone, and its void depth."""
    return {
        zone.kind: approx((zone.inner, zone.outer, zone.depth)) for zone in strips_of(hold, kind)[0].zones
    }


def ends_of(found):
    return [found[0].aft, *(strip.fore for strip in found)]


def triangle_moment(area, side, gradient=TAN15):
    """Of a void in the corner at y = side."""
    return area * (side - math.sqrt(2 * area / gradient) / 3)


def trapezium_moment(area, low, high, gradient=TAN15):
    """Of a void that spans a bay from side to side."""
    return area * (low + high) / 2 + gradient * (high - low) ** 3 / 12


def test_a_filled_box_hold_worked_by_hand():
    abaft, in_hatch, before = filled_hold(hold(hatches=[hatch(cover_void=0.2)]), Ends.TRIMMED)
    # Abaft, Vd1 is 440 mm for 3 m, and 470 mm for 6 m in the corners. The beams add 0.75 x 200 mm.
    area = 8 * 0.59 + 12 * 0.62
    assert (abaft.area, abaft.z_moment) == approx((area, 8 * 0.59 * 9.705 + 12 * 0.62 * 9.69))
    assert abaft.moment == approx(3 * triangle_moment(area, 10))
    # Before the hatch it is 520 mm for 7 m, in the corners too.
    assert before.moment == approx(7 * triangle_moment(20 * 0.67, 10))
    # Abreast it is 470 mm, and the girders add 0.75 x 400 mm. The hatchway has 150 mm, and 200 mm in the cover.
    wing, hatchway = 6 * 0.77, 8 * 0.35
    assert in_hatch.area == approx(2 * wing + hatchway)
    assert in_hatch.z_moment == approx(2 * wing * 9.615 + hatchway * 12.025)
    # The low girder holds a triangle 1 m deep, and the rest of that wing's void passes into the hatchway.
    held = 1 / TAN15 / 2
    moments = [
        triangle_moment(held, -4),
        triangle_moment(hatchway + wing - held, 4),
        triangle_moment(wing, 10),
    ]
    assert [void.moment for void in in_hatch.voids] == approx(moments)
    assert in_hatch.moment == approx(12 * sum(moments))


def test_the_parts_of_a_hold_with_three_hatches():
    found = parts(hold(hatches=[hatch(30.5, 31.5), hatch(10, 12), hatch(16, 18.5)]))
    # Between hatches, the distance is half the gap.
    assert [(part.kind, part.aft, part.fore, part.hatch.aft, part.distance) for part in found] == [
        ("hatch", 10, 12, 10, 0),
        ("between", 12, 14, 10, 2),
        ("between", 14, 16, 16, 2),
        ("hatch", 16, 18.5, 16, 0),
        ("between", 18.5, 24.5, 16, 6),
        ("between", 24.5, 30.5, 30.5, 6),
        ("hatch", 30.5, 31.5, 30.5, 0),
        ("before", 31.5, 32, 30.5, 0.5),
    ]


def test_beams_and_girders_are_measured_from_a_cambered_deck():
    cambered = hold([(0, 0), (10, 0), (10, 10), (0, 10.5)])
    # Both are 1.3 m deep, which adds 525 mm.
    assert zones(cambered, "abaft") == {"end": (0, 4, 0.965), "corner": (4, 10, 0.995)}
    assert zones(cambered, "hatch") == {"hatchway": (0, 4, 0.15), "abreast": (4, 10, 0.995)}


def test_a_deck_with_no_beams_or_girders_under_it():
    flush = hold(hatches=[hatch(end_beam_bottom=10, side_girder_bottom=10)])
    assert zones(flush, "abaft") == {"end": (0, 4, 0.1), "corner": (4, 10, 0.1)}
    assert zones(flush, "hatch")["abreast"] == (4, 10, 0.1)


@pytest.mark.parametrize(("inner", "standard_depth"), [(4.5, 0.57), (7.5, 0.47)])
def test_no_void_lies_under_a_topside_tank(inner, standard_depth):
    # Vd1 is the greater of that for the 6 m to the side, and that for the distance to the tank.
    (strip,) = strips_of(hold(with_topside_tanks(inner)), "hatch")
    abreast = strip.zones[1]
    assert abreast.depth == approx(standard_depth + 0.3)
    assert void_roof(strip, abreast, -math.inf, math.inf).run == approx(2 * (inner - 4))
    assert void_roof(strip, abreast, 0, 4.25).run == approx(0.25)
    assert shifted(strip)[0].area == approx(8 * 0.15 + 2 * (inner - 4) * abreast.depth)


def test_a_topside_tank_from_the_hatch_side_leaves_no_zone_outboard():
    assert list(zones(hold(with_topside_tanks(4)), "hatch")) == ["hatchway"]


def test_an_end_may_be_narrower_than_the_hatch():
    narrow = hold((10, box(3)), (13, box(3)), (13, box()), (32, box()), girders=[{"y": 3, "bottom": 9}])
    assert zones(narrow, "abaft") == {"end": (0, 3, 0.59)}
    assert strips_of(narrow, "abaft")[0].bays.girders == []


def test_deck_girders_stop_at_the_hatchway():
    girders = [{"y": y, "bottom": bottom} for y, bottom in ((7, 9.3), (0, 9.5), (3, 9.4))]
    fitted = hold(girders=girders)
    assert strips_of(fitted, "abaft")[0].bays.girders == [(-7, 9.3), (-3, 9.4), (0, 9.5), (3, 9.4), (7, 9.3)]
    assert strips_of(fitted, "hatch")[0].bays.girders == [(-7, 9.3), (-4, 9), (4, 9), (7, 9.3)]


def test_a_tapered_length_is_worked_in_strips_of_at_most_3_m():
    # It tapers to x = 19.2, steps there, and is then parallel.
    tapered = hold((10, box(5.4)), (19.2, box(10)), (19.2, box(9)), (32, box(9)))
    assert ends_of(strips_of(tapered, "abaft")) == approx([10, 13])
    assert ends_of(strips_of(tapered, "before")) == approx([25, 32])
    in_hatch = strips_of(tapered, "hatch")
    assert ends_of(in_hatch) == approx([*np.linspace(13, 19.2, 4), 25])
    middles = np.linspace(13, 19.2, 7)[1::2]
    assert [strip.outline.half_breadth for strip in in_hatch] == approx([*(5.4 + (middles - 10) / 2), 9])


def test_a_step_at_the_fore_end_of_a_parallel_length_is_no_taper():
    assert ends_of(strips_of(hold((10, box()), (20, box()), (20, box(9)), (32, box(9))), "hatch")) == [
        13,
        20,
        25,
    ]


def test_an_untrimmed_end_is_worked_in_strips_of_at_most_half_a_metre():
    short_ends = hold(hatches=[hatch(11.05, 31.6)])
    assert ends_of(strips_of(short_ends, "abaft", untrimmed=True)) == approx([10, 10.35, 10.7, 11.05])
    assert ends_of(strips_of(short_ends, "before", untrimmed=True)) == approx([31.6, 32])


@pytest.mark.parametrize(("margin", "counts"), [(0.001, True), (-0.001, False)])
def test_a_division_counts_if_it_reaches_below_the_shifted_surface(margin, counts):
    # Girders at y = 9 make bays whose surfaces do not meet the division. Each holds a trapezium 0.3 m deep.
    held = 0.3 - TAN15 / 2
    low_side = 4 * 0.59 + 6 * 0.62 - held
    surface = 10 - math.sqrt(2 * low_side * TAN15)
    divided = hold(division={"bottom": surface - 0.6 - margin, "top": 10}, girders=[{"y": 9, "bottom": 9.7}])
    (found,) = shifted(strips_of(divided, "abaft")[0])
    assert (0 in found.bays.limits) == counts
    if counts:
        moments = [trapezium_moment(held, -10, -9), triangle_moment(low_side, 0)]
        assert [void.moment for void in found.voids[:2]] == approx(moments)


@pytest.mark.parametrize(("bottom", "counts"), [(8.8, True), (8.801, False), (9.3, False)])
def test_a_division_in_the_hatch_must_reach_below_the_low_side_girder(bottom, counts):
    divided = hold(hatches=[hatch(side_girder_bottom=9.4)], division={"bottom": bottom, "top": 12})
    (found,) = shifted(strips_of(divided, "hatch")[0])
    wing, held = 6 * 0.47, 0.6**2 / TAN15 / 2
    if counts:
        in_hatchway = trapezium_moment(4 * 0.15 + wing - held, -4, 0) + triangle_moment(4 * 0.15, 4)
    else:
        in_hatchway = triangle_moment(8 * 0.15 + wing - held, 4)
        assert found.shallow_divisions[0].needs == approx(8.8)
    assert found.moment == approx(12 * (triangle_moment(held, -4) + in_hatchway + triangle_moment(wing, 10)))


@pytest.mark.parametrize("kind", ["abaft", "before"])
@pytest.mark.parametrize(("bottom", "counts"), [(7.4, True), (7.401, False)])
def test_a_division_in_an_end_must_reach_below_the_low_side_girder(kind, bottom, counts):
    # The girder holds all the void outboard of it, so the surface at the division is above 8.8 m.
    divided = hold(division={"bottom": bottom, "top": 12}, girders=[{"y": 4, "bottom": 8}])
    (found,) = shifted(strips_of(divided, kind)[0])
    assert (0 in found.bays.limits) == counts


def test_the_depth_that_a_shallow_division_needs_is_that_for_all_the_void_of_one_side():
    (found,) = shifted(strips_of(hold(division={"bottom": 9.5, "top": 12}), "before")[0])
    assert found.shallow_divisions[0].needs == approx(10 - math.sqrt(2 * 10 * 0.67 * TAN15) - 0.6)


def test_the_void_between_two_hatches_is_that_for_half_the_gap():
    two = hold(hatches=[hatch(10, 15, end_beam_bottom=9.4), hatch(27, 32, end_beam_bottom=9.4)])
    between = [each.moment for each in filled_hold(two, Ends.TRIMMED) if each.strip.part.kind == "between"]
    assert sum(between) == approx(12 * triangle_moment(20 * 0.47, 10))


@pytest.mark.parametrize(
    ("top", "kind", "divided"),
    [(10.4995, "abaft", True), (10.498, "abaft", False), (11, "hatch", False), (12, "hatch", True)],
)
def test_voids_pass_over_a_division_that_stops_short_of_the_deck_or_the_cover(top, kind, divided):
    cambered = hold([(0, 0), (10, 0), (10, 10), (0, 10.5)], division={"bottom": 2, "top": top})
    (found,) = shifted(strips_of(cambered, kind)[0])
    assert (0 in found.bays.limits) == divided


def test_a_short_division_counts_only_along_its_length():
    found = strips_of(hold(division={"bottom": 2, "top": 12, "aft": 15, "fore": 22}), "hatch")
    assert ends_of(found) == [13, 15, 22, 25]
    assert [0 in shifted(strip)[0].bays.limits for strip in found] == [False, True, False]


def test_a_slack_hatchway():
    # Neither the cover's void nor the division takes part.
    slack = hold(box(5), hatches=[hatch(cover_void=0.2)], division={"bottom": 2, "top": 12})
    (strip,) = strips_of(slack, "hatch", slack=True)
    low, high = shifted(strip, np.array([9.1, 11.0]))
    # At the lower level the grain is 0.9 m under the deck, which is more than a filled hold's 830 mm.
    assert (low.area, low.z_moment) == approx((8 * 2.9 + 2 * 0.9, 8 * 2.9 * 10.55 + 2 * 0.9 * 9.55))
    assert (high.area, high.z_moment) == approx((8 + 2 * 0.83, 8 * 11.5 + 2 * 0.83 * 9.585))
    held = 1 - TAN25 / 2
    moments = [
        trapezium_moment(held, -5, -4, TAN25),
        triangle_moment(8 + 0.83 - held, 4, TAN25),
        trapezium_moment(0.83, 4, 5, TAN25),
    ]
    assert high.moment == approx(12 * sum(moments))


def test_untrimmed_ends_against_shapely():
    half = with_topside_tanks(5, slope=0.6)
    section = shapely.Polygon([*half[1:-1], *((-y, z) for y, z in half[-2:0:-1])])
    aft, in_hatch, fore = filled_hold(hold(half, hatches=[hatch(10.5, 31.6)]), Ends.UNTRIMMED)
    assert (aft.bays.angle, in_hatch.bays.angle, in_hatch.strip.surface) == (25, 15, None)
    y = np.linspace(-10, 10, 801)
    for found, from_hatch in ((aft, 0.25), (fore, 0.2)):
        surface = 9.2 - TAN30 * np.hypot(from_hatch, np.maximum(abs(y) - 4, 0))
        void = section & shapely.Polygon([*zip(y, surface), (10, 20), (-10, 20)])
        assert (found.area, found.z_moment) == approx((void.area, void.area * void.centroid.y), rel=0.002)
        (after,) = found.voids
        line = [(y, after.level - TAN25 * y) for y in (-10, 10)]
        void_after = section & shapely.Polygon([*line, (10, 20), (-10, 20)])
        assert void_after.area == approx(void.area, rel=0.002)
        assert found.moment == approx(2 * from_hatch * void_after.area * void_after.centroid.x)


@pytest.mark.parametrize(
    ("aft", "fore", "suitable"),
    [
        # The tanks must roof 3 m of the 6 m from the hatch to the side, at 30 degrees or more.
        (with_topside_tanks(7, TAN30), with_topside_tanks(7, TAN30), True),
        (with_topside_tanks(7, 0.57), with_topside_tanks(7, 0.57), False),
        (with_topside_tanks(7), with_topside_tanks(7.1), False),
    ],
)
def test_topside_tanks_make_a_hold_specially_suitable(aft, fore, suitable):
    assert is_specially_suitable(hold((10, aft), (32, fore))) == suitable


def test_narrow_topside_tanks_suffice_beside_a_wide_hatch():
    assert is_specially_suitable(hold(with_topside_tanks(9.6), hatches=[hatch(breadth=19)]))


def test_the_ship_may_deny_that_a_hold_is_specially_suitable():
    assert not is_specially_suitable(hold(with_topside_tanks(5), specially_suitable=False))
