"""The loading manual's own pages, as Document objects, for boxes whose numbers have closed forms."""

import math
import re

import numpy as np
import pytest
from pytest import approx
from support.box import Box
from support.bulker import LOADED, bulker

from manualgen.content.chart import Chart
from manualgen.content.document import Facts, Prose
from manualgen.content.table import Table
from manualgen.documents.conditions.condition_pages import condition_blocks
from manualgen.documents.manual.loading_manual import loading_booklet, loading_manual
from manualgen.inputs.load import load_ship
from manualgen.planning.standard.conditions import assessed
from manualgen.render.text.wording import wording
from manualgen.review.check.findings import check
from manualgen.tables import drafts, tanks
from manualgen.tables.catalogue import named_table

say = wording()
BOX = Box()
WINDAGE = 'windage = "windage.csv"'
# Her summer draft is 8 m. Tropical is a forty-eighth more, and a box's fresh water allowance is a fortieth.
TROPICAL_FRESH = 8 + 8 / 48 + 8 / 40
OPERATION = """[operation]
eye = { x = 10, z = 30 }
obstructions = [{ x = 100, z = 12 }]
deck_load = 2
summer_freeboard = 2.015
propeller = { diameter = 4, shaft_height = 2.2, x = 2, least_immersion = 110 }
"""


def with_conditions(folder, **conditions):
    (folder / "conditions").mkdir()
    for name, text in conditions.items():
        (folder / "conditions" / f"{name}.toml").write_text(text)
    return load_ship(folder)


def weight(vcg, lcg=50, mass=8200, more=""):
    """With the 4100 t of lightship at a height of 5 m, 8200 t sinks the box to 6 m."""
    return f'[[weights]]\nname = "Load"\nmass = {mass}\nlcg = {lcg}\nvcg = {vcg}\n{more}'


@pytest.fixture(scope="module")
def box(tmp_path_factory):
    folder = BOX.write(tmp_path_factory.mktemp("box"), step=5, tables=WINDAGE, more=OPERATION)
    on_deck = 'on = "deck"\narea = 200\naft = 40\nfore = 60\ntop = 12\n'
    return with_conditions(
        folder,
        easy=weight(8, lcg=48.5),
        stiff=weight(2),
        with_deck_cargo=weight(5) + weight(11, 50, 300, on_deck),
    )


@pytest.fixture(scope="module")
def bulk_carrier(tmp_path_factory):
    return with_conditions(bulker(tmp_path_factory.mktemp("bulker")), ore=LOADED)


def numbered(document):
    """Each chapter and section by the number that it is printed with."""
    found = {}
    for number, chapter in enumerate(document.sections, 1):
        found[str(number)] = chapter
        found |= {f"{number}.{place}": each for place, each in enumerate(chapter.subsections, 1)}
    return found


def part(document, key):
    return next(
        (each for each in document.walk() if getattr(each.title, "key", "") == f"manual_part.{key}"), None
    )


def prose(blocks):
    return "\n".join(say(each.text) for each in blocks if isinstance(each, Prose))


def steps(document):
    """By each step's first words, the keys of the parts that it points to."""
    sections = numbered(document)
    return {
        line.split(".")[0]: [
            sections[number].title.key.removeprefix("manual_part.")
            for number in re.findall(r"(?:section|chapter) (\d+(?:\.\d+)?)", line)
        ]
        for line in prose(part(document, "use").blocks).splitlines()
    }


@pytest.mark.parametrize(
    "name", ["hydrostatics", "cross-curves", "angles", "windage", "kg-limits", "deadweight-scale"]
)
def test_a_table_reaches_the_tropical_fresh_water_line(box, name):
    assert TROPICAL_FRESH <= named_table(box, name)["draft"].max() < TROPICAL_FRESH + 0.1


@pytest.mark.parametrize("table", [drafts.trim_corrections, drafts.sight_line, drafts.displaced_volumes])
def test_a_draft_survey_can_be_worked_at_full_load(box, table):
    assert 8.0 in table(box)["draft"]
    assert table(box)["draft"].max() >= TROPICAL_FRESH


def test_check_names_the_inputs_that_stop_short(tmp_path):
    one_kg = "[ranges]\nkg = [5]\n"
    short = check(BOX.write(tmp_path / "short", np.arange(1, 8.3, 0.25), step=10, more=one_kg)).warnings
    assert any(
        "hydrostatics.csv" in each and "8.250 m" in each and f"{TROPICAL_FRESH:.3f}" in each for each in short
    )
    ranges = check(BOX.write(tmp_path / "ranges", step=10, more=one_kg + "draft = [4, 8]")).warnings
    assert [each.split(", ")[1].split(":")[0] for each in ranges if "short of" in each] == ["ranges.draft"]


def test_the_displaced_volume_of_a_box(box):
    table = drafts.displaced_volumes(box)
    assert table["displaced_volume"] == approx(100 * 20 * table["draft"], abs=0.5)


def test_freeboards_are_from_the_certificate(box):
    table = drafts.load_lines(box)
    assert table["draft"][0] == approx(TROPICAL_FRESH, abs=5e-4)
    assert table["draft"] + table["assigned_freeboard"] == approx(10.015, abs=1.1e-3)


def test_deck_cargo_stays_under_the_line_from_the_eye_to_two_lengths_ahead(box):
    table = drafts.deck_cargo_heights(box)
    # The sea must show at x = 300 m, which is 2.5 lengths forward of amidships.
    sea = table["draft"] - 2.5 * table["trim"]
    exact = 30 + (sea - 30) * (100 - 10) / (300 - 10)
    assert table["height 100"] == approx(exact - 0.005, abs=0.00501)


def test_the_least_draft_at_the_propeller_is_in_metres(box):
    (facts,) = (each for each in part(loading_manual(box), "least_drafts").blocks if isinstance(each, Facts))
    # Its lower tip is 0.2 m up, and 110 % of its diameter is 4.4 m.
    assert facts.facts[-1].value == approx(4.6)


def test_the_weather_criterion_can_be_followed_by_hand(box):
    blocks = condition_blocks(box, assessed(box, "easy"))
    (row,) = next(each for each in blocks if isinstance(each, Table) and each.name == "weather").rows()
    # At 6 m her side is 100 x 12 m, with its centre 9 m over that of the underwater side. KG is 7 m.
    gm = BOX.km(6) - 7
    period = 2 * (0.373 + 0.023 * 20 / 6 - 0.043) * 20 / math.sqrt(gm)
    s = 0.065 - 0.006 * (period - 12)
    x1 = 0.86 - 0.2 * (20 / 6 - 3.2)
    assert row["lw1"] == approx(504 * 1200 * 9 / (9810 * 12300), abs=1e-4)
    assert row["roll_period"] == approx(period, abs=0.01)
    assert row["roll_angle"] == approx(109 * x1 * math.sqrt((0.73 + 0.6 / 6) * s), abs=0.06)
    assert row["area_ratio"] == approx(row["area_b"] / row["area_a"], abs=0.02)
    (chart,) = (each for each in blocks if isinstance(each, Chart))
    for shape, name in zip(chart.shapes, ("area_a", "area_b"), strict=True):
        x, y = np.radians(shape.x), shape.y
        assert abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2 == approx(row[name], rel=0.01)


def test_only_a_very_stiff_condition_has_a_caution(box):
    assert f"very stiff: GM is {BOX.km(6) - 3:.3f} m" in prose(condition_blocks(box, assessed(box, "stiff")))
    assert "stiff" not in prose(condition_blocks(box, assessed(box, "easy")))


def test_deck_cargo_counts_as_cargo(box):
    assert named_table(box, "conditions")["cargo"].tolist() == [0, 0, 300]


def test_the_worked_condition_finds_the_trim_of_a_box(box):
    # LCG is 1 m abaft LCB, and MTC is 20.5 x 100 / 12.
    trim = 12300 / (100 * 20.5 * 100 / 12)
    text = prose(part(loading_manual(box), "worked_example").blocks)
    assert f"= {trim:.3f} m" in text
    assert f"= {6 + trim / 2:.3f} m" in text
    assert "The corrected KG, 7.000 m, is" in text


@pytest.mark.parametrize("document", [loading_manual, loading_booklet])
def test_each_step_points_to_its_table(bulk_carrier, document):
    found = steps(document(bulk_carrier))
    expected = {
        "Drafts": ["hydrostatic_tables"],
        "Load line": ["load_lines"],
        "Sight line": ["sight_line"],
        "Stability": ["kg_limits"],
        "Shear and bending": ["permissible"],
        "Flooded strength": ["permissible"],
        "Hold mass": ["hold_mass"],
        "Tank top": ["hold_levels", "tank_top"],
    }
    assert {name: found[name] for name in expected} == expected
    assert found["Flooded stability"] in (["flooding"], ["flooding_limits"])


def test_what_does_not_apply_is_left_out(box):
    manual = loading_manual(box)
    assert not {"Flooded stability", "Flooded strength", "Hold mass", "Torsion", "Grain"} & set(steps(manual))
    assert [key for key in ("flooding", "hold_mass", "torsion", "solas_xii") if part(manual, key)] == []
    # The sections after one that is left out are renumbered.
    assert steps(manual)["Tank top"] == ["hold_levels", "tank_top"]


def test_the_statement_on_solas_claims_only_what_was_worked(bulk_carrier, tmp_path):
    worked = prose(part(loading_booklet(bulk_carrier), "solas_xii").blocks)
    assert "No.1, No.2, No.3" in worked
    assert "no claim on either regulation" in worked
    no_hull = with_conditions(bulker(tmp_path, without=("hull",)), ore=LOADED)
    assert "compliance is NOT shown" in prose(part(loading_booklet(no_hull), "solas_xii").blocks)


def test_an_empty_tank_that_comes_to_a_point_has_its_centre_there(tmp_path):
    tank = """[[tanks]]
name = "Wedge"
contents = "ballast"
side = "both"
sections = [
  { x = 40, points = [[5, 9], [10, 5], [10, 10], [5, 10]] },
  { x = 60, points = [[5, 9], [9, 7], [9, 10], [5, 10]] },
]"""
    ship = load_ship(BOX.write(tmp_path, step=10, more=tank))
    empty = named_table(ship, "soundings").rows()[0]
    assert (empty["volume"], empty["lcg"], empty["tcg"]) == approx((0, 40, 10), abs=0.05)
    moments = tanks.heeling_moments(ship)
    assert moments["small_tank_ratio"] == approx(moments["30"] / 4100, abs=2e-4)
