import ast
import graphlib
import re
import subprocess
import sys

from support.files import ROOT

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


def test_help_loads_no_large_library():
    program = "import sys, manualgen.cli; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=True
    ).stdout
    assert not {"numpy", "pydantic", "openpyxl", "weasyprint"} & set(loaded.split())
