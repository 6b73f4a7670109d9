"""The loads on divisions and the depth of overstowing, as the grain manual prints them."""

import math

import pytest
from pytest import approx
from support.box import Box, write_csv

from manualgen import load_ship
from manualgen.documents.grain.grain_fittings import division_sections, securing_section
from manualgen.render.text.wording import wording
from manualgen.tables.grain_fittings import division_loads, overstowing

SAY = wording("en")


def hold(name, aft, fore, breadth, more):
    """From 1 m to 8 m above the baseline. Its hatch is 6 m wide, ends 6 m short of each end, and is 1 m high."""
    section = f"breadth = {breadth}, tank_top = 1, deck = 8"
    return (
        f'[[holds]]\nname = "{name}"\ndimensions = [{{ x = {aft}, {section} }}, {{ x = {fore}, {section} }}]\n'
        f"hatch = {{ aft = {aft + 6}, fore = {fore - 6}, breadth = 6, coaming_top = 9, end_beam_bottom = 7.4, "
        f"side_girder_bottom = 7.4, cover_void = 0 }}\n{more}\n"
    )


HOLDS = (
    '[[bulkheads]]\nname = "A"\nmass = 40\nvcg = 5\n'
    + hold("1", 70, 90, 12, "division = { bottom = 5, top = 9 }")
    + hold("2", 50, 70, 20, "divisions = [{ y = 0, bottom = 0, top = 9 }, { y = -4, bottom = 3, top = 8 }, { y = 4.4, bottom = 1, top = 8 }]")
    + hold("3", 5, 50, 22, 'positions = [{ name = "P1", aft = 8.5, fore = 9 }, { name = "P2", aft = 25, fore = 26 }]')
)  # fmt: skip


@pytest.fixture(scope="module")
def ship(tmp_path_factory):
    return load_ship(Box(100, 24, 8).write(tmp_path_factory.mktemp("ship"), step=10, more=HOLDS))


def test_each_side_of_each_division_has_its_load(ship):
    table = division_loads(ship)
    assert [SAY(each) for each in table["grain_side"]] == [
        *["Either"] * 2, *["Port", "Starboard"] * 2, *["Aft", "Forward"] * 2
    ]  # fmt: skip
    # The coaming counts 1 m from the hatchway, and not 1.4 m or 2 m from it. Nothing counts below the tank top.
    assert table["grain_height"].tolist() == [4, 8, 6, 6, 7, 7, 7, 7, 8, 8]
    assert table["grain_extent"] == approx([6, 10, 6, 14, 14.4, 5.6, 3.5, 41, 20, 24])
    by_hand = [
        53.691,
        166.88,
        84.877,
        math.nan,
        168.504,
        2.159 * 49,
        1.489 * 49,
        1.859 * 49,
        118.912,
        118.976,
    ]
    assert table["division_load"] == approx(by_hand, abs=0.001, nan_ok=True)
    # Each is rounded up: 26.85, 29.53 and 63.3; 53.51 and 71.35.
    assert [table[name][0] for name in ("top_load", "bottom_load", "board_thickness")] == [26.9, 29.6, 64]
    assert [table[name][8] for name in ("top_load", "bottom_load")] == [53.6, 71.4]
    assert [each.key for each in table.warnings] == ["fittings.beyond_tables"]


def test_each_hold_has_its_depth_of_overstowing(ship):
    assert overstowing(ship)["overstowing_depth"].tolist() == [1.2, 1.25, 1.38]


def test_a_hold_without_a_shape_has_the_ships_breadth_and_no_divisions(tmp_path):
    ship = load_ship(Box(100, 24, 8).write(tmp_path, step=10, more='[[holds]]\nname = "1"'))
    *_, note, depths = securing_section(ship).blocks
    assert depths["overstowing_depth"].tolist() == [1.5]
    assert "moulded breadth" in SAY(note.text)
    assert division_sections(ship) == []


def test_a_hold_with_approved_bays_has_the_height_of_its_tables(tmp_path):
    rows = [
        (level, 400 * (level - 1), (level + 1) / 2, moment) for level, moment in ((1, 0), (5, 6000), (9, 0))
    ]
    write_csv(tmp_path / "bay.csv", ["level", "volume", "vcg", "heeling_moment"], rows)
    more = (
        '[[bulkheads]]\nname = "A"\nmass = 40\nvcg = 5\n'
        '[[holds]]\nname = "1"\npositions = [{ name = "P1", aft = 40, fore = 41 }]\n'
        'approved = { includes_1_12 = true, aft = 20, fore = 61, bays = [{ table = "bay.csv" }, { table = "bay.csv" }] }'
    )
    table = division_loads(load_ship(Box().write(tmp_path, step=10, more=more)))
    assert table["division_load"] == approx([118.912, 118.912])
    assert [each.key for each in table.notes] == ["fittings.height_by_table"]
