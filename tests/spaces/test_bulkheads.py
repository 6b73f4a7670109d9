import math
import tomllib

import numpy as np
import openpyxl
import pytest
from pytest import approx
from support.box import Box, write_csv
from support.files import COASTER, SHARED, append, condition, copied, edit, needs_shared, run, table, verify
from support.sofia_bays import sofia_with_bulkheads
from support.spreadsheet import calculated
from support.voyages import planned, write_voyage

from manualgen import load_ship
from manualgen.content.text import Text
from manualgen.documents.drawings.whole_ship import geometry_drawings
from manualgen.documents.holds.bulkheads import stowed_bulkhead_notes
from manualgen.inputs.conditions import condition_text
from manualgen.loading.assessment import assess_intact
from manualgen.loading.deadweight import deadweight
from manualgen.loading.flooded import flooded
from manualgen.loading.flooded_strength import _flooded_area
from manualgen.planning.stowage.problem import hold_cargo
from manualgen.render.text.wording import wording
from manualgen.ship.bulkheads import Placed
from manualgen.ship.condition import Condition
from manualgen.spaces.compartments import compartments

TAN25 = math.tan(math.radians(25))
POSITIONS = 'positions = [{ name = "P1", aft = 39.5, fore = 40.5 }, { name = "P2", aft = 60, fore = 61 }]\n'
BULKHEAD_A = '[[bulkheads]]\nname = "A"\nmass = 40\nvcg = 6\nstowed = { aft = 10, fore = 12 }\n'
BULKHEAD_B = '[[bulkheads]]\nname = "B"\nmass = 30\nvcg = 5\n'
LIGHTSHIP = 4100


def hold(aft=20, fore=80, hatch=(24, 76), breadths=(16, 16), more=POSITIONS):
    sections = ", ".join(
        f"{{ x = {x}, breadth = {breadth}, tank_top = 1, deck = 10 }}"
        for x, breadth in zip((aft, fore), breadths)
    )
    return (
        f'[[holds]]\nname = "H"\ndimensions = [{sections}]\n{more}\n'
        f"hatch = {{ aft = {hatch[0]}, fore = {hatch[1]}, breadth = 8, coaming_top = 11, "
        "end_beam_bottom = 9.4, side_girder_bottom = 9.4, cover_void = 0 }\n"
    )


def ship(folder, holds=None, bulkheads=BULKHEAD_A + BULKHEAD_B):
    return Box().write(folder, step=2, more=(holds or hold()) + bulkheads, summer=7)


def grain(name, amount="mass = 1000"):
    return f'{{ hold = "{name}", stowage_factor = 1.25, {amount} }}'


def items(folder, text):
    (folder / "conditions").mkdir(exist_ok=True)
    (folder / "conditions/trial.toml").write_text(text)
    loaded = load_ship(folder)
    return {each.name: each for each in deadweight(loaded, loaded.inputs.conditions["trial"].value, "")}


def test_each_compartment_of_a_box_has_its_closed_form(tmp_path):
    rows = {row["hold"]: row for row in table(ship(tmp_path), "hold-volumes", level=5)}
    ends = {
        "H": (20, 80),
        "H aft-P1": (20, 39.5),
        "H aft-P2": (20, 60),
        "H P1-P2": (40.5, 60),
        "H P1-fore": (40.5, 80),
        "H P2-fore": (61, 80),
    }
    assert list(rows) == list(ends)
    for name, (aft, fore) in ends.items():
        row = rows[name]
        assert (row["volume"], row["lcg"], row["vcg"]) == approx(((fore - aft) * 64, (aft + fore) / 2, 3))
        assert row["heeling_moment"] == approx((fore - aft) * 16**3 * TAN25 / 12, abs=0.11)


def test_one_bulkhead_makes_no_compartment_between_two(tmp_path):
    names = compartments(load_ship(ship(tmp_path, bulkheads=BULKHEAD_A)))
    assert list(names) == ["H", "H aft-P1", "H aft-P2", "H P1-fore", "H P2-fore"]


@pytest.mark.parametrize("hatch, cut", [((24, 76), (40.5, 76)), ((48, 76), (48, 76))])
def test_a_compartment_is_the_hold_that_ends_at_its_bulkhead(tmp_path, hatch, cut):
    """In the second case the bulkhead stands under the deck, and is the boundary for the void depth."""
    fittings = 'stools = [{ end = "fore", length = 2, height = 2 }%s]\ndivision = { bottom = 1, top = 11, aft = %s }\n'
    more = POSITIONS + fittings % (', { end = "aft", length = 2, height = 2 }', 30)
    divided = ship(tmp_path / "a", hold(hatch=hatch, breadths=(16, 10), more=more))
    alone = ship(tmp_path / "b", hold(40.5, 80, cut, (13.95, 10), fittings % ("", 40.5)), "")
    for name, axes in (("filled-holds", {}), ("hold-volumes", {"level": "2,6,10.5"})):
        parts = [row | {"hold": "H"} for row in table(divided, name, **axes) if row["hold"] == "H P1-fore"]
        assert parts == [approx(row, abs=0.11) for row in table(alone, name, **axes)]


def test_the_weight_of_a_bulkhead_follows_it(tmp_path):
    folder = ship(tmp_path)
    found = items(folder, "")
    assert [(each.mass, each.lcg, each.vcg, each.extent) for each in found.values()] == [
        (40, 11, 6, (10, 12))
    ]
    found = items(folder, f'bulkheads = {{ A = "P2", B = "P1" }}\ncargo = [{grain("H P1-P2")}]')
    assert (found["Bulkhead A"].lcg, found["Bulkhead B"].lcg, found["Bulkhead B"].mass) == (60.5, 40, 30)
    cargo = found["H P1-P2"]
    assert (cargo.hold, cargo.extent) == ("H", (40.5, 60))
    assert cargo.grain_moment == approx(1.12 * 19.5 * 16**3 * TAN25 / 12 / 1.25)
    loaded = load_ship(folder)
    text = condition_text(loaded.inputs.conditions["trial"].value, loaded.context)
    assert tomllib.loads(text)["bulkheads"] == {"A": "P2", "B": "P1"}


@pytest.mark.parametrize(
    "placing, name, message",
    [
        ("", "H aft-P1", 'needs a bulkhead at "P1". Change "bulkheads", or name what they make: "H".'),
        ('A = "P1"', "H", 'needs no bulkhead at "P1"'),
        ('A = "P1", B = "P2"', "H aft-P2", '"H aft-P1", "H P1-P2", "H P2-fore"'),
        ('A = "P1", B = "P1"', "H aft-P1", '"A" and "B" are both at "P1"'),
        ('C = "P1"', "H aft-P1", 'there is no bulkhead "C"'),
        ('A = "P3"', "H aft-P1", 'there is no position "P3"'),
    ],
)
def test_a_placing_that_cannot_be(tmp_path, placing, name, message):
    text = f"bulkheads = {{ {placing} }}\ncargo = [{grain(name)}]"
    assert message in condition(ship(tmp_path), text, status=2)


@pytest.mark.parametrize(
    "old, new, message",
    [
        ("aft = 60, fore = 61", "aft = 85, fore = 86", '"P2" must lie between x = 20.1 and 79.9'),
        ("aft = 60, fore = 61", "aft = 40, fore = 41", "leave no space between them"),
        ("aft = 60, fore = 61", "aft = 61, fore = 60", '"fore" must not be aft of "aft"'),
        ('"P2"', '"P1"', "two positions of the ship have the same name"),
        ('"P2"', '"fore"', "stands for an end of the hold"),
        ('"B"', '"A"', "two bulkheads have the same name"),
        ("aft = 10, fore = 12", "aft = 200, fore = 202", "outside the ship"),
        ("aft = 10, fore = 12", "aft = 10, fore = 42", 'leave no room in hold "H" between "aft" and "P1"'),
        (BULKHEAD_A + BULKHEAD_B, "", "no bulkhead to stand in them"),
    ],
)
def test_faults_in_the_description(tmp_path, old, new, message):
    edit(ship(tmp_path) / "ship.toml", old, new)
    assert message in run("table", tmp_path, "filled-holds", status=2).stderr


STOWED_INSIDE = BULKHEAD_A.replace("aft = 10, fore = 12", "aft = 20, fore = 23") + BULKHEAD_B


def test_a_bulkhead_takes_room_from_a_hold_while_it_is_stowed_there(tmp_path):
    folder = ship(tmp_path, bulkheads=STOWED_INSIDE)
    slack = f"cargo = [{grain('H aft-P1')}]\n"
    for bulkhead, aft in (("A", 20), ("B", 23)):
        cargo = items(folder, slack + f'bulkheads = {{ {bulkhead} = "P1" }}')["H aft-P1"]
        assert (cargo.lcg, cargo.vcg) == approx(((aft + 39.5) / 2, 1 + 1250 / 16 / (39.5 - aft) / 2))
        assert cargo.grain_moment == approx(1.12 * 19.5 * 16**3 * TAN25 / 12 / 1.25)
    room = 57 * 144 + 52 * 8
    filled = grain("H", 'filled = "trimmed"')
    assert items(folder, f"cargo = [{filled}]")["H"].mass == approx(room / 1.25)
    assert "overfilled" in condition(folder, f"cargo = [{grain('H', 'mass = 7000')}]", status=2)
    assert planned(folder, "cargo = { stowage_factor = 1.5 }", status=0)["holds"][0]["volume"] == approx(room)
    in_use = planned(folder, 'bulkheads = { A = "P1" }\ncargo = { stowage_factor = 1.5 }', status=0)
    assert in_use["holds"][0]["volume"] == approx(19.5 * 144 + 15.5 * 8)
    notes = {name: stowed_bulkhead_notes(load_ship(folder), name) for name in ("H", "H P1-fore")}
    assert "432.0 m³" in wording("en")(notes["H"][0].text)
    assert "5.00 %" in wording("en")(notes["H"][0].text)
    assert not notes["H P1-fore"]


def test_a_stowed_bulkhead_takes_the_mean_section_of_approved_tables(tmp_path):
    folder = approved_bays(tmp_path)
    edit(folder / "ship.toml", "aft = 10, fore = 12", "aft = 19, fore = 23")
    for amount, depth in (("mass = 1000", 1250 / 16 / 57), ('filled = "trimmed"', 9)):
        cargo = items(folder, f"cargo = [{grain('H', amount)}]")["H"]
        assert (cargo.volume, cargo.lcg, cargo.level) == approx((57 * 16 * depth, 51.5, 1 + depth))


def test_tank_top_load_and_room_go_by_the_compartment(tmp_path):
    folder = ship(tmp_path, hold(more=POSITIONS + "tank_top_load = 10\n"))
    cargo = grain("H aft-P1", 'filled = "trimmed"'), grain("H P1-P2")
    steel = '{ name = "Steel", mass = 1500, lcg = 70, vcg = 2, aft = 62, fore = 78, hold = "H" }'
    text = f'bulkheads = {{ A = "P1", B = "P2" }}\ncargo = [{", ".join(cargo)}]\nweights = [{steel}]'
    checks = condition(folder, text, status=0)["criteria"]
    loads = sorted(each["attained"] for name, each in checks.items() if "tank_top_load" in name)
    assert loads == approx([1000 / 19.5 / 16, 1500 / 16 / 16, 10 / 1.25], abs=0.01)
    (room,) = (each for name, each in checks.items() if "hold_room" in name)
    assert room["required"] == approx(19 * 16 * 9 + 15 * 8, abs=0.1)


def test_a_plan_fills_the_compartments_that_the_bulkheads_make(tmp_path):
    folder = ship(tmp_path)
    voyage = 'bulkheads = { A = "P1", B = "P2" }\ncargo = { stowage_factor = 1.5%s }\n'
    plan = planned(folder, voyage % "", status=0)
    volumes = {"H aft-P1": 19.5 * 144 + 15.5 * 8, "H P1-P2": 19.5 * 152, "H P2-fore": 19 * 144 + 15 * 8}
    assert {each["hold"]: each["volume"] for each in plan["holds"]} == approx(volumes, abs=0.1)
    (folder / "voyages/trip.toml").write_text(voyage % ', holds = ["H aft-P2"]')
    assert 'do not make "H aft-P2"' in run("plan", folder, "trip", status=2).stderr


def test_the_pages_say_where_the_bulkheads_stand(tmp_path):
    folder = ship(tmp_path)
    write_voyage(folder, 'bulkheads = { B = "P2" }\ncargo = { stowage_factor = 1.5, mass = 3000 }')
    assert "Movable bulkheads: A stowed, B at P2." in run("plan", folder, "trip").stdout
    drawings = dict(geometry_drawings(load_ship(folder), []))[Text("bulkheads.title")]
    assert [{tag.text: tag.x for tag in chart.tags} for chart in drawings] == [
        {"aft": 20, "P1": 40, "P2": 60.5, "fore": 80}
    ]
    assert all(tag.y > max(bar.y) for tag in drawings[0].tags for bar in drawings[0].shapes)


def test_a_hold_with_an_empty_compartment_floods_as_an_empty_one(tmp_path):
    folder = copied(COASTER, tmp_path / "ship")
    edit(
        folder / "ship.toml",
        'name = "No.2"\n',
        'name = "No.2"\npositions = [{ name = "P1", aft = 30, fore = 30 }]\n',
    )
    append(folder / "ship.toml", BULKHEAD_B)
    loaded = load_ship(folder)
    for names, permeability in ((["No.2 aft-P1"], 0.95), (["No.2 aft-P1", "No.2 P1-fore"], 0.9)):
        cargo = tuple(hold_cargo(name, 1.25, mass=300.0) for name in names)
        intact = assess_intact(loaded, "", Condition.model_construct(bulkheads=Placed(B="P1"), cargo=cargo))
        assert flooded(loaded, [intact], "No.2")[0].permeability == permeability


def test_the_flooded_limit_of_a_hold_gives_no_pass_to_ore_in_a_part_of_it(tmp_path):
    folder = ship(tmp_path, hold(more=POSITIONS + "flooded_max_mass = 5000\n"))
    ore = 'cargo = [{ hold = "%s", stowage_factor = 0.4, mass = 3000, grain = false }]\n'
    condition(folder, ore % "H")
    result = condition(folder, ore % "H P1-P2" + 'bulkheads = { A = "P1", B = "P2" }', status=1)
    assert any("cannot be applied to H P1-P2" in each for each in result["warnings"])


def test_the_sea_fills_the_empty_compartments_of_a_flooded_hold(tmp_path):
    cargo = items(ship(tmp_path), f'bulkheads = {{ A = "P1" }}\ncargo = [{grain("H aft-P1")}]')["H aft-P1"]
    loaded = load_ship(tmp_path)
    area = _flooded_area(loaded, loaded.holds[0], [cargo], 0.3)(np.array([30.0, 60.0]), np.array([4.0, 4.0]))
    assert area == approx([0.3 * 16 * 3, 0.95 * 16 * 3])


def test_verify_knows_a_compartment(tmp_path):
    moment = 19.5 * 16**3 * TAN25 / 12
    (tmp_path / "theirs.csv").write_text(f"level,volume,heeling_moment\n5,1248,{moment + 0.05:.1f}\n")
    arguments = ship(tmp_path / "ship"), tmp_path / "theirs.csv", "--table", "hold-volumes", "--hold"
    verify(*arguments, "H P1-P2", status=0)
    verify(*arguments, "H aft-P2", status=1)


def test_the_workbook_counts_a_stowed_bulkhead_and_a_placed_one(tmp_path):
    folder = ship(tmp_path / "ship", bulkheads=STOWED_INSIDE)
    items(folder, f"cargo = [{grain('H', 'mass = 3000')}]")
    build = "build", folder, "-o", tmp_path, "--only", "ship-office", "--condition", "trial"
    run(*build)
    (values,) = calculated(tmp_path / "ship/ship-office.xlsx", [{}])
    assert values["departure_displacement"] == approx(LIGHTSHIP + 40 + 3000)
    moment = (
        LIGHTSHIP * load_ship(folder).particulars.lightship.vcg + 40 * 6 + 3000 * (1 + 3750 / 57 / 16 / 2)
    )
    assert values["departure_kg_fluid"] == approx(moment / (LIGHTSHIP + 3040), abs=0.002)
    items(folder, f'bulkheads = {{ A = "P1" }}\ncargo = [{grain("H aft-P1")}]')
    run(*build)
    (values,) = calculated(tmp_path / "ship/ship-office.xlsx", [{}])
    assert values["out_compartment_1"] == "H aft-P1"
    assert values["cargo_row_1_vcg"] == approx(1 + 1250 / 19.5 / 16 / 2, abs=0.002)


def approved_bays(folder):
    """The box of `hold`, without its hatch, by tables whose moments are 100, 150 and 100 m4 in each metre."""
    bays = []
    for number, (length, moment) in enumerate([(19.5, 100), (19.5, 150), (19, 100)]):
        rows = [
            (1, 0, 1, 0),
            *((z, 16 * length * (z - 1), (z + 1) / 2, 1.12 * moment * length) for z in (3, 5 + number, 9)),
        ]
        write_csv(
            folder / f"{number}.csv",
            ["level", "volume", "vcg", "heeling_moment"],
            [*rows, (10, 144 * length, 5.5, 0)],
        )
        filled = f"volume = {144 * length}, vcg = 5.5, heeling_moment = {moment * length / 10}"
        bays.append(f'{{ table = "{number}.csv", trimmed = {{ {filled} }} }}')
    approved = f"approved = {{ includes_1_12 = true, aft = 20, fore = 80, bays = [{', '.join(bays)}] }}\n"
    return ship(folder, f'[[holds]]\nname = "H"\n{POSITIONS}{approved}')


def test_compartments_from_the_approved_tables_of_the_bays(tmp_path):
    folder = approved_bays(tmp_path)
    slack = {row["hold"]: row for row in table(folder, "hold-volumes", level=5)}
    filled = {row["hold"]: row for row in table(folder, "filled-holds")}
    # A position without a bulkhead takes the greater moment of its neighbours.
    for name, aft, fore, moment in [
        ("H P1-P2", 40.5, 60, 2925),
        ("H aft-P2", 20, 60, 5025),
        ("H", 20, 80, 7075),
    ]:
        for row, depth, share in ((slack[name], 4, 1), (filled[name], 9, 0.1)):
            expected = 16 * depth * (fore - aft), (aft + fore) / 2, 1 + depth / 2, share * moment
            assert (row["volume"], row["lcg"], row["vcg"], row["heeling_moment"]) == approx(
                expected, abs=0.11
            )
    text = f'bulkheads = {{ A = "P2" }}\ncargo = [{grain("H aft-P2", "mass = 2048")}]'
    assert items(folder, text)["H aft-P2"].grain_moment == approx(1.12 * 5025 / 1.25)
    condition(folder, text)
    edit(folder / "1.csv", "3,624,2,", "3,624,0.2,")
    warnings = condition(folder, text, status=1)["warnings"]
    assert any("appears to be wrong" in each for each in warnings)
    edit(folder / "ship.toml", ', { name = "P2", aft = 60, fore = 61 }', "")
    assert 'need 2 "bays"' in condition(folder, text, status=2)


@needs_shared
def test_the_published_slack_moments_of_sofias_bays(tmp_path):
    spaces = compartments(load_ship(sofia_with_bulkheads(SHARED / "ships/sofia-holds", tmp_path / "sofia")))
    assert len(spaces) == 31
    bays = [f"Hold 1 {ends}" for ends in ("P101-fore", "P102-P101", "P103-P102", "aft-P103")]
    bays += [
        f"Hold 2 {ends}"
        for ends in ("P201-fore", "P202-P201", "P203-P202", "P204-P203", "P205-P204", "aft-P205")
    ]
    book = openpyxl.load_workbook(SHARED / "ships/sofia-as-saved/SSS_Sofia_Holds_curve.xlsx", data_only=True)
    for name, sheet in zip(bays, book):
        # The last row, 5 mm under the top, is not that of a slack surface. One cell of the aftmost bay is a typo.
        rows = [row[:6] for row in list(sheet.values)[2:] if row[0] and row[0] <= 10.5]
        rows = [row for row in rows if (name, row[0]) != ("Hold 2 aft-P205", 10)]
        depth, volume, *_, moment = np.array(rows, dtype=float).T
        ours = spaces[name].capacity.partly_filled(depth + 1.1)
        assert len(rows) >= 20
        tolerance = 0.04 if name == "Hold 1 P101-fore" else 0.01
        assert 1.12 * ours.heeling_moment * volume / ours.volume == approx(moment, rel=tolerance)
