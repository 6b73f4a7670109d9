"""Every library that the package imports is declared, and is not merely brought along by another."""

import ast
import sys
import tomllib
from importlib import metadata

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from support.files import ROOT


def imported_modules():
    for path in (ROOT / "manualgen").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module


def test_every_imported_library_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared = {canonicalize_name(Requirement(line).name) for line in project["dependencies"]}
    libraries = {name.split(".")[0] for name in imported_modules()} - {*sys.stdlib_module_names, "manualgen"}
    distributions = metadata.packages_distributions()
    undeclared = [
        name
        for name in sorted(libraries)
        if not declared & set(map(canonicalize_name, distributions.get(name, [name])))
    ]
    assert undeclared == []
