"""What the user docs offer to other programs: commands, flags, files, fields, named cells and Python functions.

Additions are free, and belong here once they are documented. To take a name out is a break, for the changelog.
"""

import inspect
import json
import re

import openpyxl
import pytest
from releases.results import loaded, printed_json
from support.files import ROOT, copied, edit, parsed, run

import manualgen

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
TABLES, SECTIONS, OFFSETS, STANDARD = (
    ROOT / "tests/releases/1.0.0/ships" / name for name in ("tables", "sections", "offsets", "standard")
)
BULKER = ROOT / "tests/releases/1.1.0/ships/bulker"

AXES = "--displacement --draft --trim --kg --heel --level --moment"
FLAGS = {
    "": "--version -h --help",
    "build": "-o --output --only --format --strict --condition --lang --templates -j --jobs",
    "check": "--strict",
    "condition": "--flood --strict --json --lang",
    "diff": "--json",
    "explain": f"{AXES} --hold --holds --pdf --html --lang",
    "new": "--example --xlsx",
    "schema": "",
    "plan": "--write --pdf --html --xlsx --strict --json --lang",
    "sequence": "--write --pdf --html --xlsx --strict --json --lang",
    "standard": "--lang",
    "table": AXES,
    "view": "-o --output --watch --lang",
    "verify": """--table --pages --tolerance --settings --hold --with-factor --pdf --html --xlsx --templates -j --jobs
        --json --lang""",
}
# For each table: a ship that has it, and its columns in their order.
COLUMNS = {
    "allowable-moments": (TABLES, "trim displacement kg moment governed_by marks"),
    "critical-heel": (TABLES, "trim displacement kg angle governed_by marks"),
    "kg-limits": (
        TABLES,
        "trim displacement draft km max_kg min_gm governed_by gm area_30 area_40 area_30_40 gz_30 gz_max_angle weather damage_gm marks",
    ),
    "grain-kg-limits": (TABLES, "trim displacement moment max_kg governed_by marks"),
    "hold-mass": (TABLES, "holds draft sea_max sea_min harbour_max harbour_min"),
    "hold-volumes": (
        TABLES,
        "hold level ullage volume lcg vcg heeling_moment heeling_moment_untrimmed_ends volume_untrimmed_ends lcg_untrimmed_ends vcg_untrimmed_ends",
    ),
    "filled-holds": (TABLES, "hold ends volume lcg vcg heeling_moment factor vcg_with_voids"),
    "hydrostatics": (TABLES, "trim draft displacement km kb lcb lcf tpc mtc"),
    "cross-curves": (TABLES, "trim draft displacement heel kn"),
    "angles": (TABLES, "trim draft displacement flooding_angle deck_edge_angle"),
    "windage": (TABLES, "trim draft area centre underwater_centre lwl"),
    "bonjean": (TABLES, "x draft area"),
    "tanks": (TABLES, "number tank contents density volume mass lcg tcg vcg fsm small"),
    "soundings": (TABLES, "tank sounding volume percent lcg tcg vcg fsm"),
    "deadweight-scale": (TABLES, "draft tpc density deadweight"),
    "conditions": (
        TABLES,
        "number condition displacement deadweight cargo ballast draft_aft draft_fore trim gm_solid gm kg_fluid max_kg grain_moment allowable_moment verdict",
    ),
    "strength-limits": (TABLES, "case x hogging sagging shear_positive shear_negative"),
    "sequences": (
        TABLES,
        "sequence step hold cargo draft_aft draft_fore shear_percent bending_percent ballast_moves ballast hours trim gm hold_percent verdict",
    ),
    "flooding": (
        SECTIONS,
        "condition hold draft_aft draft_fore heel gm range gz residual_area opening_height shear_percent bending_percent verdict",
    ),
    "coastal-moments": (OFFSETS, "hold length breadth heeling_moment"),
    "coastal-allowable-moments": (OFFSETS, "displacement initial_gm moment"),
    "grain-min-gm": (OFFSETS, "displacement stowage_factor min_gm"),
    "flooding-limits": (BULKER, "trim displacement draft max_kg"),
}
# The CSV files of each document.
CSV_FILES = {
    "allowable-moments": "allowable-moments",
    "critical-heel": "critical-heel",
    "kg-limits": "grain-kg-limits kg-limits",
    "hold-mass": "hold-mass",
    "hold-volumes": "filled-holds hold-volumes",
    "hydrostatics": "angles bonjean cross-curves hydrostatics windage",
    "grain-manual": "angles conditions cross-curves hydrostatics tanks",
    "sequences": "sequences",
    "loading-manual": "conditions deadweight-scale sequences soundings strength-limits tanks",
    "loading-booklet": "",
    "ship-office": "",
    "untrimmed-ends": "hold-volumes",
}
NAMED_CELLS = """
    in_displacement in_trim in_kg in_grain_moment out_allowable_moment out_max_kg out_verdict in_mass_1 in_mass_2 in_factor_1 in_ullage_1
    out_draft_aft out_draft_fore out_gm out_shear_percent out_bending_percent out_loading_verdict out_loading_reasons
"""
CRITERIA = """
    gm area_30 area_40 area_30_40 gz_30 gz_max_angle damage_gm weather weather_heel list grain_gm grain_heel
    grain_moment residual_area load_line shear bending hold_mass_max hold_mass_min cargo_density deck_load hatch_load
    tank_top_load min_draft_aft min_draft_fore max_draft_fore propeller sight_line
"""
# By the path of an object in the JSON, its fields. The items of a list have the path of that list.
CONDITION = {
    "": """name title kind verdict passed displacement water_density lcg tcg kg kg_fluid km gm max_kg list draft
        draft_aft draft_fore trim flooding_angle gz not_covered unchecked warnings""",
    "items": "name group mass lcg tcg vcg fsm grain_moment",
    "strength": "x shear shear_percent bending bending_percent",
    "criteria.gm": "clause required attained unit at_most passed",
}
DIFFERENCE = "column submitted regenerated unsafe trim displacement"


def missing(names, offered):
    return [name for name in names.split() if name not in offered]


def assert_fields(found, expected):
    for path, names in expected.items():
        value = found
        for key in filter(None, path.split(".")):
            value = value[key]
        assert missing(names, value[0] if isinstance(value, list) else value) == [], path


@pytest.mark.parametrize("command", FLAGS)
def test_flags(command):
    assert (
        missing(FLAGS[command], re.findall(r"(?<!\S)--?[\w-]+", run(*command.split(), "--help").stdout)) == []
    )


@pytest.mark.parametrize("name", COLUMNS)
def test_columns_and_their_order(name):
    ship, columns = COLUMNS[name]
    offered = manualgen.make_table(loaded(ship), name).to_csv().splitlines()[0].split(",")
    assert [column for column in offered if column in columns.split()] == columns.split()


@pytest.mark.parametrize("document", CSV_FILES)
def test_files_of_a_document(document, tmp_path):
    paths = manualgen.build(loaded(TABLES), tmp_path, only=[document], formats=["csv", "xlsx"])
    expected = {
        f"{document}.xlsx",
        "manifest.json",
        *(f"csv/{name}.csv" for name in CSV_FILES[document].split()),
    }
    assert expected <= {path.relative_to(tmp_path / "tables").as_posix() for path in paths}
    if document == "ship-office":
        assert (
            missing(NAMED_CELLS, openpyxl.load_workbook(tmp_path / "tables/ship-office.xlsx").defined_names)
            == []
        )


def test_names_of_the_standard_conditions():
    stages = {
        "departure midway arrival": """ballast heavy-ballast homogeneous homogeneous-heavy alternate-heavy
            alternate-light multi-port-odd multi-port-even deck-cargo""",
        "departure arrival": "short-voyage grain-1.75",
    }
    names = {
        f"{name}-{stage}" for key, names in stages.items() for name in names.split() for stage in key.split()
    }
    assert {"lightship", *names} <= set(manualgen.make_table(loaded(STANDARD), "conditions")["condition"])


def test_json_of_a_condition():
    grain = printed_json("condition", TABLES, "grain")
    assert_fields(grain, CONDITION | {"grain": "moment allowable_moment heel residual_area"})
    flooded = printed_json("condition", SECTIONS, "ore", "--flood", "No.1")
    assert_fields(flooded, {"": "flooded permeability passed gm gz strength", "openings": "name above_water"})
    results = grain, printed_json("condition", SECTIONS, "ore")
    assert missing(CRITERIA, {name.split()[0] for each in results for name in each["criteria"]}) == []


def test_json_of_a_plan_and_a_sequence():
    plan = "verdict cargo limited_by holds conditions stages reserves conflicts most_cargo"
    assert_fields(printed_json("plan", BULKER, "coal"), {"": plan})
    assert_fields(
        printed_json("sequence", BULKER, "two-loaders"), {"": "verdict kind", "steps": "draft_aft draft_fore"}
    )


def test_json_of_a_manifest_and_of_verify(tmp_path):
    run("build", TABLES, "--output", tmp_path, "--only", "kg-limits", "--format", "csv")
    assert_fields(
        json.loads((tmp_path / "tables/manifest.json").read_text(encoding="utf-8")),
        {
            "": "format version ship fingerprint libraries rules inputs outputs",
            "options": "documents formats language templates",
        },
    )
    table = tmp_path / "tables/csv/kg-limits.csv"
    edit(table, f",{parsed(table.read_text(encoding='utf-8'))[0]['max_kg']:.3f},", ",9.999,")
    assert_fields(
        printed_json("verify", TABLES, tmp_path),
        {
            "": "passed version built_with changed_inputs unlisted",
            "files": "name state places",
            "differences": f"file {DIFFERENCE}",
        },
    )
    submitted = TABLES.parents[1] / "submitted/allowable-moments.csv"
    assert_fields(
        printed_json("verify", TABLES, "--table", "allowable-moments", submitted),
        {
            "": "passed table checked unchecked tolerances",
            "differences": f"{DIFFERENCE} kg",
            "unchecked_cells": "column submitted reason",
        },
    )


def test_json_of_diff(tmp_path):
    revised = copied(TABLES, tmp_path / "revised")
    edit(revised / "min_gm.csv", "4,0.8", "4,2.5")
    assert_fields(
        printed_json("diff", TABLES, revised),
        {"": "inputs not_compared tables_gained tables_lost", "changes": "table column old new change trim"},
    )


@pytest.mark.parametrize(
    ("function", "needed", "by_position", "keywords"),
    [
        ("load_ship", 1, "folder", ""),
        ("make_table", 2, "ship name", AXES.replace("--", "")),
        ("assess", 2, "ship condition", "flood strict lang"),
        ("build", 1, "ship output", "only formats lang templates condition"),
    ],
)
def test_python_functions_take_the_documented_calls(function, needed, by_position, keywords):
    signature, names = inspect.signature(getattr(manualgen, function)), by_position.split()
    assert list(signature.bind(*names, **dict.fromkeys(keywords.split())).arguments)[: len(names)] == names
    assert list(signature.bind(*names[:needed]).arguments) == names[:needed]


def test_python_ships_tables_and_errors(tmp_path):
    ship = manualgen.load_ship(str(STANDARD))
    table = manualgen.make_table(ship, "hydrostatics", draft=[4, 5])
    assert isinstance(ship, manualgen.Ship) and isinstance(table, manualgen.Table)
    assert (ship.name, table.name) == ("Standard", "hydrostatics")
    assert table["displacement"].tolist() == [row["displacement"] for row in table.rows()] == [6560, 8200]
    assert run("table", STANDARD, "hydrostatics", "--draft", "4,5").stdout == table.to_csv()
    result = manualgen.assess(loaded(TABLES), "grain")
    assert isinstance(result, manualgen.ConditionResult) and result.gm == result.to_dict()["gm"]
    assert issubclass(manualgen.InputError, ValueError)
    with pytest.raises(manualgen.InputError):
        manualgen.load_ship(tmp_path)
