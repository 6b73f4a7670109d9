"""The chapter on flooding and the envelopes, for a box with three holds."""

import numpy as np
import pytest
from pytest import approx
from support.barge import barge
from support.files import weights

from manualgen import load_ship
from manualgen.content.document import Facts, Section
from manualgen.content.table import Table
from manualgen.documents.conditions.envelope_pages import intact_envelopes
from manualgen.documents.conditions.flooding_pages import flooding_blocks
from manualgen.tables.catalogue import named_table

G = 9.81
# Numbered in this order. The first sags, the second hogs, and the third lists to port with a high KG.
CONDITIONS = {
    "a": weights((2000, 50, 3, "aft = 40", "fore = 60")),
    "b": weights((1000, 10, 3, "aft = 0", "fore = 20"), (1000, 90, 3, "aft = 80", "fore = 100")),
    "c": weights((4100, 50, 9, "tcg = -0.3", "aft = 0", "fore = 100")),
}
SUMMARY_COLUMNS = {
    "openings": "opening_height",
    "flooded_heel": "heel",
    "flooded_gm": "gm",
    "range": "range",
    "residual_gz": "gz",
    "flooded_area": "residual_area",
    "shear": "shear_percent",
    "bending": "bending_percent",
}


@pytest.fixture(scope="module")
def ship(tmp_path_factory):
    more = '[standard_conditions]\ngenerate = false\n[[openings]]\nname = "Vent"\nx = 5\ny = 8\nz = 12\n'
    folder = barge(tmp_path_factory.mktemp("barge"), 310_000, more=more + "[ranges]\ntrim = [0]\n")
    (folder / "conditions").mkdir()
    for name, text in CONDITIONS.items():
        (folder / f"conditions/{name}.toml").write_text(text)
    return load_ship(folder)


@pytest.fixture(scope="module")
def chapter(ship):
    return Section("", flooding_blocks(ship))


def table_in(section, name):
    blocks = (block for each in section.walk() for block in each.blocks)
    return next(block for block in blocks if isinstance(block, Table) and block.name == name)


def pages(chapter):
    """The cases' own sections, each with its condition's number and its hold."""
    titled = (each for each in chapter.subsections if each.title.key == "girder.worst_case")
    return [((each.title.values["number"], each.title.values["hold"]), each) for each in titled]


def summary(ship):
    return {
        ("abc".index(row["condition"]) + 1, row["hold"]): row for row in named_table(ship, "flooding").rows()
    }


def test_the_worst_case_under_each_criterion_is_the_extreme_of_the_summary_and_has_one_page(ship, chapter):
    rows = summary(ship)
    shown = [case for case, _ in pages(chapter)]
    assert len(shown) == len(set(shown))
    assert {hold for _, hold in shown} == {"Aft", "Mid", "Fore"}
    worst = table_in(chapter, "flooding-worst").rows()
    assert [row["criterion"].key for row in worst] == [f"criterion.{name}" for name in SUMMARY_COLUMNS]
    for row, column in zip(worst, SUMMARY_COLUMNS.values()):
        extreme = max if row["sense"] == "≤" else min
        case = row["condition_number"], row["flooded_hold"]
        assert row["attained"] == rows[case][column] == extreme(each[column] for each in rows.values())
        assert case in shown


def test_a_page_prints_each_quantity_as_the_summary_does(ship, chapter):
    for case, page in pages(chapter):
        row = summary(ship)[case]
        attained = table_in(page, "criteria")["attained"].tolist()
        assert attained == [row[column] for column in SUMMARY_COLUMNS.values()]
        facts = next(block for block in page.blocks if isinstance(block, Facts)).facts
        fact = {each.label.key.removeprefix("fact."): each.value for each in facts}
        assert (fact["gm"], fact["final_heel"]) == (row["gm"], row["heel"])
        assert round(fact["water_taken_in"], 1) == row["water_taken_in"]
        assert fact["side"].key == ("flooding.port" if case[0] == 3 else "flooding.either_side")


def test_the_intact_envelope_is_that_of_a_beam_under_even_buoyancy(ship):
    """2,000 t on 20 m amidships, or on 20 m at each end, is borne at 20 t/m."""
    shear, bending = intact_envelopes(ship)
    middle = table_in(bending, "intact-bending-envelope").part("x", 50).rows()[0]
    assert middle["bending_upper"] == approx(G * (1000 * 40 - 20 * 50**2 / 2), abs=2)
    assert middle["bending_lower"] == approx(G * (1000 * 5 - 20 * 50**2 / 2), abs=2)
    assert (middle["upper_condition"], middle["lower_condition"]) == (2, 1)
    assert (middle["upper_limit"], middle["lower_limit"]) == (310_000, -310_000)
    assert (middle["upper_percent"], middle["lower_percent"]) == (47.5, 63.3)
    bulkhead = table_in(shear, "intact-shear-envelope").part("x", 40).rows()[0]
    assert [bulkhead["shear_upper"], bulkhead["shear_lower"]] == approx([G * 200, -G * 800], abs=1)


@pytest.mark.parametrize("load", ["shear", "bending"])
def test_the_flooded_envelope_holds_the_greatest_percentage_and_names_its_case(ship, chapter, load):
    table = table_in(chapter, f"flooded-{load}-envelope")
    row = table.rows()[min(table.bold_rows)]
    side = max(("upper", "lower"), key=lambda side: row[f"{side}_percent"])
    rows = summary(ship)
    case = rows[row[f"{side}_condition"], row[f"{side}_hold"]]
    assert (
        row[f"{side}_percent"]
        == case[f"{load}_percent"]
        == max(each[f"{load}_percent"] for each in rows.values())
    )
    assert np.all(table[f"{load}_upper"] >= table[f"{load}_lower"])
    assert {10, 25, 40, 50, 60, 75, 90} <= set(table["x"])
