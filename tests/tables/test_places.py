import pytest
from pytest import approx
from support.barge import hold, with_tables

from manualgen.render.text.wording import wording
from manualgen.ship.frames import FrameTable
from manualgen.tables.catalogue import named_table
from manualgen.tables.places import with_places

# Frames of 0.6 m up to frame 10, and of 0.8 m beyond.
FRAMES = FrameTable((-5, 10, 100), (-3.0, 6.0, 78.0))


@pytest.mark.parametrize(
    ("x", "name"),
    [
        (6 + 41 * 0.8 + 0.565, "Fr 51 + 0.565"),
        (5.9999, "Fr 10"),
        (5.999, "Fr 9 + 0.599"),
        (-1.0, "Fr -2 + 0.200"),
        (-4.0, "Fr -5 − 1.000"),
        (80.0, "Fr 100 + 2.000"),
    ],
)
def test_a_place_is_named_as_it_may_be_typed(x, name):
    assert FRAMES.name_of(x) == name
    assert FRAMES.parsed(name) == approx(x, abs=0.0005)


def test_a_page_has_frames_and_bulkheads_where_csv_has_numbers(tmp_path):
    more = '[conventions]\nx_origin = "midship"\nx_positive = "aft"\n'
    more += (
        "[frames]\nspacing = [{ from = 0, to = 125, spacing = 0.8 }]\n" + hold("A", 30, 9) + hold("B", 9, -20)
    )
    rows = "".join(f"sea,{x},1,1,1,1\n" for x in (50, 30, 9, -50))
    ship = with_tables(
        tmp_path, more, strength_limits="case,x,hogging,sagging,shear_positive,shear_negative\n" + rows
    )
    table = named_table(ship, "strength-limits")
    assert table["frame"] == approx([0, 25, 51.25, 125], abs=0.06)
    page = with_places(ship, table)
    assert page["frame"].tolist() == ["Fr 0", "Fr 25", "Fr 51 + 0.200", "Fr 125"]
    assert page["x"].tolist() == [50, 30, 9, -50]
    assert [wording()(each) for each in page["bulkhead"]] == ["", "A aft", "A | B", ""]
