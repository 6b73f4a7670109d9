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


# The results that have been corrected since, as docs/upgrading.md lists them. For each: 1 if its size may only
# have grown, and -1 if it may only have shrunk.
CORRECTED = {
    # Deck cargo adds to the windage.
    "sections-ore": {"weather_heel attained": 1, "weather required": 1, "weather attained": -1},
    # An untrimmed hold has the VCG of the whole space.
    "tables-filled-holds": {"vcg": 1},
    "tables-grain": {
        "kg": 1,
        "kg_fluid": 1,
        "gm": -1,
        "damage_gm attained": -1,
        "weather_heel attained": 1,
        "weather required": -1,
        "weather attained": -1,
        "grain_moment required": -1,
    },
    # Her tables have a row for each metre, and the criteria allow for that.
    "tables-slack": {"damage_gm attained": -1, "grain_moment required": -1},
    # She must survive a flooded hold, and at her summer draft she does so at no KG.
    "sections-kg-limits": {"max_kg": -1},
    # The bending stress falls toward the ends.
    "offsets-strength-limits": {"hogging": -1, "sagging": -1},
}
# The results that rest on a `cover_void` that the folder leaves out. They are no longer given.
WITHHELD = {
    "sections-grain": "grain_moment",
    "offsets-grain": "grain_moment",
    "sections-filled-holds": "heeling_moment",
    "offsets-filled-holds": "heeling_moment",
}
WITH_COVER_VOID = ("No.2",)


def agrees(found, frozen, direction=None):
    if found == nearly(frozen):
        return True
    return direction is not None and direction * (abs(found or 0) - abs(frozen)) >= 0


@pytest.mark.parametrize("frozen", NUMBERS["conditions"], ids=named)
def test_a_condition_is_read_as_it_was(frozen):
    result = survey.condition(frozen["ship"], frozen["name"])
    corrected = CORRECTED.get(named(frozen), {})
    for field, value in frozen["values"].items():
        assert agrees(result[field], value, corrected.get(field)), field
    for name, values in frozen["criteria"].items():
        if name == WITHHELD.get(named(frozen)):
            assert any("cover_void" in each["reason"] for each in result["unchecked"])
            assert agrees(result["grain"]["allowable_moment"], values[0], corrected.get(f"{name} required"))
            continue
        for side, value in zip(("required", "attained"), values):
            assert agrees(result["criteria"][name][side], value, corrected.get(f"{name} {side}")), name


@pytest.mark.parametrize("frozen", NUMBERS["tables"], ids=named)
def test_a_ship_is_read_as_she_was(frozen):
    rows = survey.table(frozen["ship"], frozen["name"], **frozen["axes"]).rows()
    corrected = CORRECTED.get(named(frozen), {})

    def is_found(old):
        withheld = None if old[0] in WITH_COVER_VOID else WITHHELD.get(named(frozen))
        cells = [(name, None if name == withheld else cell) for name, cell in zip(frozen["columns"], old)]
        return any(all(agrees(row[name], cell, corrected.get(name)) for name, cell in cells) for row in rows)

    assert [old for old in frozen["rows"] if not is_found(old)] == []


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
