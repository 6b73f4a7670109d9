"""The schemas accept what the program accepts, and tell an editor what each key means."""

import json
import re
import tomllib
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator
from support.files import BULK_CARRIER, COASTER, run

from manualgen import load_ship

KINDS = ("ship", "condition", "voyage", "sequence")
RELEASES = Path(__file__).parents[1] / "releases"


@pytest.fixture(scope="module")
def schemas():
    return {kind: json.loads(run("schema", kind).stdout) for kind in KINDS}


def errors(schema, text):
    """An editor passes dates on as text."""
    data = json.loads(json.dumps(tomllib.loads(text), default=str))
    return [each.message for each in Draft202012Validator(schema).iter_errors(data)]


def test_without_a_kind_it_is_the_ship(schemas):
    assert json.loads(run("schema").stdout) == schemas["ship"]


@pytest.mark.parametrize("kind", KINDS)
def test_every_key_has_a_meaning(schemas, kind):
    schema = schemas[kind]
    Draft202012Validator.check_schema(schema)
    keys = {
        f"{name}.{key}": described.get("description", "")
        for name, record in {kind: schema, **schema["$defs"]}.items()
        for key, described in record.get("properties", {}).items()
    }
    assert len(keys) > 20
    assert not [key for key, meaning in keys.items() if not meaning.partition(" Unit:")[0]]


def test_a_measure_names_its_unit(schemas):
    records = schemas["ship"]["$defs"]
    assert records["Lightship"]["properties"]["mass"]["description"].endswith("Unit: t.")
    assert "frame" in records["Hatch"]["properties"]["aft"]["description"]
    assert records["Weight"]["properties"]["fsm"]["description"].endswith("Unit: t m.")


def test_the_examples_and_the_stored_ships_are_valid(schemas):
    found = [path for folder in (COASTER, BULK_CARRIER, RELEASES) for path in folder.rglob("*.toml")]
    paths = [path for path in found if path.parent.name != "text"]
    assert len(paths) > 10
    for path in paths:
        kind = "ship" if path.name == "ship.toml" else path.parent.name.removesuffix("s")
        assert not errors(schemas[kind], path.read_text(encoding="utf-8-sig", errors="replace")), path


@pytest.mark.parametrize(
    ("old", "new", "is_valid"),
    [
        ("length_bp = ", 'length_bp = "262 ft"\n# ', True),
        ('sections = "hull.csv"', 'sections = [{ file = "hull.csv", confirmed = 196, pages = 3 }]', True),
        ("format = 1", "format = 1\nranges.kg = { from = 3, to = 5, step = 0.1 }\nranges.level = 2", True),
        ("length_bp = ", "lenght_bp = ", False),
        ('sections = "hull.csv"', 'sections = { file = "hull.csv", shet = "A" }', False),
        ('contents = "fuel"', 'contents = "cargo"', False),
        ("format = 1", "format = 1\nconventions.water_density = 1025", False),
    ],
)
def test_it_takes_each_way_of_typing_a_value_and_no_slip(schemas, old, new, is_valid):
    text = (COASTER / "ship.toml").read_text(encoding="utf-8")
    assert old in text
    assert (not errors(schemas["ship"], text.replace(old, new))) == is_valid


def test_new_writes_the_schemas_that_its_files_name(tmp_path, schemas):
    run("new", tmp_path, "--example", "bulk-carrier")
    kinds = set()
    for path in tmp_path.rglob("*.toml"):
        named = path.parent / re.match(r"#:schema (\S+)\n", path.read_text(encoding="utf-8"))[1]
        kinds.add(kind := named.name.partition(".")[0])
        assert json.loads(named.read_text(encoding="utf-8")) == schemas[kind]
    assert kinds == set(KINDS)
    assert load_ship(tmp_path).fingerprint == load_ship(BULK_CARRIER).fingerprint


def test_the_blank_ship_is_valid_with_every_comment_taken_up(tmp_path, schemas):
    run("new", tmp_path)
    text = re.sub(r"(?m)^# (?=\[\[?\w+\]\]?$|\w+ = |  \{|\]$)", "", (tmp_path / "ship.toml").read_text())
    data = tomllib.loads(text)
    assert data["hull"] and data["openings"] and data["holds"][0]["dimensions"]
    assert not errors(schemas["ship"], text.replace("keel_laid = 0", "keel_laid = 2026-03-02"))
