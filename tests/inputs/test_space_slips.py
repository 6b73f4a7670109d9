"""Holds, tanks and openings are held against each other and the hull, and a slip stops only what rests on it."""

import pytest
from support.box import FEW_ROWS, ONE_ROW, Box, write_csv
from support.capesize import capesize
from support.files import BULK_CARRIER, COASTER, condition, example_ship, run, weights
from support.spreadsheet import Spreadsheet

from manualgen import load_ship
from manualgen.inputs.plausibility.space_slips import Twins, space_slips, twins
from manualgen.planning.stowage.problem import ballast_groups

CONFIRMED = "confirmed = true\n"


def outline(floor=1.8, side=8, deck=10):
    return [[0, floor], [side, floor], [side, deck], [0, deck]]


def hold(*sections, name="H", more="", **shape):
    sections = sections or ((40, outline(**shape)), (60, outline(**shape)))
    listed = ", ".join(f"{{ x = {x}, points = {points} }}" for x, points in sections)
    return f'[[holds]]\nname = "{name}"\nsections = [{listed}]\n{more}\n'


def hatch(coaming=11.5, beam=9.1):
    return (
        f"hatch = {{ aft = 45, fore = 55, breadth = 8, coaming_top = {coaming}, end_beam_bottom = {beam}, "
        "side_girder_bottom = 9.1, cover_void = 0 }"
    )


def tank(name="T", aft=40, outer=5, bottom=0, top=1.8, contents="ballast", inner=0, side="centre"):
    box = f"aft = {aft}, fore = {aft + 10}, inner = {inner}, outer = {outer}, bottom = {bottom}, top = {top}"
    return f'[[tanks]]\nname = "{name}"\ncontents = "{contents}"\nside = "{side}"\nbox = {{ {box} }}\n'


def opening(x=50, y=4, z=12, more=""):
    return f'[[openings]]\nname = "V"\nx = {x}\ny = {y}\nz = {z}\n{more}\n'


def ship_with(folder, more, hull=False):
    """A ship of 100 x 20 x 10 m. Its hull has a chine from y = 6 at the keel to y = 10 at z = 4."""
    half = ((0, 0), (6, 0), (10, 4), (10, 10), (0, 10))
    write_csv(folder / "hull.csv", "xyz", ((x, y, z) for x in (0, 100) for y, z in half))
    (folder / "ship.toml").write_text(Box().particulars() + '[hull]\nsections = "hull.csv"\n' * hull + more)
    return folder


def slips(folder, more, hull=False):
    return space_slips(load_ship(ship_with(folder, more, hull)))


APPROVED = (
    '[[holds]]\nname = "J"\napproved = { table = "hull.csv", includes_1_12 = false, aft = 58, fore = 80 }\n'
)
SLIPS = [
    (hold() + tank(top=5), False, 'tanks["T"]: it shares 320.0 m3 with holds["H"]'),
    (tank("A") + tank(aft=48), True, 'tanks["T"]: it shares 36.0 m3 with tanks["A"]'),
    (tank("A") + tank(inner=4, outer=6, side="both"), False, 'tanks["T"]: it shares 36.0 m3 with tanks["A"]'),
    (hold() + hold((59, outline()), (80, outline()), name="J"), False, 'it shares 131.2 m3 with holds["H"]'),
    (hold() + APPROVED, False, 'holds["J"]: its end lies 2.000 m inside holds["H"]'),
    (hold(more=hatch(coaming=15.1)), False, 'holds["H"].hatch.coaming_top: 15.1 m is 5.10 m above the deck'),
    (hold(more=hatch(beam=1.9)), False, "hatch.end_beam_bottom: 1.9 m above the baseline is 8.10 m under"),
    (hold(more="girders = [{ y = 2, bottom = 1.9 }]"), False, "girders: 1.9 m"),
    (hold(more=hatch().replace("= 8,", "= 0.8,")), False, "hatch.breadth: 0.8 m is narrow"),
    (hold(floor=8.1), False, 'holds["H"]: its tank top is 8.1 m'),
    (hold((40, outline()), (60, outline(floor=8))), False, "section 2 at x = 60: its tank top is 8 m"),
    (hold((40, outline()), (60, outline(side=0.8))), False, "a half-breadth is 8 m here, but 0.8 m"),
    (hold((40, outline()), (60, [[0, 8.1], *outline()[1:]])), False, "a height is 1.8 m here, but 8.1 m"),
    (hold((40, outline()), (60, [*outline()[:2], [1, 5], *outline()[2:]])), False, "far inside the others"),
    (hold((40, outline()), (50, outline(side=1)), (60, outline(side=7))), False, "1 m is 6.00 m less"),
    (hold(side=12), False, "to y = 12 m"),
    (hold(deck=14), True, "to 14 m above the baseline"),
    (hold(deck=12, more=hatch(13, 11).replace("9.1", "11")), False, "to 12 m above the baseline"),
    (hold((40, outline()), (600, outline())), False, "to x = 600"),
    # Two triangles of 4 by 4 m, 20 m long.
    (hold(floor=0, side=10), True, "320.0 m3 of it is outside the hull"),
    (tank(outer=50), False, 'tanks["T"]: it reaches outside the ship, to y = 50 m'),
    (opening(y=40), True, 'openings["V"]: y = 40 m is 30.00 m outside'),
    (opening(x=500), False, "x = 500 is beyond the ends"),
    (opening(z=120), False, "110.00 m above the deck"),
    (opening(y=7, z=8.5), True, "1.50 m under the deck"),
]


@pytest.mark.parametrize(("more", "hull", "words"), SLIPS, ids=[words for *_, words in SLIPS])
def test_a_slip_is_named_until_it_is_confirmed(tmp_path, more, hull, words):
    (message,) = slips(tmp_path, more, hull)
    assert message.startswith(f"{tmp_path / 'ship.toml'}, ") and "confirmed = true" in message
    assert words in message
    assert not slips(tmp_path, more + CONFIRMED, hull)


ORDINARY = {
    "rounding": hold() + tank(top=1.82) + tank("Next", aft=49.95),
    "opposite sides": tank("A", side="port") + tank("B", side="starboard"),
    "stool": hold((40, outline(floor=5)), (43, outline()), (60, outline())),
    "deep tank": hold((40, outline()), (50, outline()), (50, outline(floor=5)), (60, outline(floor=5))),
    "taper": hold((40, outline(side=7.6)), (50, outline(side=6.7)), (60, outline(side=3))),
    "corner proud of the bilge": hold(floor=1.8, side=9),
    "open hatch": hold(deck=13),
    "high coaming": hold(more=hatch(coaming=13)),
    "ballast hold": hold() + '[[tanks]]\nname = "T"\ncontents = "ballast"\nhold = "H"\n',
    "side scuttle": opening(y=10, z=8.5),
}


@pytest.mark.parametrize("name", ORDINARY)
@pytest.mark.parametrize("hull", [False, True])
def test_ordinary_arrangements_are_no_slips(tmp_path, name, hull):
    assert slips(tmp_path, ORDINARY[name], hull) == []


def test_the_examples_have_no_slip(tmp_path):
    for ship in (example_ship(COASTER), example_ship(BULK_CARRIER), load_ship(capesize(tmp_path))):
        assert space_slips(ship) == twins(ship) == []


@pytest.mark.parametrize(
    ("floor", "area", "keys", "words"),
    [
        (3, 20, "", 'its centre, at x = 50, y = 0, z = 5, is inside holds["H"]'),
        (3, 20, "tcg = 19", "its centre is 9.00 m outside the side"),
        (3, 20, "tcg = 9", ""),
        # Bent round the hold, from the double bottom upward.
        (0, 20, "", ""),
        # As large as the hold, and so the hold itself.
        (3, 650, "", ""),
    ],
)
def test_a_tank_that_has_only_a_table(tmp_path, floor, area, keys, words):
    rows = [(floor + n, n * area, 50, floor + n / 2, 100) for n in range(5)]
    write_csv(tmp_path / "t.csv", ["level", "volume", "lcg", "vcg", "inertia"], rows)
    entry = f'[[tanks]]\nname = "T"\ncontents = "ballast"\ntable = "t.csv"\naft = 45\nfore = 55\n{keys}'
    ship = load_ship(ship_with(tmp_path, hold() + entry))
    assert [words in each for each in space_slips(ship)] == [True] * bool(words)
    assert twins(ship) == [Twins("T", "H", True)] * (area == 650)


def test_a_slip_stops_only_the_tables_that_rest_on_it(tmp_path):
    ship = Box().write(tmp_path, step=4, more=ONE_ROW + hold(more=hatch()) + tank("A") + tank(aft=48))
    assert run("check", ship, status=2).stderr.count("36.0 m3") == 1
    for name in ("tanks", "soundings"):
        assert "36.0 m3" in run("table", ship, name, status=2).stderr
    for name in ("kg-limits", "filled-holds"):
        run("table", ship, name)
    Box().write(tmp_path, step=4, more=ONE_ROW + hold(more=hatch(coaming=15.1)) + tank())
    for name in ("hold-volumes", "filled-holds", "coastal-moments"):
        assert "coaming_top" in run("table", ship, name, status=2).stderr
    run("table", ship, "tanks")


def test_an_opening_stops_the_angles_that_it_sets(tmp_path):
    assert (
        "outside"
        in run("table", ship_with(tmp_path, ONE_ROW + opening(y=40), True), "angles", status=2).stderr
    )
    run("table", tmp_path, "hydrostatics")
    tight = opening(y=40, more="weathertight = true").replace('"V"', '"Pipe"')
    run("table", ship_with(tmp_path, ONE_ROW + hold() + opening() + tight, True), "angles")
    assert 'openings["Pipe"]' in run("table", tmp_path, "flooding-limits", status=2).stderr


def test_a_slip_in_a_hold_stops_the_flooding_limits(tmp_path):
    ship = ship_with(tmp_path, ONE_ROW + hold(floor=8.1) + opening(), True)
    assert "tank top" in run("table", ship, "flooding-limits", status=2).stderr


# The tanks are in the order of the workbook's rows. "Spare" is the same space as "Oil", and "Deep" as the hold.
TANKS = {
    "Oil": tank("Oil", aft=45, contents="fuel"),
    "Spare": tank("Spare", aft=45),
    "Deep": tank("Deep", outer=8, bottom=1.8, top=10).replace("fore = 50", "fore = 60"),
    "A": tank("A", aft=20),
    "B": tank("B", aft=28),
}
STEEL = weights((4000, 50, 3, "aft = 5", "fore = 95"))


@pytest.fixture(scope="module")
def shared_spaces(tmp_path_factory):
    folder = tmp_path_factory.mktemp("spaces")
    ranges = FEW_ROWS.replace("[4, 5]", "[3, 4, 5, 6]").replace("[8200,", "[6150, 8200,")
    ship = Box().write(folder / "box", step=2, more=ranges + hold() + "".join(TANKS.values()))
    condition(ship, STEEL)
    run("build", ship, "-o", folder, "--only", "ship-office", "--condition", "trial")
    return ship, Spreadsheet(folder / "box/ship-office.xlsx")


@pytest.mark.parametrize(
    ("filled", "cargo", "words"),
    [
        (["Oil"], 100, ""),
        (["Spare", "Deep"], 0, ""),
        (["Oil", "Spare"], 0, "same space"),
        (["Deep"], 100, "same space"),
        (["B"], 0, "tank B"),
    ],
)
def test_neither_judge_passes_a_loading_that_rests_on_a_slip(shared_spaces, filled, cargo, words):
    ship, workbook = shared_spaces
    tanks = ", ".join(f'{{ tank = "{name}", mass = 50 }}' for name in filled)
    ore = f'cargo = [{{ hold = "H", mass = {cargo}, stowage_factor = 1, grain = false }}]\n'
    found = condition(ship, f"{STEEL}{ore}tanks = [{tanks}]", status=int(bool(words)))
    assert found["verdict"] == ("incomplete" if words else "pass") and words in str(found)
    entries = {"in_mass_1": cargo, "hold_1_filling": "Bulk cargo, not grain", "hold_1_stowage_factor": 1}
    for name in filled:
        entries[f"tank_{list(TANKS).index(name) + 1}_departure"] = 50
    sheet = workbook.with_entries(entries)
    assert sheet["out_loading_verdict"].startswith("PASS") == (not words), sheet["out_loading_reasons"]
    assert words in (sheet["out_loading_reasons"] or "")


def test_a_plan_puts_no_ballast_in_a_space_that_has_another_use(shared_spaces):
    assert list(ballast_groups(load_ship(shared_spaces[0]), holds=True)) == ["A", "B"]


def test_a_weight_in_a_hold_with_a_slip_gets_no_pass(tmp_path):
    ship = Box().write(tmp_path, step=4, more=ONE_ROW + hold(more=hatch(coaming=15.1)))
    stowed = weights((4000, 50, 3), (100, 50, 3, 'hold = "H"'))
    assert "value of hold H" in str(condition(ship, stowed, status=1)["unchecked"])
    assert condition(ship, STEEL)["verdict"] == "pass"


def test_an_opening_above_the_whole_profile_is_a_slip(tmp_path):
    run("new", tmp_path, "--example", "coaster")
    with (tmp_path / "ship.toml").open("a", encoding="utf-8") as file:
        file.write('[[openings]]\nname = "Hold vent"\nx = 42\ny = 5\nz = 19.6\n')
    (slip,) = space_slips(load_ship(tmp_path))
    assert 'openings["Hold vent"]: z = 19.6 m is above the whole profile' in slip
