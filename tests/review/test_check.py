import pytest
from support.box import ONE_ROW, Box
from support.files import COASTER, append, copied, edit, run, table


def scaled(path, row, column, factor):
    lines = [line.split(",") for line in path.read_text().splitlines()]
    for line in lines[1:] if row is None else [lines[row - 1]]:
        line[lines[0].index(column)] = f"{float(line[lines[0].index(column)]) * factor:.4f}"
    path.write_text("\n".join(map(",".join, lines)))


@pytest.fixture
def ship(tmp_path):
    return Box().write(tmp_path, step=4, tables='windage = "windage.csv"')


@pytest.mark.parametrize(
    ("file", "row", "column", "factor", "message"),
    [
        ("kn.csv", 14, "28", 1.02, 'kn.csv, row 14, column "28"'),
        ("kn.csv", 36, "40", 1.1, 'kn.csv, row 36, column "40"'),
        ("kn.csv", None, "4", 1.1, "but KM"),
        ("hydrostatics.csv", 20, "km", 1.02, 'row 20, column "km"'),
        ("hydrostatics.csv", 20, "displacement", 1.005, "but TPC gives"),
        ("hydrostatics.csv", 20, "lcb", -1, "wrong sign"),
        ("hydrostatics.csv", None, "tpc", 2.5, "times what TPC gives"),
        ("kn.csv", 14, "displacement", 1.3, "out of order"),
    ],
)
def test_a_slip_is_reported_by_check_and_by_build(ship, file, row, column, factor, message):
    append(ship / "ship.toml", ONE_ROW)
    assert run("check", ship).stderr == ""
    scaled(ship / file, row, column, factor)
    assert message in run("check", ship, "--strict", status=1).stderr
    assert message in run("build", ship, "-o", ship / "out", "--only", "kg-limits", "--format", "csv").stderr


def test_a_suspect_value_is_not_repaired(ship):
    scaled(ship / "hydrostatics.csv", 18, "km", 1.1)
    assert table(ship, "kg-limits", draft=5)[0]["km"] == pytest.approx(1.1 * Box().km(5), abs=0.001)


def test_everything_is_reported_in_one_pass(ship):
    scaled(ship / "kn.csv", 14, "28", 1.05)
    edit(ship / "kn.csv", "\n4100,", "\n4l00,")
    edit(ship / "deck.csv", "\n5,", "\nfive,")
    edit(ship / "ship.toml", "breadth =", "bredth =")
    report = run("check", ship, status=2).stderr
    assert all(part in report for part in ('row 14, column "28"', '"4l00" is not', '"five" is not', "bredth"))


def test_particulars_in_feet_are_noticed(ship):
    edit(ship / "ship.toml", "length_bp = 100.0", "length_bp = 328.1")
    append(ship / "ship.toml", ONE_ROW)
    assert "waterplane coefficient" in run("check", ship).stderr


def test_ranges_beyond_the_data_are_errors(ship):
    append(ship / "ship.toml", "[ranges]\ndisplacement = [5000, 25000]")
    assert "5525.0 t outside" in run("check", ship, status=2).stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_ship_toml_as_notepad_saves_it(ship, encoding):
    from manualgen import load_ship
    from manualgen.inputs.plausibility.consistency import input_warnings

    text = (ship / "ship.toml").read_text().replace("'Box'", "'远洋一号'").replace("\n", "\r\n")
    (ship / "ship.toml").write_bytes(text.encode(encoding))
    loaded = load_ship(ship)
    assert (loaded.name, bool(input_warnings(loaded))) == ("远洋一号", False)


def test_holds_in_feet_and_by_frame(tmp_path):
    more = """[frames]
spacing = [{ from = 0, to = 100, spacing = "3 ft" }]
[[holds]]
name = "H"
dimensions = [{ x = "Fr 10", breadth = "50 ft", tank_top = 0, deck = 8 }, { x = "#30+1", breadth = "50 ft", tank_top = 0, deck = 8 }]"""
    (row,) = table(Box().write(tmp_path, more=more), "hold-volumes", level=1)
    assert (row["volume"], row["lcg"]) == pytest.approx(
        ((60 * 0.3048 + 1) * 15.24, 60 * 0.3048 + 0.5), abs=0.005
    )


def test_new_never_overwrites_and_says_what_to_fill_in(tmp_path):
    run("new", tmp_path / "ship")
    report = run("check", tmp_path / "ship", status=2).stderr
    assert "length_bp" in report
    assert "Paste the table in" in report
    (tmp_path / "ship/ship.toml").write_text("mine")
    run("new", tmp_path / "ship", "--example", "coaster", status=2)
    assert (tmp_path / "ship/ship.toml").read_text() == "mine"


def test_an_example_in_one_workbook_gives_the_same_tables(tmp_path):
    run("new", tmp_path / "book", "--example", "coaster", "--xlsx")
    assert not list((tmp_path / "book").glob("*.csv"))
    asked = {"trim": 0, "draft": "3,5"}
    assert table(tmp_path / "book", "kg-limits", **asked) == table(
        copied(COASTER, tmp_path / "plain"), "kg-limits", **asked
    )
