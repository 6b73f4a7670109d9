"""Charts can be read off: no words overlap, curves are named where they run, and only what is permitted is shaded."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
import shapely
from support.box import Box
from support.bulker import LOADED, bulker
from support.capesize import capesize
from support.labels import box_of, faults, words_of

from manualgen.content.chart import Chart, Curve, Shape, Tag, distinct_curve
from manualgen.content.table import Column, Table, labels
from manualgen.content.text import Text
from manualgen.documents.conditions.condition_pages import condition_section
from manualgen.documents.conditions.girder_pages import girder_blocks
from manualgen.documents.drawings.sketches import arrangement
from manualgen.documents.grain.grain_limits import moment_tables
from manualgen.documents.holds.hold_mass import curves_chart
from manualgen.documents.kit.families import family_chart
from manualgen.documents.stability.kg_charts import criteria_chart, flooding_chart, summary_charts
from manualgen.documents.stability.kg_limits import grain_limit_tables, limit_tables
from manualgen.inputs.load import load_ship
from manualgen.limits.hold_limits import hold_limits
from manualgen.planning.standard.conditions import assessed
from manualgen.render.charts.chart_drawing import chart_drawing
from manualgen.render.charts.pens import COLOURS, FILLS
from manualgen.render.layout.drawing import Path
from manualgen.render.layout.grid import grid_of
from manualgen.render.layout.table_drawing import drawn_table
from manualgen.render.layout.table_layout import panels
from manualgen.render.text.subscripts import pieces
from manualgen.render.text.wording import wording

NAN = math.nan


def drawn(chart, lang="en"):
    return chart_drawing(chart, wording(lang), 88 if chart.half_width else 180)


def charts_in(*sections):
    return [block for section in sections for block in section.blocks if isinstance(block, Chart)]


def is_shaded(chart, x, y, fill="permitted"):
    outlines = [np.column_stack([shape.x, shape.y]) for shape in chart.shapes if shape.fill == fill]
    return any(shapely.contains_xy(shapely.Polygon(each), x, y) for each in outlines)


def table_of(**columns):
    return Table(
        "t",
        tuple(
            Column(
                name, labels(values) if isinstance(values[0], str) else np.array(values, float), name, "", 3
            )
            for name, values in columns.items()
        ),
    )


@pytest.fixture(scope="module")
def box(tmp_path_factory):
    """Her summer draft is 8 m. Her cross curves lack a value at a draft of 5.25 m."""
    folder = Box().write(tmp_path_factory.mktemp("box"), step=4, tables='windage = "windage.csv"')
    lines = [line.split(",") for line in (folder / "kn.csv").read_text().splitlines()]
    lines[18][lines[0].index("8")] = ""
    (folder / "kn.csv").write_text("\n".join(map(",".join, lines)))
    return load_ship(folder)


@pytest.fixture(scope="module")
def nine_holds(tmp_path_factory):
    return load_ship(capesize(tmp_path_factory.mktemp("cape")))


@pytest.fixture(scope="module")
def many_charts(box, nine_holds, tmp_path_factory):
    folder = bulker(tmp_path_factory.mktemp("bulker"))
    (folder / "conditions").mkdir()
    (folder / "conditions" / "ore.toml").write_text(LOADED)
    ship = load_ship(folder)
    result = assessed(ship, "ore")
    return [
        *arrangement(nine_holds),
        *charts_in(*limit_tables(box), *grain_limit_tables(box), *moment_tables(box)),
        *charts_in(condition_section(ship, result)),
        *(each for each in girder_blocks(ship, result.girder) if isinstance(each, Chart)),
        *(curves_chart(nine_holds, limits) for limits in hold_limits(nine_holds)[::6]),
    ]


@pytest.mark.parametrize("lang", ["en", "zh", "en+zh"])
def test_no_words_overlap_or_leave_the_picture(many_charts, lang):
    assert len(many_charts) > 12
    assert [fault for chart in many_charts for fault in faults(drawn(chart, lang))] == []


def test_long_names_in_nine_holds_are_all_there_and_apart(nine_holds):
    profile = arrangement(nine_holds)[0]
    tags = [
        replace(tag, text=f"Cargo compartment {tag.text}") if tag.room[1] > 15 else tag
        for tag in profile.tags
    ]
    drawing = drawn(replace(profile, tags=tuple(tags)))
    assert " ".join(each.text for each in words_of(drawing)).count("compartment") >= 9
    assert faults(drawing) == []


def test_tags_at_one_point_get_lines_to_it_and_those_with_no_room_are_listed():
    tags = tuple(Tag(f"T{number}x", 5, 5) for number in range(90))
    outline = Curve("", [0, 10], [0, 10])
    drawing = drawn(Chart("", "x", "y", (outline,), tags=tags, to_scale=True, height_mm=25, half_width=True))
    texts = [each.text for each in words_of(drawing) if each.text.startswith("T")]
    assert sorted(text.split()[0] for text in texts) == sorted(tag.text for tag in tags)
    assert texts[-1] == "T89x (5.0, 5.0)"
    assert faults(drawing) == []
    leaders = [part for part in drawing.parts if isinstance(part, Path) and part.width == 0.4]
    assert len(leaders) == sum(" " not in text for text in texts) - 1
    assert len({leader.lines[0][1] for leader in leaders}) == 1


@pytest.mark.parametrize("count", [3, 6])
def test_each_label_is_nearest_to_its_own_curve(count):
    curves = tuple(distinct_curve(number, f"C{number}", [0, 10], [number] * 2) for number in range(count))
    drawing = drawn(Chart("", "x", "y", curves))
    heights = [
        next(part for part in drawing.parts if part.colour == COLOURS[curve.colour]).lines[0][0][1]
        for curve in curves
    ]
    for number in range(count):
        (label,) = (each for each in words_of(drawing) if each.text == f"C{number}")
        assert np.abs(np.array(heights) - label.y).argmin() == number
        assert box_of(label)[3] < 85 * 72 / 25.4 - 26


def test_curves_that_run_together_share_a_label():
    curves = (Curve("A", [0, 9], [0, 9]), Curve("B", [0, 9], [0.01, 9.01], "dashed"))
    assert "A, B" in [each.text for each in words_of(drawn(Chart("", "x", "y", curves)))]


def test_the_curves_of_a_family_differ_without_colour():
    assert len({(each.pen, each.marker) for each in (distinct_curve(n, "", [], []) for n in range(13))}) == 13


def test_trims_that_lie_on_one_another_are_drawn_once():
    rows = table_of(trim=[-1, -1, 0, 0, 1, 1, 2, 2], draft=[1, 9] * 4, km=[1.01, 9, 1, 9, 2, 9, 3, 9])
    chart = family_chart(rows, "draft", "km", "trim", Text("column.km"))
    assert [curve.label.values["value"] for curve in chart.curves] == [0, 2]


def test_a_shade_that_leaves_the_frame_keeps_its_slope():
    # Its lower edge falls from 30 to 0, and so enters the frame at two thirds of the width.
    shape = Shape("", [0, 9, 9, 0], [30, 0, 40, 40], "permitted")
    drawing = drawn(Chart("", "x", "y", (Curve("", [0, 9], [1, 1]),), (shape,), y_range=(0, 10)))
    paths = [part for part in drawing.parts if isinstance(part, Path)]
    shaded = [x for part in paths if part.fill == FILLS["permitted"] for x, _ in part.lines[0]]
    (left, _), *_, (right, _) = next(part for part in paths if part.width == 0.9).lines[0]
    assert min(shaded) == pytest.approx(left + (right - left) * 2 / 3, abs=0.2)


def limits(trim, draft, max_kg, min_kg):
    """With a KM of 12 m."""
    count = len(draft)
    return {
        "trim": [trim] * count,
        "draft": draft,
        "km": [12] * count,
        "max_kg": max_kg,
        "min_gm": [12 - each for each in max_kg],
        "min_kg": min_kg,
        "gm": max_kg,
        "governed_by": ["gm"] * count,
    }


LEVEL = limits(0, [1, 2, 3, 4, 6, 7, 9], [8, 8, NAN, 8, 8, 8, 8], [0, 0, NAN, 0, 0, 3, 0])
TRIMMED = limits(1, [1.5, 4, 6, 9], [7, 7, 9, 9], [0] * 4)
BOTH = table_of(**{name: LEVEL[name] + TRIMMED[name] for name in LEVEL})


def test_the_shade_stops_at_an_empty_cell_a_gap_a_least_kg_and_the_summer_draft(box):
    chart = criteria_chart(box, 0, table_of(**LEVEL))
    assert all(is_shaded(chart, *point) for point in [(1.5, 7.9), (1.5, 1), (6.5, 3.1), (7.9, 7.9)])
    outside = [(1.5, 8.1), (2.1, 5), (3.9, 5), (4.1, 5), (5.9, 5), (6.1, 2.9), (7.9, 2.9), (8.1, 5)]
    assert [point for point in outside if is_shaded(chart, *point)] == []


@pytest.mark.parametrize(
    ("draft", "kg", "is_permitted"),
    [
        (1.7, 6.9, True),
        (1.7, 7.1, False),
        (1.2, 5, False),
        (3, 5, False),
        (7, 7.9, True),
        (7, 8.1, False),
        (7, 2, False),
    ],
)
def test_the_shade_of_several_trims_is_what_all_of_them_permit(box, draft, kg, is_permitted):
    by_kg, by_gm = summary_charts(box, BOTH)
    assert is_shaded(by_kg, draft, kg) == is_shaded(by_gm, draft, 12 - kg) == is_permitted
    flooding = table_of(trim=[0, 0], draft=[1, 9], max_kg=[11, 11])
    assert is_shaded(flooding_chart(box, flooding, BOTH), draft, kg) == is_permitted


def test_the_gm_scale_is_for_the_drafts_that_she_sails_at(box):
    rows = table_of(**limits(0, [1, 4, 5], [-18, 10, 11], [0] * 3))
    assert 2 < summary_charts(box, rows)[1].y_range[1] < 4


def test_the_shade_of_moments_does_not_span_a_gap_in_the_table(box):
    _, chart, *_ = charts_in(*moment_tables(box))  # the second trim is level
    assert chart.shapes[0].label.values["first"] > Box().displacement(5.25)


def test_a_hold_is_shaded_between_its_curves(nine_holds):
    hold = hold_limits(nine_holds)[-1]
    chart = curves_chart(nine_holds, hold)
    for draft in np.linspace(0.1, 18, 12):
        mass = {name: float(np.ravel(curve(draft))[0]) for name, curve in hold.curves.items()}
        assert is_shaded(chart, draft, mass["sea_min"] + 1)
        assert not any(is_shaded(chart, draft, each) for each in (mass["sea_min"] - 1, mass["sea_max"] + 1))
        beyond = mass["harbour_min"] - 1, mass["harbour_max"] + 1
        assert not any(is_shaded(chart, draft, each, "in_harbour") for each in beyond)


@pytest.mark.parametrize("lang", ["en", "zh"])
def test_every_symbol_in_our_texts_is_set_with_its_subscript(lang):
    texts = wording(lang).languages[0].texts.values()
    plain = " ".join(piece for text in texts for piece, is_low in pieces(text) if not is_low)
    symbol = r"(?<![A-Za-z0-9_{])(?:[A-Za-zρθ]_\w|θ[0-9a-z]|ρc|lw[12]|Vd|[Xh][12]\b)|[<>]=|\^"
    assert re.findall(symbol, plain) == []


@pytest.mark.parametrize("name", ["lw1", "Vd", "h1", "X1", "Ms", "F_B", "T_H", "No_1", "WB_T_HB"])
def test_a_name_that_is_like_a_symbol_stays_as_typed(name):
    assert pieces(name) == ((name, False),)


def test_a_long_heading_is_given_the_room_that_short_ones_can_spare():
    heads = ["Change of the draft aft at sea", *"ABCDEFGHIJKL"]
    grid = grid_of(Table("t", tuple(Column(head, np.ones(1), head) for head in heads)))
    (panel,) = panels(grid, wording(), 510)
    head = drawn_table(grid, panel, "", wording(), landscape=False).head
    assert len({each.y for each in words_of(head)}) == 2


def test_the_chart_of_one_trim_names_it(box):
    say = wording()
    for section in (*moment_tables(box), *limit_tables(box)[:-1]):
        (chart,) = charts_in(section)
        assert say(chart.title).endswith(say(section.title).partition(" at ")[2])
