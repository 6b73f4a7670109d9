"""What the program offers, and what it reads from the ships of 1.0.0, seen through its public interface alone.

`freeze.py` ran this with release 1.0.0 to write the JSON files, and the tests run it with today's program.
"""

import inspect
import json
import re
import warnings
from functools import cache
from pathlib import Path

import openpyxl
from support.files import copied, edit, run

import manualgen

CORPUS = Path(__file__).parent / "1.0.0"
SHIPS, TEMPLATES = CORPUS / "ships", CORPUS / "templates"


class DoneOrFailed:
    """Equal to exit status 0 and to 1, since a later release may add a criterion. Bad input is 2."""

    def __eq__(self, status):
        return status in (0, 1)


def printed_json(*arguments):
    return json.loads(run(*arguments, "--json", status=DoneOrFailed()).stdout)


@cache
def loaded(ship):
    return manualgen.load_ship(SHIPS / ship)


def quietly(function, *arguments, **keywords):
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        return function(*arguments, **keywords)


def table(ship, name, **axes):
    return quietly(manualgen.make_table, loaded(ship), name, **axes)


@cache
def condition(ship, name):
    return printed_json("condition", SHIPS / ship, name)


def conditions():
    """Each written condition, as its ship and its name."""
    return sorted((path.parents[1].name, path.stem) for path in SHIPS.glob("*/conditions/*.toml"))


def columns(ship, name):
    return table(ship, name).to_csv().splitlines()[0].split(",")


def standard_conditions():
    return [row["condition"] for row in table("standard", "conditions").rows()]


def commands():
    listing = run("--help").stdout.partition("Commands:")[2]
    return re.findall(r"^  (\S+)", listing, re.MULTILINE)


def flags(command):
    """Of the program itself, if the command is empty."""
    lines = re.findall(r"^  (-.*?)(?:  |$)", run(*command.split(), "--help").stdout, re.MULTILINE)
    return [flag for line in lines for flag in re.findall(r"(?<!\S)--?[a-z][\w-]*", line)]


def built(document, folder):
    """The files of one document. Its PDF is left out, since a manual's takes too long."""
    paths = quietly(manualgen.build, loaded("tables"), folder, only=[document], formats=["csv", "xlsx"])
    return sorted(path.relative_to(folder / "tables").as_posix() for path in paths)


def named_cells(workbook):
    return list(openpyxl.load_workbook(workbook).defined_names)


def parameters(name):
    """Of a function, or of a method such as "Table.rows"."""
    function = manualgen
    for part in name.split("."):
        function = getattr(function, part)
    return {
        each.name: {
            "kind": each.kind.name,
            "required": each.default is each.empty
            and each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD),
        }
        for each in inspect.signature(function).parameters.values()
    }


def fields(value, path=""):
    """The path of every field in a JSON value, such as "items[].mass"."""
    found = {path} if path else set()
    if isinstance(value, dict):
        for key, each in value.items():
            found |= fields(each, f"{path}.{key}" if path else key)
    elif isinstance(value, list):
        for each in value:
            found |= fields(each, f"{path}[]")
    return found


def small_build(folder):
    """Makes a new output folder, and returns its manifest."""
    options = "--only", "kg-limits", "--format", "csv", "--templates", TEMPLATES, "--jobs", 1
    run("build", SHIPS / "tables", "--output", folder, *options)
    return json.loads((folder / "tables/manifest.json").read_text(encoding="utf-8"))


def _condition_fields(folder):
    return set().union(*(fields(condition(ship, name)) for ship, name in conditions()))


def _flooded_fields(folder):
    return fields(printed_json("condition", SHIPS / "sections", "ore", "--flood", "No.1"))


def _manifest_fields(folder):
    # Which libraries are used is no promise.
    return fields(small_build(folder) | {"libraries": {}})


def _verify_folder_fields(folder):
    small_build(folder)
    edit(folder / "tables/csv/kg-limits.csv", ",7.333,", ",7.999,")
    (folder / "tables/notes.txt").write_text("Not in the manifest.", encoding="utf-8")
    return fields(printed_json("verify", SHIPS / "tables", folder, "--templates", TEMPLATES, "--jobs", 1))


def _verify_table_fields(folder):
    files = (CORPUS / "submitted").glob("*.csv")
    reports = (printed_json("verify", SHIPS / "tables", "--table", file.stem, file) for file in files)
    return set().union(*map(fields, reports))


def _diff_fields(folder):
    revised = copied(SHIPS / "tables", folder / "revised")
    edit(revised / "min_gm.csv", "4,0.8", "4,2.5")
    edit(revised / "hold_aft.csv", "6272", "6400")
    file = revised / "ship.toml"
    text = file.read_bytes().replace(b"assumed_kg = 5.0", b"assumed_kg = 4.9")
    file.write_bytes(text.replace(b"full_mass = 4700", b"full_mass = 4900"))
    return fields(printed_json("diff", SHIPS / "tables", revised))


# Each takes an empty folder to work in.
JSON_FIELDS = {
    "condition": _condition_fields,
    "condition --flood": _flooded_fields,
    "manifest.json": _manifest_fields,
    "verify": _verify_folder_fields,
    "verify --table": _verify_table_fields,
    "diff": _diff_fields,
}
