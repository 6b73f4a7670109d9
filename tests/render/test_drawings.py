"""The drawings of the ship show it as it was typed, with each fault in red at its place."""

import numpy as np
import pytest
import shapely
from support.box import Box, write_csv
from support.labels import faults as overlaps
from support.labels import words_of

from manualgen.base.errors import InputError
from manualgen.content.text import Text
from manualgen.content.translated import translated
from manualgen.documents.drawings.hold_drawings import profile_outline
from manualgen.documents.drawings.hull_lines import body_plan
from manualgen.documents.drawings.sketches import arrangement
from manualgen.documents.drawings.whole_ship import geometry_drawings
from manualgen.inputs.load import load_ship
from manualgen.render.charts.axes import frame_of
from manualgen.render.charts.chart_drawing import chart_drawing
from manualgen.render.charts.pens import COLOURS
from manualgen.render.text.wording import wording

# Of a hull 100 x 20 x 10 m with a chamfered bilge. None is at a twentieth of the length.
STATIONS = [0, *range(1, 100, 2), 100]
HALF = [(0, 0), (8, 0), (10, 2), (10, 10)]
GIRDERS = "end_beam_bottom = 9.4, side_girder_bottom = 9.4, cover_void = 0"
SPACES = f"""
[[holds]]
name = "Hold 1"
dimensions = [{{ x = 20, breadth = 16, tank_top = 2, deck = 10 }}, {{ x = 80, breadth = 16, tank_top = 2, deck = 10 }}]
hatch = [
  {{ aft = 30, fore = 60, breadth = 10, coaming_top = 13, {GIRDERS} }},
  {{ aft = 60, fore = 70, breadth = 8, coaming_top = 12, {GIRDERS} }},
]
[[tanks]]
name = "Bottom"
contents = "ballast"
box = {{ aft = 20, fore = 80, outer = 8, bottom = 0, top = 2 }}
[[tanks]]
name = "Wing"
contents = "ballast"
side = "port"
box = {{ aft = 20, fore = 50, inner = 8, outer = 10, bottom = 7, top = 10 }}
[[openings]]
name = "V"
x = 10
y = 4
z = 12
"""


def ship_in(folder, spaces=SPACES, slips=None, hull='sections = "hull.csv"\nprofile = "profile.csv"'):
    """`slips` are points (x, y, z) by their rows in hull.csv."""
    rows = [(x, y, z) for x in STATIONS for y, z in HALF]
    write_csv(folder / "hull.csv", "xyz", [(slips or {}).get(n, row) for n, row in enumerate(rows, 2)])
    write_csv(folder / "profile.csv", "xz", [(0, 0), (100, 0), (100, 10), (20, 10), (20, 30), (0, 30)])
    (folder / "ship.toml").write_text(f"{Box().particulars()}[hull]\n{hull}\n{spaces}")
    return load_ship(folder)


def charts_of(ship, *faults):
    return {chart.title.key: chart for _, charts in geometry_drawings(ship, faults) for chart in charts}


def red_tags(chart):
    return {tag.text: (tag.x, tag.y) for tag in chart.tags if tag.colour == "fault"}


def areas(chart, fill):
    return [
        shapely.Polygon(zip(each.x, each.y)) for each in chart.shapes if each.fill == fill and len(each.x)
    ]


def bounds(chart, fill):
    return sorted(tuple(np.round(each.bounds, 2).tolist()) for each in areas(chart, fill))


def drawn(chart, lang="en"):
    return chart_drawing(chart, wording(lang), 88 if chart.half_width else 180)


@pytest.fixture(scope="module")
def ship(tmp_path_factory):
    return ship_in(tmp_path_factory.mktemp("ship"))


def test_a_sound_ship_has_every_drawing_and_nothing_red(ship):
    charts = charts_of(ship)
    kinds = "profile holds_plan deck_plan bottom_plan tank_positions typed_stations waterlines windage hold_section"
    assert list(charts) == [f"sketch.{kind}" for kind in kinds.split()]
    for chart in charts.values():
        drawing = drawn(chart, "en+zh")
        assert COLOURS["fault"] not in {part.colour for part in drawing.parts}
        assert overlaps(drawing) == []


def test_each_plan_has_the_tanks_at_its_level_on_their_own_side(ship):
    charts = charts_of(ship)
    assert bounds(charts["sketch.bottom_plan"], "water") == [(20, -8, 80, 8)]
    assert bounds(charts["sketch.holds_plan"], "water") == []
    assert bounds(charts["sketch.deck_plan"], "water") == [(20, -10, 50, -8)]


def test_the_section_has_the_hatch_the_voids_and_the_tanks(ship):
    section = charts_of(ship)["sketch.hold_section"]
    assert section.title.values["x"] == 45
    assert shapely.union_all(areas(section, "cargo")).area == pytest.approx(16 * 8 + 10 * 3)
    assert bounds(section, "water") == [(-10, 7, -8, 10), (-8, 0, 8, 2)]
    # Grain Code B 1.1: 0.44 m at 3 m from the hatch side with a girder of 0.6 m, and 0.15 m in the hatchway.
    (void,) = (shape for shape in section.shapes if shape.fill == "dark")
    assert shapely.Polygon(zip(void.x, void.y)).area == pytest.approx(2 * 3 * 0.44 + 10 * 0.15, rel=0.01)


def test_the_manuals_body_plan_has_the_typed_stations_and_points(tmp_path):
    chart = body_plan(ship_in(tmp_path, "", {8: (1, 9.9, 2)}))
    (dots,) = (curve for curve in chart.curves if curve.marker == ".")
    assert set(zip(dots.x, dots.y)) == {(-9.9, 2), *((side * y, z) for y, z in HALF for side in (-1, 1))}
    assert (-9.9, 2) in zip(chart.curves[0].x, chart.curves[0].y)
    assert np.isnan(chart.curves[0].x).sum() == len(STATIONS)


def test_adjoining_hatches_have_level_tops(ship):
    outline = shapely.Polygon(zip(*profile_outline(ship.holds[0])))
    assert outline.area == pytest.approx(60 * 8 + 30 * 3 + 10 * 2)


def test_a_message_about_one_row_marks_that_row_alone(ship):
    hull = ship.folder / "hull.csv"
    charts = charts_of(
        ship, f"{ship.folder / 'old_hull.csv'}, row 7: no.", f"{hull}, row 196: it stands off."
    )
    # Row 196 is the third point of the 49th station.
    assert red_tags(charts["sketch.typed_stations"]) == {"2: hull.csv, row 196": (10, 2)}
    assert red_tags(charts["sketch.profile"]) == {"2: hull.csv, row 196": (95, 2)}


def test_holds_tanks_openings_and_the_profile_are_red_where_they_are_named(ship):
    charts = charts_of(
        ship,
        f'{ship.file}, tanks["Wing"]: it shares 5 m3 with hold "Hold 1".',
        f'{ship.file}, holds["Hold 1"].hatch: too high.',
        f'{ship.file}, openings["V"].z: unlikely.',
        f"{ship.folder / 'profile.csv'}, row 6: it stands off.",
    )
    profile = charts["sketch.profile"]
    assert set(red_tags(profile)) == {'1: tanks["Wing"]', '1, 2: holds["Hold 1"]', '3: openings["V"]'}
    assert (bounds(profile, "fault"), bounds(profile, "water")) == ([(20, 7, 50, 10)], [(20, 0, 80, 2)])
    assert red_tags(profile)['3: openings["V"]'] == (10, 12)
    assert red_tags(charts["sketch.windage"]) == {"4: profile.csv, row 6": (20, pytest.approx(30, abs=5))}
    red_words = [each.text for each in words_of(drawn(profile)) if each.colour == COLOURS["fault"]]
    assert sorted(red_words) == sorted(red_tags(profile))


def test_a_point_far_too_high_is_shown_and_leaves_the_ship_large(tmp_path):
    ship = ship_in(tmp_path, slips={197: (95, 10, 100)})
    charts = charts_of(ship, f"{tmp_path / 'hull.csv'}, row 197: it stands off.")
    for key in ("sketch.profile", "sketch.typed_stations"):
        chart = charts[key]
        (tag,) = (tag for tag in chart.tags if tag.colour == "fault")
        frame = frame_of(chart, wording(), 510, chart.height_mm * 72 / 25.4)
        assert 10 < tag.y < frame.y.high < 25
        assert "z = 100.00 m, off the drawing" in [each.text for each in words_of(drawn(chart))]


def test_what_is_refused_is_drawn_as_typed_but_never_in_a_manual(tmp_path):
    spaces = SPACES.replace("coaming_top = 13", "coaming_top = 3").replace("outer = 8,", "outer = 99,")
    spaces += '[[tanks]]\nname = "Lone"\ncontents = "fuel"\nsections = [{ x = 5, points = [[0, 1], [3, 1], [3, 4]] }]'
    ship = ship_in(tmp_path, spaces, {8: (1, 100, 2)})
    messages = []
    for part in ("hull", "holds", "tanks"):
        with pytest.raises(InputError) as error:
            getattr(ship, part)
        messages += error.value.problems
    charts = charts_of(ship, *messages)
    named = {text.partition(": ")[2].partition(",")[0] for text in red_tags(charts["sketch.profile"])}
    assert named == {"hull.csv", 'holds["Hold 1"]', 'tanks["Lone"]'}
    # The box ends at the shell, which is 9 m out at the level of the plan.
    assert bounds(charts["sketch.bottom_plan"], "water") == [(20, -9, 80, 9)]
    assert all(drawn(chart).parts for chart in charts.values())
    for for_manual in (arrangement, body_plan):
        with pytest.raises(InputError):
            for_manual(ship)


def test_a_mesh_has_a_body_plan(tmp_path, ship):
    body = ship.hull.body
    lines = [f"v {x} {y} {z}" for x, y, z in body.vertices] + [f"f {a} {b} {c}" for a, b, c in body.faces + 1]
    (tmp_path / "hull.obj").write_text("\n".join(lines))
    stations = charts_of(ship_in(tmp_path, "", hull='mesh = "hull.obj"'))["hull_data.body_plan_title"].curves[
        0
    ]
    drawn_points = set(zip(np.round(stations.x, 3), np.round(stations.y, 3)))
    assert {(side * y, z) for y, z in HALF[1:] for side in (-1, 1)} <= drawn_points


def test_tanks_with_sounding_tables_alone_each_have_a_line(tmp_path):
    write_csv(
        tmp_path / "t.csv", ["level", "volume", "lcg", "vcg", "inertia"], [(0, 0, 6, 0, 1), (2, 9, 6, 1, 1)]
    )
    entry = '[[tanks]]\nname = "Tank {}"\ncontents = "fuel"\ntable = "t.csv"\naft = 5\nfore = 7\n'
    ship = load_ship(Box().write(tmp_path, step=20, more="".join(map(entry.format, range(25)))))
    (chart,) = arrangement(ship)
    assert bounds(chart, "light") == [(5, round(n - 0.35, 2), 7, round(n + 0.35, 2)) for n in range(1, 26)]
    drawing = drawn(chart)
    names = [each for each in words_of(drawing) if " Tank " in each.text]
    assert [each.text for each in sorted(names, key=lambda each: each.y)] == [
        f"{n + 1} Tank {n}" for n in range(25)
    ]
    assert overlaps(drawing) == []


@pytest.mark.parametrize(
    ("name", "english", "chinese"),
    [
        ("No.1", "Hold No.1", "货舱 No.1"),
        ("Hold 1", "Hold 1", "Hold 1"),
        ("No.1 hold", "No.1 hold", "No.1 hold"),
        ("CARGO HOLD1", "CARGO HOLD1", "CARGO HOLD1"),
        ("Threshold", "Hold Threshold", "货舱 Threshold"),
        (translated({"en": "No.1", "zh": "第一货舱"}), "Hold No.1", "第一货舱"),
    ],
)
def test_the_word_hold_is_not_said_twice(name, english, chinese):
    assert [wording(lang)(Text("hold_mass.single", name=name)) for lang in ("en", "zh")] == [english, chinese]


def test_nor_is_it_in_a_sentence_or_before_a_list():
    text = Text("loading_manual.may_be_empty", names=("2号货舱", "4号货舱"))
    assert (
        wording("zh")(text).count("货舱") == wording("zh")(Text(text.key, names=("2", "4"))).count("货舱") + 1
    )
    assert "only Hold 2 and Hold 4 may" in wording()(Text(text.key, names=("Hold 2", "Hold 4")))
