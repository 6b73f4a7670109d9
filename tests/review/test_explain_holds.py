"""`explain` of a slack hold and of a flooding limit, against the closed forms of a box."""

import math
import re

from pytest import approx
from support.box import Box
from support.bulker import BOX, bulker
from support.files import run

SLOPE = math.tan(math.radians(25))
SHAPED = """[[holds]]
name = "A"
volume_factor = 0.98
dimensions = [{ x = 10, breadth = 12, tank_top = 1, deck = 10 }, { x = 40, breadth = 12, tank_top = 1, deck = 10 }]
division = { bottom = 1, top = 7 }
"""
APPROVED = (
    '[[holds]]\nname = "T"\napproved = { table = "t.csv", includes_1_12 = true, aft = 50, fore = 80 }\n'
)


def number_after(words, text):
    return float(re.search(re.escape(words) + r"\s+(-?[\d.]+\d)", text)[1])


def test_a_slack_hold_from_its_shape_and_from_an_approved_table(tmp_path):
    ship = Box().write(tmp_path, [4, 5, 6], step=10, more=SHAPED + APPROVED)
    (ship / "t.csv").write_text(
        "level,volume,vcg,heeling_moment\n1,0,1,0\n5,1440,3,2240\n9,2880,5,1120\n10,3240,5.5,0\n"
    )
    open_moment = 30 * 12**3 * SLOPE / 12
    said = run("explain", ship, "hold-volumes", "--hold=A", "--ullage=5").stdout
    assert number_after("Its centre moves", said) == approx(open_moment / 1440, abs=1e-5)
    assert number_after("meets the centreline", said) == 5
    assert number_after("The moment is then", said) == approx(open_moment / 4, abs=0.01)
    assert number_after("Trimmed: 1.12 ×", said) == approx(0.98 * open_moment / 4, abs=0.1)
    assert "does not count" in run("explain", ship, "hold-volumes", "--hold=A", "--level=6").stdout
    said = run("explain", ship, "hold-volumes", "--hold=T", "--level=6").stdout
    assert "× 0.7500" in said
    assert "1960.00 / 1.12 = 1750.00" in said
    assert "shall be used" not in said
    assert "2240.0 m⁴ shall be used" in run("explain", ship, "hold-volumes", "--hold=T", "--level=9.8").stdout
    for options in (["--level=11"], [], ["--level=5", "--ullage=5"], ["--ullage=nan"]):
        assert "ullage" in run("explain", ship, "hold-volumes", "--hold=A", *options, status=2).stderr


def test_a_flooding_limit_and_the_kg_limit_that_it_governs(tmp_path):
    outline = "points = [[0, 0], [13, 0], [13, 14], [0, 14]]"
    hold = f'[[holds]]\nname = "M"\nsections = [{{ x = 60, {outline} }}, {{ x = 100, {outline} }}]\n'
    ship = bulker(tmp_path, without=("holds", "hold_mass", "min_gm", "windage"), more=hold)
    said = run("explain", ship, "flooding-limits", "--draft=5").stdout
    # It sinks level, as a shorter box; the area under GZ up to 20 degrees must be 0.0175 m rad.
    draft, cosine = 5 * 160 / (160 - 0.95 * 40), math.cos(math.radians(20))
    gm = (0.0175 - (BOX.km(draft) - draft / 2) / 2 * (1 / cosine + cosine - 2)) / (1 - cosine)
    assert "M flooded, with a permeability of 0.95" in said
    assert number_after("aft perpendicular", said) == approx(draft, abs=1e-3)
    assert number_after("the hold has", said) == approx(40 * 26 * draft, abs=0.1)
    assert number_after("Its limit of", said) == approx(BOX.km(draft) - gm, abs=0.002)
    assert number_after("Maximum KG (m):", said) == approx(number_after("between rows, is", said), abs=1e-4)
    assert "M flooded, with" in run("explain", ship, "kg-limits", "--draft=5").stdout
    assert "No KG is permitted" in run("explain", ship, "flooding-limits", "--draft=11").stdout
