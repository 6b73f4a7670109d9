import ast
import graphlib
import re
import subprocess
import sys
from collections import defaultdict
from dataclasses import fields

import pytest
from support.files import ROOT

from manualgen.content.table import Table

MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "manualgen").rglob("*.py")
}


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.module in MODULES:
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in MODULES else node.module for name in names)


def test_imports_run_the_way_that_the_architecture_page_says():
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    layers = re.findall(r"`(\w+)/?`", " ".join(re.findall(r"^\| (`[^|]+)\|", page, re.MULTILINE)))
    graph = {
        name: set(imported(path))
        for name, path in MODULES.items()
        if name not in ("manualgen", "manualgen.__main__")
    }
    for name, others in graph.items():
        for other in others:
            assert layers.index(other.split(".")[1]) <= layers.index(name.split(".")[1]), (
                f"{name} imports {other}"
            )
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(graph)


def cycle_among_subfolders(imports):
    """Subfolders of one package that import each other, directly or through others; empty if there are none.

    A module that lies beside the subfolders counts as a subfolder of its own, so no cycle can hide behind it.
    """
    graph = defaultdict(set)
    for name, others in imports.items():
        for other in others:
            ours, theirs = name.split(".")[1:3], other.split(".")[1:3]
            if ours != theirs and ours[:1] == theirs[:1]:
                graph["/".join(ours)].add("/".join(theirs))
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        return set(error.args[1])
    return set()


def test_the_subfolders_of_each_package_import_one_way():
    assert not cycle_among_subfolders({name: set(imported(path)) for name, path in MODULES.items()})


@pytest.mark.parametrize(
    ("imports", "cycle"),
    [
        ({"m.p.a.x": ["m.p.b.y", "m.p.a.z"], "m.p.a.z": ["m.p.b.y"]}, set()),
        ({"m.p.a.x": ["m.p.b.y"], "m.p.b.z": ["m.p.a.w"]}, {"p/a", "p/b"}),
        ({"m.p.a.x": ["m.p.beside"], "m.p.beside": ["m.p.a.w"]}, {"p/a", "p/beside"}),
    ],
)
def test_a_cycle_of_subfolders_is_found_where_the_modules_have_none(imports, cycle):
    assert cycle_among_subfolders(imports) == cycle


def table_building(source):
    """The lines that make a table, a column or a mark, or replace a field of a table.

    To choose rows and columns with a table's own methods, such as `part` and `only`, is not to build one.
    """
    builders = {"Table", "Column", "Mark", "records", "numbers", "words", "axis", "repeated"}
    tree = ast.parse(source)
    aliases = {node.asname: node.name for node in ast.walk(tree) if isinstance(node, ast.alias)}
    for node in ast.walk(tree):
        if isinstance(node, ast.Call):
            called = ast.unparse(node.func).rpartition(".")[2]
            called = aliases.get(called, called)
            replaced = {keyword.arg for keyword in node.keywords} if called == "replace" else set()
            if called in builders or replaced & {field.name for field in fields(Table)}:
                yield node.lineno


def test_documents_build_no_table():
    sources = {name: path for name, path in MODULES.items() if name.startswith("manualgen.documents.")}
    assert sources
    built = [
        f"{name}, line {line}"
        for name, path in sources.items()
        for line in table_building(path.read_text(encoding="utf-8"))
    ]
    assert not built, "Build these in tables/"


@pytest.mark.parametrize(
    ("source", "builds"),
    [
        ("Table('gz', columns)", True),
        ("glossary.records('holds', 'hold', rows)", True),
        ("from manualgen.tables.glossary import records as rows; rows('holds', 'hold', [])", True),
        ("replace(table, bold_rows=first)", True),
        ("replace(chart, height_mm=52)", False),
        ("table.part('trim', 0).only('draft')", False),
    ],
)
def test_each_way_to_build_a_table_is_seen(source, builds):
    assert bool(list(table_building(source))) == builds


def test_help_loads_no_large_library():
    program = "import sys, manualgen.cli; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=True
    ).stdout
    assert not {"numpy", "pydantic", "openpyxl", "weasyprint"} & set(loaded.split())
