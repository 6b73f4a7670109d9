import re

import pytest
from support.box import Box
from support.files import BULK_CARRIER, run, table
from support.pdf import needs_pango, pages

CELLS = [
    ("allowable-moments", "moment", {"displacement": 49000, "kg": 11, "trim": 0}),
    ("critical-heel", "angle", {"displacement": 49000, "kg": 11, "trim": 0}),
    ("kg-limits", "max_kg", {"draft": 10.1, "trim": 0}),
    ("grain-kg-limits", "max_kg", {"draft": 10.1, "moment": 9000, "trim": 0}),
    ("hold-mass", "sea_max", {"draft": 6}),
]


@needs_pango
@pytest.mark.parametrize(("name", "column", "axes"), CELLS)
def test_the_working_ends_in_the_printed_value_and_fits_one_page(tmp_path, name, column, axes):
    options = [f"--{axis}={value}" for axis, value in axes.items()] + ["--hold=No.1"] * (name == "hold-mass")
    shown = run("explain", BULK_CARRIER, name, *options, "--pdf", tmp_path / "x.pdf").stdout
    (page,) = pages(tmp_path / "x.pdf")
    value = f"{table(BULK_CARRIER, name, **axes)[0][column]:g}"
    assert value in shown
    assert value in page


def test_a_surveyor_can_follow_it(tmp_path):
    box = Box()
    ship = box.write(tmp_path, [4, 5, 6], step=4, tables='windage = "windage.csv"')
    shown = run("explain", ship, "allowable-moments", "--displacement=10762.5", "--kg=6").stdout
    assert "[3: 10250 t] × 0.7500" in shown
    mass, gz, factor, moment = map(
        float, re.search(r"allows (\S+) × (\S+) / (\S+) = (\S+) t m", shown).groups()
    )
    # The rows are a metre apart, and the straight line between them is a centimetre above the box's own KN.
    straight = 0.75 * box.kn(5, 12) + 0.25 * box.kn(6, 12)
    allowance = float(re.search(r"Allowance\s+(\S+)", shown)[1])
    assert gz == pytest.approx(straight - allowance - 6 * 0.207912, abs=6e-4)
    assert straight - allowance < box.kn(5.25, 12) < straight - 0.005
    assert mass * gz / factor == pytest.approx(moment, abs=1)
    weather = run("explain", ship, "kg-limits", "--draft=5").stdout
    assert f"lw1 = {504 * 1300 * 9 / 9810 / 10250:.4f} m" in weather
    assert all(f" {symbol} = " in weather for symbol in ("X1", "X2", "k", "r", "s", "T", "θ1", "a", "b"))


def test_a_cell_with_no_value_says_why(tmp_path):
    assert (
        "No value is permitted. Governed by: GM"
        in run("explain", Box().write(tmp_path, step=4), "allowable-moments", "--draft=5", "--kg=9").stdout
    )
