"""What a careless but honest user might put in a ship's files gets a warning, and the ship still opens."""

import pytest
from support.box import write_csv
from support.bulker import LOADED, bulker, write_limits
from support.files import BULK_CARRIER, COASTER, SHARED, append, condition, edit, needs_shared, run, table

from manualgen import load_ship
from manualgen.inputs.plausibility.consistency import input_warnings

TANK = '[[tanks]]\nname = "T"\ncontents = "fuel"\n'
BOX_TANK = "box = { aft = 5, fore = 10, outer = 5, bottom = 0, top = 4 }"
SOUNDED = TANK + 'table = "t.csv"\naft = 10\nfore = 20'


def warnings_of(folder):
    ship = load_ship(folder)
    for each in ship.inputs.everything():
        assert each.value is not None
    return input_warnings(ship)


@pytest.mark.parametrize("example", [BULK_CARRIER, COASTER], ids=lambda path: path.name)
def test_the_examples_get_no_warning(example):
    assert warnings_of(example) == []


@needs_shared
@pytest.mark.parametrize("name", ["sofia", "livestock-carrier", "bulk-carrier", "coaster"])
def test_no_value_of_a_real_ship_is_called_unlikely(name):
    assert [
        each for each in warnings_of(SHARED / "ships" / name) if "unlikely" in each or "outside" in each
    ] == []


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ("", None),
        ("[weather]\npressure = 0.504", "weather.pressure: 0.504 Pa"),
        ("[weather]\nbilge_keel_area = 430", "weather.bilge_keel_area"),
        ("[grain]\nstowage_factors = [0.75]", "grain.stowage_factors"),
        ("[draft_marks]\naft = 155", "draft_marks.aft"),
        (TANK + BOX_TANK, None),
        (TANK + BOX_TANK.replace("outer = 5", "outer = 26"), None),
        (TANK + BOX_TANK.replace("top = 4", "top = 40"), "the deck cuts it off"),
        (TANK + BOX_TANK + "\ndensity = 2.9", 'tanks["T"].density'),
        (TANK + BOX_TANK + "\nvolume_factor = 0.02", 'tanks["T"].volume_factor'),
        (TANK.replace('"T"', '"Fuel P"') + BOX_TANK, "named as a port tank"),
    ],
)
def test_a_further_setting(tmp_path, more, message):
    found = warnings_of(bulker(tmp_path, more=more))
    assert [message in each for each in found] == ([True] if message else [])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("tank_top_load = 14", "tank_top_load = 137", "tank_top_load: 137 t/m2"),
        ("hatch_load = 5", "hatch_load = 49", "operation.hatch_load"),
        ("hatch_load = 5", "max_cargo_density = 3000", "operation.max_cargo_density"),
        (
            "hatch_load = 5",
            "propeller = { diameter = 5, shaft_height = 3, least_immersion = 1 }",
            "least_immersion",
        ),
        (
            "hatch_load = 5",
            "eye = { x = 9, z = 330 }\nobstructions = [{ x = 160, z = 16 }]",
            "operation.eye.z",
        ),
        ("min_draft_fore = 4", "min_draft_fore = 0.4", "operation.min_draft_fore"),
        ("homogeneous_mass = 9000", "homogeneous_mass = 90000", "homogeneous_mass"),
        ("homogeneous_mass = 9000", "homogeneous_mass = 9000\nvolume = 15000", 'holds["No.1"].volume'),
        ("cover_void = 0", "cover_void = 400", "cover_void"),
        ('kind = "bulk_carrier"', 'kind = "general_cargo"', "a bulk carrier's notation"),
        ('kind = "bulk_carrier"', "scantling_draft = 1.2", "ship.scantling_draft"),
        ("flooding_angles = 50", "flooding_angles = 50\ndeck_edge_angles = 50", "not the flooding angles"),
    ],
)
def test_a_slip_in_a_setting(tmp_path, old, new, message):
    edit(bulker(tmp_path) / "ship.toml", old, new)
    assert any(message in each for each in warnings_of(tmp_path))


@pytest.mark.parametrize(
    ("middle", "message"),
    [
        ((3, 100, 15, 2.5, 800), None),
        ((3, 100, 15, 2.5, 0), "no free surface"),
        ((3, 100, 15, 0.5, 800), "below the floor"),
        ((3, 100, -65, 2.5, 800), 'not between "aft" and "fore"'),
    ],
)
def test_a_slip_in_a_sounding_table(tmp_path, middle, message):
    bulker(tmp_path, more=SOUNDED)
    rows = [(2, 0, 15, 2, 800), middle, (4, 200, 15, 3, 800)]
    write_csv(tmp_path / "t.csv", ["level", "volume", "lcg", "vcg", "inertia"], rows)
    assert [message in each for each in warnings_of(tmp_path)] == ([True] if message else [])


def test_tables_that_flatter_her(tmp_path):
    write_limits(bulker(tmp_path), bending=25_000_000)
    write_csv(tmp_path / "windage.csv", ["draft", "area", "centre"], [(1, 270, 11), (14, 80, 18)])
    found = " ".join(warnings_of(tmp_path))
    assert "which no loading of this ship could" in found
    assert "the hull's side alone" in found


def test_a_file_among_the_conditions_is_read_or_named(tmp_path):
    ship = bulker(tmp_path, ["hull"])
    (ship / "conditions/old").mkdir(parents=True)
    for name in ("Upper.TOML", "saved.toml.txt", ".hidden"):
        (ship / "conditions" / name).write_text(LOADED)
    assert [row["condition"] for row in table(ship, "conditions")] == ["Upper"]
    named = [line for line in run("table", ship, "conditions").stderr.splitlines() if "not read" in line]
    assert [line.split(":")[-2].split("conditions")[-1][1:] for line in named] == ["old", "saved.toml.txt"]
    assert condition(ship, name="Upper.TOML", status=1)["name"] == "Upper"


def test_a_condition_may_name_its_code_page(tmp_path):
    (bulker(tmp_path) / "conditions").mkdir()
    (tmp_path / "conditions/c.toml").write_bytes(f'encoding = "gbk"\ntitle = "满载"\n{LOADED}'.encode("gbk"))
    assert condition(tmp_path, name="c")["title"] == "满载"


@pytest.mark.parametrize("command", ["standard {0}", "explain {0} kg-limits --draft 5", "diff {0} {0}"])
def test_every_command_prints_the_warnings_on_its_inputs(tmp_path, command):
    ship = bulker(tmp_path, ["holds", "hull", "hold_mass"])
    append(
        ship / "ship.toml",
        "[weather]\npressure = 0.504\n[ranges]\nkg = [7]\ndraft = [5]\ndisplacement = [20000]",
    )
    assert "weather.pressure" in run(*(word.format(ship) for word in command.split())).stderr
