"""Writes the output folder and the JSON files of a corpus. It is run once, with the release itself."""

import json
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from releases import survey
from releases.survey import CORPUS, SHIPS, TEMPLATES
from support.files import run

import manualgen

DOCUMENTS = """
    allowable-moments critical-heel kg-limits hold-mass hold-volumes hydrostatics grain-manual sequences
    loading-manual loading-booklet ship-office untrimmed-ends
"""
# Every table, under a ship that has it.
TABLES = {
    "tables": """
        allowable-moments critical-heel kg-limits grain-kg-limits hold-mass hold-volumes filled-holds
        hydrostatics cross-curves angles windage bonjean tanks soundings deadweight-scale conditions
        strength-limits sequences
    """,
    "sections": "flooding",
    "offsets": "coastal-moments coastal-allowable-moments grain-min-gm",
}
NAMED_CELLS = "in_displacement in_trim in_kg in_grain_moment out_allowable_moment out_max_kg out_verdict"
FUNCTIONS = "load_ship make_table build Table.rows Table.to_csv"

OF_A_CONDITION = "displacement water_density lcg tcg kg kg_fluid gm draft_aft draft_fore trim"
# The criteria that show a setting of the ship's, in their required value or their attained one.
CRITERIA = """
    load_line damage_gm min_draft_fore min_draft_aft max_draft_fore propeller sight_line deck_load hatch_load
    tank_top_load cargo_density weather weather_heel grain_moment
"""
HYDROSTATICS = "trim draft displacement km lcb"
KN = "trim heel kn"
HOLD_MASS = "holds draft sea_max sea_min harbour_max"
FILLED = "hold ends volume lcg vcg heeling_moment"
TANKS = "tank volume mass lcg tcg vcg"
ANGLES = "flooding_angle deck_edge_angle"
STRENGTH = "case x hogging sagging shear_positive"
# A ship, a table, its axes and the columns that are kept.
SAMPLES = [
    *((path.name, "hydrostatics", {"draft": 4, "trim": 0}, HYDROSTATICS) for path in sorted(SHIPS.iterdir())),
    *(
        (path.name, "cross-curves", {"draft": 4, "trim": 0, "heel": 30}, KN)
        for path in sorted(SHIPS.iterdir())
    ),
    *((ship, "angles", {"draft": 4, "trim": 0}, ANGLES) for ship in ("sections", "tables", "offsets")),
    *((ship, "tanks", {}, TANKS) for ship in ("sections", "tables", "offsets")),
    *((ship, "filled-holds", {}, FILLED) for ship in ("sections", "tables", "offsets")),
    *((ship, "hold-mass", {"draft": 4}, HOLD_MASS) for ship in ("sections", "tables", "offsets", "standard")),
    *((ship, "strength-limits", {}, STRENGTH) for ship in ("tables", "offsets")),
    *((ship, "windage", {"draft": 4}, "area centre") for ship in ("sections", "tables")),
    *((ship, "kg-limits", {}, "draft max_kg gz_30 gz_max_angle") for ship in ("sections", "tables")),
    ("tables", "hydrostatics", {"draft": 4, "trim": [-1, 1]}, HYDROSTATICS),
    ("tables", "hold-volumes", {"level": 9}, "hold volume heeling_moment volume_untrimmed_ends"),
    ("offsets", "hydrostatics", {"draft": 4, "trim": 1}, HYDROSTATICS),
    ("offsets", "grain-min-gm", {}, "stowage_factor min_gm"),
    ("sections", "sequences", {}, "sequence step cargo hours draft_aft"),
]


def in_a_folder(function, *arguments):
    with TemporaryDirectory() as folder:
        return sorted(function(*arguments, Path(folder)))


def interface():
    return {
        "commands": {command: survey.flags(command) for command in ["", *survey.commands()]},
        "tables": {
            name: {"ship": ship, "columns": survey.columns(ship, name)}
            for ship, names in TABLES.items()
            for name in names.split()
        },
        "documents": {name: in_a_folder(survey.built, name) for name in DOCUMENTS.split()},
        "named_cells": NAMED_CELLS.split(),
        "standard_conditions": survey.standard_conditions(),
        "python_names": manualgen.__all__,
        "python_parameters": {name: survey.parameters(name) for name in FUNCTIONS.split()},
        "json_fields": {name: in_a_folder(fields) for name, fields in survey.JSON_FIELDS.items()},
    }


def condition_numbers(ship, name):
    result = survey.condition(ship, name)
    criteria = {
        criterion: [round(values["required"], 4), round(values["attained"], 4)]
        for criterion, values in result["criteria"].items()
        if criterion.split()[0] in CRITERIA.split()
    }
    values = {field: round(result[field], 3) for field in OF_A_CONDITION.split()}
    return {"ship": ship, "name": name, "values": values, "criteria": criteria}


def table_numbers(ship, name, axes, columns):
    rows = survey.table(ship, name, **axes).rows()
    # A planned sequence is the program's choice, and not the folder's.
    kept = [[row[column] for column in columns.split()] for row in rows if row.get("sequence") != "planned"]
    return {"ship": ship, "name": name, "axes": axes, "columns": columns.split(), "rows": kept}


def numbers():
    return {
        "conditions": [condition_numbers(*each) for each in survey.conditions()],
        "tables": [table_numbers(*sample) for sample in SAMPLES],
    }


def write(name, content):
    (CORPUS / name).write_bytes((json.dumps(content, indent=1, ensure_ascii=False) + "\n").encode())


if __name__ == "__main__":
    if manualgen.__version__ != CORPUS.name or (CORPUS / "interface.json").exists():
        sys.exit(f"The corpus is written once, by release {CORPUS.name}.")
    run(
        "build",
        SHIPS / "tables",
        "--output",
        CORPUS / "built",
        "--only",
        "kg-limits",
        "--templates",
        TEMPLATES,
    )
    write("numbers.json", numbers())
    write("interface.json", interface())
