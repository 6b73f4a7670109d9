"""Text in encodings other than UTF-8. The ship is a box of 60 by 12 m, with a table for fresh water."""

import pytest
from support.barge import barge
from support.files import condition, run, table, verify, weights

from manualgen import load_ship
from manualgen.base.errors import InputError
from manualgen.inputs.conditions import condition_text
from manualgen.inputs.voyages import read_voyage

# At a draft of 3 m in sea water. With the density in the title lost, it would be 2,160 t.
DISPLACEMENT = 60 * 12 * 3 * 1.025
NAMES = {"gbk": "远洋一号", "cp1251": "Волго-Балт", "cp1252": "Île de Bréhat"}
SHIP = """format = 1
[ship]
name = "{name}"
keel_laid = 2020-01-01
length_bp = 60
breadth = 12
depth = 6
summer_draft = 4
lightship = {{ mass = 800, lcg = 30, vcg = 3 }}
[tables]
hydrostatics = {{ file = "h.csv"{settings} }}
"""
ROWS = "draft,displacement,km\n2,1440,7\n3,2160,5.5\n4,2880,5\n"


def stored(folder, encoding, name=None):
    """A folder that is all in one encoding, and does not say so."""
    name = name or NAMES[encoding]
    (folder / "conditions").mkdir()
    (folder / "ship.toml").write_bytes(SHIP.format(name=name, settings="").encode(encoding))
    (folder / "h.csv").write_bytes(f"{name}\ndensity 1.000\n{ROWS}".replace("\n", "\r\n").encode(encoding))
    (folder / "conditions/c.toml").write_bytes(f'title = "{name}"\n'.encode(encoding))
    return folder


def with_line(path, encoding):
    path.write_bytes(f'encoding = "{encoding}"\n'.encode() + path.read_bytes())


def one_table(folder, content, settings="", first_line=""):
    (folder / "ship.toml").write_text(first_line + SHIP.format(name="Box", settings=settings))
    (folder / "h.csv").write_bytes(content)
    return folder


def displacement(ship):
    return table(ship, "hydrostatics", draft=3)[0]["displacement"]


def refusal(ship):
    return run("table", ship, "hydrostatics", status=2).stderr


# Release 1.1.0 gave these fingerprints to the folders without the line.
@pytest.mark.parametrize(
    ("encoding", "fingerprint"),
    [("gbk", "8B73-B4F1-FD40"), ("cp1251", "8B21-7ACE-B89D"), ("cp1252", "9909-1486-623E")],
)
def test_one_line_brings_a_stored_folder_back_as_it_was(tmp_path, encoding, fingerprint):
    message = refusal(stored(tmp_path, encoding))
    assert "ship.toml, line 3" in message and "Save it as UTF-8" in message and "encoding =" in message
    with_line(tmp_path / "ship.toml", encoding)
    ship = load_ship(tmp_path)
    assert (ship.name, ship.inputs.conditions["c"].value.title) == (NAMES[encoding],) * 2
    assert (ship.fingerprint, displacement(tmp_path)) == (fingerprint, DISPLACEMENT)


@pytest.mark.parametrize(
    ("encoding", "name"),
    [("cp936", "远洋"), ("shift_jis", "日本丸"), ("latin-1", "Île"), ("cp437", "Malmö"), ("cp866", "Волга")],
)
def test_pythons_names_serve(tmp_path, encoding, name):
    with_line(stored(tmp_path, encoding, name) / "ship.toml", encoding)
    assert (load_ship(tmp_path).name, displacement(tmp_path)) == (name, DISPLACEMENT)


def test_a_name_has_pythons_meaning_and_not_a_browsers(tmp_path):
    with_line(stored(tmp_path, "cp1252") / "ship.toml", "ascii")
    assert "line 4: this is not ascii text" in refusal(tmp_path)


def test_an_unknown_name_is_refused(tmp_path):
    with_line(stored(tmp_path, "gbk") / "ship.toml", "ansi-chinese")
    assert 'line 1, encoding: "ansi-chinese" is not a known encoding' in refusal(tmp_path)


GREEK = f"Box\r\nρ = 1.000\r\n{ROWS}"


def test_a_table_is_not_guessed_and_each_cure_works(tmp_path):
    content = GREEK.encode("cp932")
    message = refusal(one_table(tmp_path, content))
    assert "h.csv, line 2: this is not utf-8 text. Save it as UTF-8; or write encoding" in message
    assert displacement(one_table(tmp_path, GREEK.encode())) == DISPLACEMENT
    assert displacement(one_table(tmp_path, content, ', encoding = "cp932"')) == DISPLACEMENT
    assert displacement(one_table(tmp_path, content, first_line='encoding = "cp932"\n')) == DISPLACEMENT


@pytest.mark.parametrize(
    ("content", "settings"),
    [
        (GREEK.encode("utf-8-sig"), ""),
        (GREEK.encode("utf-16"), ""),
        (f"\ufeff{GREEK}".encode("utf-16-be"), ', encoding = "gbk"'),
        (GREEK.encode("utf-16-le"), ', encoding = "utf-16-le"'),
        (GREEK.encode(), ', encoding = "utf-8"'),
        (GREEK.encode("cp1253"), ', encoding = "cp1253"'),
    ],
    ids=range(6),
)
def test_a_files_own_mark_or_setting_overrides_the_folders(tmp_path, content, settings):
    assert displacement(one_table(tmp_path, content, settings, 'encoding = "cp1251"\n')) == DISPLACEMENT


@pytest.mark.parametrize("encoding", NAMES)
def test_unmarked_utf8_is_not_misread_as_the_folders_encoding(tmp_path, encoding):
    assert (
        displacement(one_table(tmp_path, GREEK.encode(), first_line=f'encoding = "{encoding}"\n'))
        == DISPLACEMENT
    )


@pytest.mark.parametrize("encoding", NAMES)
def test_one_line_serves_a_folder_whose_ship_toml_is_utf8(tmp_path, encoding):
    path = stored(tmp_path, encoding) / "ship.toml"
    with_line(path, encoding)
    before = load_ship(tmp_path).fingerprint
    path.write_text(path.read_text(encoding), "utf-8")
    ship = load_ship(tmp_path)
    assert (ship.name, ship.fingerprint, displacement(tmp_path)) == (NAMES[encoding], before, DISPLACEMENT)


def test_a_tables_setting_on_a_line_of_its_own_is_not_that_of_ship_toml(tmp_path):
    text = SHIP.format(name="Île", settings="").split("[tables]")[0]
    one_table(tmp_path, GREEK.encode("cp1253"))
    (tmp_path / "ship.toml").write_text(
        f'{text}[tables.hydrostatics]\nfile = "h.csv"\nencoding = "cp1253"', "utf-8"
    )
    assert (load_ship(tmp_path).name, displacement(tmp_path)) == ("Île", DISPLACEMENT)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (ROWS.encode("utf-16-le"), "line 1: this is not utf-8 text, as it holds a zero byte"),
        (GREEK.encode("utf-16")[:-1], "line 6: its byte order mark says utf-16le"),
        (b"\xef\xbb\xbf" + GREEK.encode("cp1253"), "line 2: its byte order mark says utf-8"),
    ],
    ids=range(3),
)
def test_a_mark_that_is_missing_or_wrong(tmp_path, content, message):
    assert f"h.csv, {message}" in refusal(one_table(tmp_path, content))


def test_the_folders_setting_serves_voyages_and_tables_checked_alone(tmp_path):
    with_line(stored(tmp_path, "gbk") / "ship.toml", "gbk")
    (tmp_path / "voyages").mkdir()
    (tmp_path / "voyages/v.toml").write_text('"满载" = 1', "gbk")
    with pytest.raises(InputError, match="满载: unknown key"):
        read_voyage(load_ship(tmp_path), "v")
    path = tmp_path / "ship.toml"
    path.write_bytes(path.read_bytes().replace(b"depth", b"dept"))
    errors = run("check", tmp_path, status=2).stderr
    assert "ship.dept" in errors and "h.csv: a title says that it is for water of 1.000" in errors


def test_a_condition_that_is_written_for_a_folder_is_read_there(tmp_path):
    with_line(barge(tmp_path) / "ship.toml", "gbk")
    (tmp_path / "conditions").mkdir(exist_ok=True)
    path = tmp_path / "conditions/c.toml"
    path.write_text('title = "满载"\nkind = "harbour"\n' + weights((2000, 50, 3)), "gbk")
    ship = load_ship(tmp_path)
    path.write_text(condition_text(ship.inputs.conditions["c"].value, ship.context), "utf-8")
    assert condition(tmp_path, name="c")["title"] == "满载"


def test_a_submitted_table_is_no_part_of_the_folder(tmp_path):
    ship = one_table(tmp_path, GREEK.encode("cp1253"), first_line='encoding = "cp1253"\n')
    theirs = tmp_path / "theirs.csv"
    text = "静水力表\n吃水(m),排水量(t),KM\n2,1476,7\n3,2214,5.5\n4,2952,5\n"
    theirs.write_text(text, "gbk")
    message = run("verify", ship, "--table", "hydrostatics", theirs, status=2).stderr
    assert "theirs.csv, line 1" in message and """--settings "encoding = 'NAME'\"""" in message
    assert verify(ship, "--table", "hydrostatics", theirs, "--settings", "encoding = 'gbk'", status=0)[
        "passed"
    ]
    theirs.write_text(text, "utf-8")
    assert verify(ship, "--table", "hydrostatics", theirs, status=0)["passed"]


def test_an_svg_logo_keeps_its_hash_under_the_folders_setting(tmp_path):
    one_table(tmp_path, ROWS.encode(), settings=' }\n[document]\nlogo = { file = "logo.svg"')
    (tmp_path / "logo.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg"><text>船厂</text></svg>\n', "utf-8"
    )
    before = load_ship(tmp_path).fingerprint
    with_line(tmp_path / "ship.toml", "gbk")
    assert load_ship(tmp_path).fingerprint == before


def test_a_files_own_setting_holds_though_its_bytes_could_be_utf8(tmp_path):
    with_line(stored(tmp_path, "gbk") / "ship.toml", "gbk")
    (tmp_path / "conditions/c.toml").write_text('encoding = "gbk"\ntitle = "水"\n', "gbk")
    assert load_ship(tmp_path).inputs.conditions["c"].value.title == "水"
