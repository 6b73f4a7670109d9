"""Tapered hatches, divisions off the centreline and feeding holes, against closed forms and published figures."""

import math
import re

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad
from support.box import Box
from support.files import SHARED, condition, copied, needs_shared, run

from manualgen import load_ship
from manualgen.content.text import Text
from manualgen.documents.holds.hold_volumes import void_workings
from manualgen.limits.flooded_openings import openings_with
from manualgen.loading import deck_cargo, hold_cargo
from manualgen.rules.grain_without_authorization import division_suffices
from manualgen.ship.condition import Cargo, Ends
from manualgen.ship.feeding_holes import FeedingHoles
from manualgen.ship.fields import Conventions, ReadingContext
from manualgen.ship.hold import Hold
from manualgen.spaces.shaped_hold import ShapedHold

TAN15, TAN25, TAN30 = (math.tan(math.radians(angle)) for angle in (15, 25, 30))
HOLES = {"diameter": 0.15, "spacing": 1.6, "bottom": 19.5}


def box(side=10, top=20):
    return [[0, 0], [side, 0], [side, top], [0, top]]


def hatch(aft=0, fore=30, **changes):
    usual = {"breadth": 8, "coaming_top": 21.2, "end_beam_bottom": 19.4, "side_girder_bottom": 19.4}
    return {"aft": aft, "fore": fore, "cover_void": 0} | usual | changes


def keys(aft=None, fore=None, **more):
    aft = aft or box()
    return {"name": "H", "sections": [{"x": 0, "points": aft}, {"x": 30, "points": fore or aft}]} | more


def shaped(*halves, **more):
    return ShapedHold(Hold.model_validate(keys(*halves, **more), context=ReadingContext(Conventions(), 100)))


def toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {toml(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(toml, value)) + "]"
    return str(value).lower() if isinstance(value, bool) else repr(value)


def ship(folder, **more):
    lines = "".join(f"{key} = {toml(value)}\n" for key, value in keys(**more).items())
    return Box(breadth=20, depth=20).write(folder, [2, 10, 19], step=20, more="[[holds]]\n" + lines)


def wall(y, **changes):
    return {"y": y, "bottom": 0, "top": 21.2} | changes


def filled(hold, ends=Ends.TRIMMED):
    return hold.fillings[ends].least_moment


def slack(hold, level=10.0):
    return hold.partly_filled(np.array([level])).heeling_moment[0]


def triangle(area, side):
    """The moment of a void in the corner at y = side."""
    return area * (side - math.sqrt(2 * area / TAN15) / 3)


def bays(*breadths):
    return sum(breadth**3 for breadth in breadths) * TAN25 / 12


@pytest.mark.parametrize("top", [20, 21.2])
def test_a_hatch_that_follows_tapered_sides(top):
    hold = shaped(box(10, top), box(6, top), hatch=hatch(breadth=20, breadth_fore=12))
    exact, _ = quad(lambda x: triangle(0.15 * (20 - 8 * x / 30), 10 - 4 * x / 30), 0, 30)
    assert filled(hold) == approx(exact, rel=5e-4)
    assert hold.capacity == approx(30 * 16 * 21.2)


def test_a_tapered_hatch_in_a_box_has_the_moment_of_its_breadth_at_each_place():
    hold = shaped(hatch=hatch(breadth=12, breadth_fore=6))
    each_metre = [filled(shaped(hatch=hatch(breadth=breadth))) / 30 for breadth in np.arange(6.1, 12, 0.2)]
    assert filled(hold) == approx(sum(each_metre), rel=1e-3)
    assert hold.hold.hatchway_volume == approx(30 * 9 * 1.2)


def test_a_coaming_in_the_shape_is_no_part_of_the_girder():
    with_coaming = [[0, 0], [10, 0], [10, 20], [4, 20], [4, 21.2], [0, 21.2]]
    assert filled(shaped(with_coaming, hatch=hatch())) / 30 == approx(28.51, abs=0.005)


def test_the_part_of_a_hatch():
    (whole,) = shaped(hatch=hatch(breadth=12, breadth_fore=6)).hold.hatch
    part = whole.between(10, 50)
    assert (part.aft, part.fore, part.breadth, part.breadth_fore, part.area) == approx((10, 30, 10, 6, 160))
    assert whole.between(30, 40) is None


@pytest.mark.parametrize(("divisions", "moment"), [([], 28.51), ([wall(0)], 18.61)])
def test_the_check_values_of_one_deck(divisions, moment):
    assert filled(shaped(hatch=hatch(), divisions=divisions)) / 30 == approx(moment, abs=0.005)


@pytest.mark.parametrize("y", [4, -4])
def test_a_filled_hold_takes_its_worse_side(y):
    # On the low side it would hold back the wing's void. On the high side it does no more than the girder there.
    assert filled(shaped(hatch=hatch(), divisions=[wall(y, top=20)])) / 30 == approx(28.51, abs=0.005)


def test_divisions_under_both_hatch_sides_keep_each_void_in_its_bay():
    hold = shaped(hatch=hatch(), divisions=[wall(-4, top=20), wall(4, top=20)])
    assert filled(hold) / 30 == approx(triangle(2.82, -4) + triangle(1.2, 4) + triangle(2.82, 10))


@pytest.mark.parametrize(("margin", "counts"), [(0.001, True), (-0.001, False)])
def test_a_division_off_the_centreline_must_reach_below_the_surface_at_its_own_place(margin, counts):
    bottom = 21.2 - math.sqrt(2 * 14 * 0.15 * TAN15) - 0.6 - margin
    hold = shaped(hatch=hatch(breadth=20), divisions=[wall(4, bottom=bottom)])
    divided = max(triangle(2.1, 4) + triangle(0.9, 10), triangle(0.9, -4) + triangle(2.1, 10))
    assert filled(hold) / 30 == approx(divided if counts else triangle(3, 10))


def test_voids_pass_over_a_division_that_ends_at_the_deck_in_a_hatchway():
    hold = shaped(hatch=hatch(), divisions=[wall(-2, top=20), wall(2, top=20)])
    assert filled(hold) / 30 == approx(28.51, abs=0.005)


@pytest.mark.parametrize(
    ("across", "moment"), [([], 310.87), ([4], 115.02), ([-4], 115.02), ([-4, 4], 36.68)]
)
def test_the_check_values_of_a_slack_hold(across, moment):
    assert slack(shaped(divisions=[wall(y) for y in across])) / 30 == approx(moment, abs=0.005)


def test_each_division_counts_at_its_own_levels():
    hold = shaped(divisions=[wall(-4), wall(4, bottom=7, top=13)])
    found = hold.partly_filled(np.array([9.4, 9.5, 10.5, 10.6])).heeling_moment
    assert found / 30 == approx([bays(6, 14), bays(6, 8, 6), bays(6, 8, 6), bays(6, 14)])


def test_a_short_division_loses_two_sevenths_of_its_wider_bay():
    assert slack(shaped(divisions=[wall(4, fore=20)])) == approx(16 * bays(14, 6) + 14 * bays(20))
    beside = shaped(divisions=[wall(-3), wall(4, aft=5, fore=25)])
    assert slack(beside) == approx(18 * bays(7, 7, 6) + 12 * bays(7, 13))


@pytest.mark.parametrize(
    ("division", "counted"),
    [
        (wall(0, aft=15), (15 + 20 / 7, 30)),
        (wall(0, fore=15), (0, 15 - 20 / 7)),
        (wall(0, aft=16, fore=28), (16 + 10 / 7, 28 - 10 / 7)),
    ],
)
def test_a_short_division_earns_only_for_the_breadth_beside_it(division, counted):
    """The hold tapers from 20 to 8 m. Each bay tilts to one plane, about the centre of its own surface."""

    def integral(power, aft, fore):
        return quad(lambda x: (10 - x / 5) ** power, aft, fore)[0]

    one_bay = integral(3, *counted) / 3 - (integral(2, *counted) / 2) ** 2 / integral(1, *counted)
    undivided = 2 / 3 * (integral(3, 0, 30) - integral(3, *counted))
    assert slack(shaped(box(10), box(4), divisions=[division])) == approx(TAN25 * (undivided + 2 * one_bay))


def test_a_short_division_earns_nothing_where_it_has_no_grain_on_both_sides():
    tapered = box(10), box(4)
    through = [wall(0)]
    assert slack(shaped(*tapered, divisions=[*through, wall(8, aft=15)])) == approx(
        slack(shaped(*tapered, divisions=through))
    )
    # The floor of the forward half is above the shifted surface.
    raised = [[0, 15], [10, 15], [10, 20], [0, 20]]
    sections = [{"x": x, "points": each} for x, each in ((0, box()), (15, box()), (15, raised), (30, raised))]
    assert slack(shaped(sections=sections, divisions=[wall(0, aft=15)])) == approx(15 * bays(20))


def test_a_slack_hold_takes_its_worse_side():
    # The bay of 14 m has a hopper on one side only, so its grain shifts further one way than the other.
    hopper = [[0, 0], [5, 0], [10, 5], [10, 20], [0, 20]]
    y = np.linspace(-10, 10, 4001)[:-1] + 0.0025
    floor = np.maximum(np.abs(y) - 5, 0)

    def shift(inside, way):
        before = np.maximum(3 - floor, 0) * inside
        after = np.maximum(np.linspace(-5, 10, 601)[:, None] + way * TAN25 * y - floor, 0) * inside
        return way * (np.interp(before.sum(), after.sum(axis=1), after @ y) - before @ y) * 0.005

    less, more = sorted(shift(y < 4, way) + shift(y > 4, way) for way in (-1, 1))
    assert more > 1.01 * less
    for side in (4, -4):
        assert slack(shaped(hopper, divisions=[wall(side)]), 3.0) / 30 == approx(more, rel=1e-3)


def test_a_9_takes_only_a_centreline_division():
    divisions = shaped(divisions=[wall(0), wall(1)]).hold.divisions
    assert [division_suffices(each, 0, 30, 17, 21.2) for each in divisions] == [True, False]


def test_the_table_of_feeding_holes():
    spacings = [
        FeedingHoles.model_construct(diameter=mm / 1000).greatest_spacing
        for mm in (89, *range(90, 180, 10), 159, 300)
    ]
    assert spacings == [0, 0.6, 0.75, 0.9, 1.07, 1.25, 1.45, 1.67, 1.9, 2, 1.67, 2]


def untrimmed(beam=18.5, **more):
    return shaped(hatch=hatch(5, 25, breadth=20, end_beam_bottom=beam, **more), specially_suitable=True)


@pytest.mark.parametrize(("spacing", "start"), [(1.6, 19.5 - 0.4 * TAN30), (1.7, 18.5)])
def test_feeding_holes_raise_the_slope_only_if_they_meet_the_table(spacing, start):
    hold = untrimmed(feeding_holes=HOLES | {"spacing": spacing})
    empty = 2 * 20 * 5 * (20 - start + 2.5 * TAN30)
    assert hold.fillings[Ends.UNTRIMMED].volume == approx(hold.capacity - empty)
    assert filled(hold, Ends.UNTRIMMED) == approx(filled(untrimmed(start), Ends.UNTRIMMED))


def test_holes_above_a_slack_surface_feed_nothing():
    levels = np.array([19.6, 19.65])
    fed, unfed = (each.with_untrimmed_ends(levels) for each in (untrimmed(feeding_holes=HOLES), untrimmed()))
    assert fed.volume - unfed.volume == approx([0, 200 * (1 - 0.4 * TAN30)])


def test_a_mass_that_half_feeds_the_ends_stands_at_the_holes():
    hold = untrimmed(feeding_holes=HOLES)
    volume = 400 * 19.65 + 200 * (18.5 - 2.5 * TAN30) + 100 * (1 - 0.4 * TAN30)
    cargo = Cargo.model_construct(hold="H", stowage_factor=1.5, mass=volume / 1.5, ends=Ends.UNTRIMMED)
    assert hold_cargo._level(hold, cargo, hold.untrimmed_levels)[0] == approx(19.65, abs=0.001)


def test_a_tapered_hatch_floods_at_its_own_corners_and_bears_cargo_on_its_own_area(tmp_path):
    tapered = load_ship(ship(tmp_path, hatch=hatch(breadth=8, breadth_fore=14)))
    assert [(each.x, each.y) for each in openings_with(tapered, "another")] == [(0, 4), (30, 7)]
    assert deck_cargo._room(tapered, "hatch", 20, 40) == approx(10 * 13)


def test_check_and_the_working_say_what_is_not_counted(tmp_path):
    idle = hatch(5, 25, breadth=20, feeding_holes=HOLES | {"spacing": 1.7})
    ship(tmp_path, hatch=idle, divisions=[wall(3, bottom=19.9)], specially_suitable=True)
    assert "a spacing of at most 1.67 m" in " ".join(run("check", tmp_path).output.split())
    texts = [each.text for each in void_workings(load_ship(tmp_path))[1].blocks[1:-1]]
    assert Text("hold_volumes.worse_side") in texts
    assert {"hold_volumes.shallow_side_division", "hold_volumes.idle_holes"} < {each.key for each in texts}


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({"hatch": hatch(breadth_fore=21)}, "it is 21 m wide, but at the section x = 30"),
        ({"hatch": hatch(breadth_fore=0.8)}, "breadth_fore: 0.8 m is narrow"),
        ({"hatch": hatch(feeding_holes=HOLES | {"diameter": 150})}, "give both in m"),
        ({"hatch": hatch(feeding_holes=HOLES | {"bottom": 19.9})}, "between 19.400 and 19.850"),
        ({"divisions": [wall(0), wall(-10)]}, 'entry 2: "y" is -10 m'),
    ],
)
def test_what_does_not_fit_is_refused(tmp_path, more, message):
    assert message in " ".join(run("check", ship(tmp_path, **more), status=2).output.split())


@needs_shared
def test_sofia_meets_the_approved_grain_condition(tmp_path):
    """No girder or cover void is published. A hatch as large as its hold has no deck, so girders play no part."""
    folder = copied(SHARED / "ships/sofia-as-saved", tmp_path / "sofia")
    usual = {"breadth": 13.2, "coaming_top": 11.905, "end_beam_bottom": 11.15, "side_girder_bottom": 11.15}
    holds = {
        "Hold 2": ("1002.stl", [hatch(18.6, 71.14, **usual)]),
        "Hold 1": (
            "1001.stl",
            [hatch(73.36, 112.58, **usual), hatch(112.58, 119.98, **usual, breadth_fore=8.8)],
        ),
    }
    given = ""
    for name, (file, hatches) in holds.items():
        (folder / file).write_bytes((SHARED / "ships/sofia-holds" / file).read_bytes())
        given += f'[[holds]]\nname = "{name}"\nmesh = {{ file = "{file}", units = "mm" }}\nhatch = {toml(hatches)}\n'
    path = folder / "ship.toml"
    text = re.sub(r"\[\[holds]].*?(?=\[\[tanks]])", given, path.read_text("utf-8"), count=1, flags=re.DOTALL)
    path.write_text(text, "utf-8")
    grain = condition(folder, name="test2")["grain"]
    assert grain["moment"] == approx(565, rel=0.05)
    assert grain["heel"] == approx(4.09, abs=0.2)
