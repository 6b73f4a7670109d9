"""Ship folders, templates and an output folder of release 1.0.0 still open, whole."""

import json

import pytest
from releases import survey
from releases.survey import CORPUS, SHIPS, TEMPLATES
from support.files import run
from support.pdf import needs_pango, pages

NUMBERS = json.loads((CORPUS / "numbers.json").read_text(encoding="utf-8"))
BUILT = CORPUS / "built/tables"
MANIFEST = json.loads((BUILT / "manifest.json").read_text(encoding="utf-8"))


def named(frozen):
    return f"{frozen['ship']}-{frozen['name']}"


def nearly(value):
    """The frozen numbers guard against a change in how a released folder is read, and do not show that
    they are right. So there is room for other rounding, but not for a lost unit, sign or setting."""
    return value if value is None or isinstance(value, str) else pytest.approx(value, rel=1e-3, abs=2e-3)


@pytest.mark.parametrize("ship", sorted(path.parent.name for path in SHIPS.glob("*/ship.toml")))
def test_check_finds_no_error(ship):
    assert "error:" not in run("check", SHIPS / ship, status=0).output


@pytest.mark.parametrize("frozen", NUMBERS["conditions"], ids=named)
def test_a_condition_is_read_as_it_was(frozen):
    result = survey.condition(frozen["ship"], frozen["name"])
    assert {field: result[field] for field in frozen["values"]} == nearly(frozen["values"])
    for name, values in frozen["criteria"].items():
        criterion = result["criteria"][name]
        assert [criterion["required"], criterion["attained"]] == nearly(values), name


@pytest.mark.parametrize("frozen", NUMBERS["tables"], ids=named)
def test_a_ship_is_read_as_she_was(frozen):
    table = survey.table(frozen["ship"], frozen["name"], **frozen["axes"])
    rows = [[row[column] for column in frozen["columns"]] for row in table.rows()]
    lost = [row for row in frozen["rows"] if [nearly(cell) for cell in row] not in rows]
    assert not lost, f"{frozen['columns']} were {lost}, and are now {rows}"


def test_verify_opens_the_output_folder():
    """It may fail the folder, for another version or a corrected result, but finds nothing tampered with."""
    report = survey.printed_json("verify", SHIPS / "tables", BUILT, "--templates", TEMPLATES, "--jobs", 1)
    assert report["built_with"] == "1.0.0"
    assert report["changed_inputs"] == []
    assert [file for file in report["files"] if file["state"] in ("edited", "missing")] == []


def test_a_new_build_has_the_same_fingerprint(tmp_path):
    assert survey.small_build(tmp_path)["fingerprint"] == MANIFEST["fingerprint"]


@needs_pango
def test_the_yards_templates_and_the_title_block_are_used(tmp_path):
    options = "--only", "kg-limits", "--format", "pdf", "--templates", TEMPLATES, "--jobs", 1
    run("build", SHIPS / "tables", "--output", tmp_path, *options)
    cover = pages(tmp_path / "tables/kg-limits.pdf")[0]
    assert "BUILT SQUARE AND TRUE" in cover  # the words are cover.html's, and the capitals yard.css's
    assert "Greatest Heights of the Centre of Gravity" in cover
    assert "Yard drawing H100-KG, C, 2026-05-04" in cover
