"""One missing value costs only the rows that need it."""

import numpy as np
import pytest
from pytest import approx
from support.box import Box
from support.files import condition, parsed, run, weights

from manualgen import load_ship
from manualgen.base.errors import MissingValue
from manualgen.content.document import Prose
from manualgen.documents.stability.kg_limits import limit_tables
from manualgen.tables.axes import Axes
from manualgen.tables.catalogue import named_table, table_with_every_row
from manualgen.tables.rows import rows_left_out

BOX = Box()


def with_gap(folder, file, column, draft=5.25):
    """The box, with a row every 0.25 m from 1 m, and one cell emptied."""
    BOX.write(folder, step=4, tables='windage = "windage.csv"')
    lines = [line.split(",") for line in (folder / file).read_text().splitlines()]
    lines[round(4 * draft) - 3][lines[0].index(column)] = ""
    (folder / file).write_text("\n".join(map(",".join, lines)))
    return folder


@pytest.mark.parametrize(
    ("file", "column", "name"),
    [
        ("kn.csv", "8", "kg-limits"),
        ("kn.csv", "8", "cross-curves"),
        ("hydrostatics.csv", "km", "kg-limits"),
        ("hydrostatics.csv", "displacement", "kg-limits"),
        ("hydrostatics.csv", "lcf", "hydrostatics"),
        ("hydrostatics.csv", "tpc", "deadweight-scale"),
        ("deck.csv", "deck_edge_angle", "angles"),
        ("windage.csv", "area", "kg-limits"),
        ("windage.csv", "centre", "windage"),
    ],
)
def test_only_the_rows_beside_the_gap_are_left_out(tmp_path, file, column, name):
    result = run("table", with_gap(tmp_path, file, column), name, "--draft=4.9,5,5.1,5.25,5.4,5.5")
    assert {row["draft"] for row in parsed(result.stdout)} == {4.9, 5, 5.5}
    assert "the rows for draft 5.1–5.4 m are left out" in result.stderr


def test_a_table_that_does_not_need_the_value_is_whole(tmp_path):
    ship = load_ship(with_gap(tmp_path, "hydrostatics.csv", "lcf"))
    assert rows_left_out(named_table(ship, "kg-limits")) == ()


@pytest.mark.parametrize("draft", [1, 2, 5.25, 8, 9.5])
def test_a_missing_displacement_at_an_end_or_at_a_load_line(tmp_path, draft):
    ship = load_ship(with_gap(tmp_path, "hydrostatics.csv", "displacement", draft))
    rows = named_table(
        ship, "hydrostatics", Axes(displacement=(BOX.displacement(draft), 8200.0)[draft in (1, 9.5) :])
    )
    assert rows["draft"] == approx([4])
    assert np.abs(named_table(ship, "hydrostatics")["draft"] - draft).min() >= 0.25


def test_with_no_row_left_the_cell_is_named(tmp_path):
    ship = load_ship(with_gap(tmp_path, "kn.csv", "8"))
    with pytest.raises(MissingValue, match='row 19, column "8"'):
        named_table(ship, "kg-limits", Axes(draft=(5.2,)))
    with pytest.raises(MissingValue):
        table_with_every_row(ship, "kg-limits", Axes(draft=(4.0, 5.2)))


def test_the_printed_table_says_so(tmp_path):
    first = limit_tables(load_ship(with_gap(tmp_path, "kn.csv", "8")))[0].blocks[0]
    assert isinstance(first, Prose)
    assert first.text.key == "warning.drafts_left_out"


def test_check_and_build_go_on(tmp_path):
    ship = with_gap(tmp_path, "kn.csv", "8")
    assert "KN at 8° is missing at displacement 10762.5 t" in run("check", ship).stderr
    built = run("build", ship, "-o", tmp_path / "out", "--only", "allowable-moments", "--format", "csv")
    assert "t are left out" in built.stderr


def test_a_condition_that_needs_the_value_is_incomplete(tmp_path):
    text = weights((BOX.displacement(5.2 - 2), 50, 5))
    assert condition(with_gap(tmp_path, "kn.csv", "8"), text, status=1)["verdict"] == "incomplete"
