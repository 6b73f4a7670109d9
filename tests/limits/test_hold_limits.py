"""Which pairs are blocks, and which drafts the hold mass curves are drawn for."""

import pytest
from pytest import approx
from support.bulker import bulker
from support.files import BULK_CARRIER, append, copied, edit, run, table

# M_Full of the box's holds, to the coaming top, and s of the first.
FULL = {"No.1": 30 * 26 * 13 + 420, "No.2": 35 * 26 * 13 + 525, "No.3": 30 * 26 * 13 + 420}
S = 1.025 * 30 * 26


def at_draft(ship, draft, curve):
    return {row["holds"]: row[curve] for row in table(ship, "hold-mass", draft=draft)}


def with_block_masses(folder, count, blocks="", notation="BC-A"):
    text = (bulker(folder) / "ship.toml").read_text()
    text = text.replace("tank_top_load = 14", "block_mass = 13000", count).replace(
        'BC-B"', f'{notation}"\n{blocks}'
    )
    text = text.replace("homogeneous_mass", "may_be_empty = true\nhomogeneous_mass")
    (folder / "ship.toml").write_text(text)
    return folder


@pytest.mark.parametrize(
    ("count", "blocks", "first", "second"),
    [
        (2, "", True, False),
        (3, "", False, False),
        (3, 'blocks = [["No.3", "No.2"]]', False, True),
        (2, "blocks = []", False, False),
    ],
)
def test_only_a_known_block_gets_the_block_curve(tmp_path, count, blocks, first, second):
    most = at_draft(with_block_masses(tmp_path, count, blocks), 11.2, "sea_max")
    ordinary = FULL["No.1"] + FULL["No.2"]
    assert [most["No.1+No.2"], most["No.2+No.3"]] == [
        26000 if is_block else ordinary for is_block in (first, second)
    ]
    assert ("in no known block" in run("table", tmp_path, "hold-mass").stderr) == (not first)


def test_only_a_bc_a_ship_has_blocks(tmp_path):
    ship = with_block_masses(tmp_path, 2, notation="BC-B")
    assert at_draft(ship, 11.2, "sea_max")["No.1+No.2"] == FULL["No.1"] + FULL["No.2"]
    assert "belongs to BC-A" in run("table", ship, "hold-mass").stderr


@pytest.mark.parametrize(
    ("pair", "message"), [('"No.1", "No.3"', "not two neighbours"), ('"No.2", "No.3"', "block_mass")]
)
def test_a_block_must_be_two_neighbours_with_block_masses(tmp_path, pair, message):
    ship = with_block_masses(tmp_path, 2, f"blocks = [[{pair}]]")
    assert message in run("table", ship, "hold-mass", status=2).stderr


@pytest.mark.parametrize(("rule", "expected"), [("csr", 13529), ("ccs", 13741)])
def test_only_the_common_structural_rules_use_the_scantling_draft(tmp_path, rule, expected):
    ship = copied(BULK_CARRIER, tmp_path / "ship")
    edit(ship / "ship.toml", 'rule = "ccs"', f'rule = "{rule}"')
    edit(ship / "ship.toml", "summer_draft = 10.5", "summer_draft = 10.5\nscantling_draft = 10.8")
    # 14,700 + 0.1 x 8,100 - 707.4 (T - 8)
    assert at_draft(ship, 8, "sea_max")["No.3"] == expected


def test_each_hold_may_have_its_own_heavy_ballast_draft(tmp_path):
    edit(bulker(tmp_path) / "ship.toml", "multi_port = true", "heavy_ballast_draft = 8")
    edit(tmp_path / "ship.toml", "tank_top_load = 14", "heavy_ballast_draft = 7.5")
    least = at_draft(tmp_path, 10, "sea_min")
    assert (least["No.1"], least["No.3"]) == approx((2.5 * S, 2 * S), abs=1)
    assert least["No.1+No.2"] == approx(2.5 * 1.025 * 65 * 26, abs=1)


@pytest.mark.parametrize(("given", "is_warned"), [(6.8, False), (9, True)])
def test_a_heavy_ballast_draft_that_she_cannot_reach_is_warned_of(tmp_path, given, is_warned):
    edit(bulker(tmp_path) / "ship.toml", "multi_port = true", f"heavy_ballast_draft = {given}")
    # Full, it sinks her from 2.8 to 6.8 m.
    tank = "box = { aft = 0, fore = 160, outer = 13, bottom = 14, top = 18 }"
    append(tmp_path / "ship.toml", f'[[tanks]]\nname = "All"\ncontents = "ballast"\n{tank}')
    assert ("the draft there is 6.80 m" in run("table", tmp_path, "hold-mass").stderr) == is_warned
