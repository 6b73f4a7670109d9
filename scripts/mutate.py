"""Measures what share of single changes to a number, a sign or a comparison the tests catch.

    python scripts/mutate.py rules
    python scripts/mutate.py arithmetic
    python scripts/mutate.py manualgen/rules/weather.py --lines 120-140

It needs Linux or macOS, and changes no file. The tools on offer do not fit here: mutmut leaves a module's
constants alone, which is where the rules keep their tables, and cosmic-ray starts Python anew for each change.
"""

import argparse
import ast
import importlib.machinery
import os
import signal
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
GROUPS = {
    "rules": sorted(f"manualgen/rules/{path.name}" for path in ROOT.glob("manualgen/rules/[!_]*.py")),
    "arithmetic": [
        "manualgen/loading/floating.py",
        "manualgen/loading/flooded.py",
        "manualgen/loading/strength.py",
        "manualgen/loading/weight_curve.py",
        "manualgen/spaces/strips.py",
        "manualgen/spaces/voids.py",
        "manualgen/spaces/tank_capacity.py",
    ],
}
# Strips are tested through the voids that are worked on them.
TESTED_WITH = {"strips.py": "voids.py"}
LEAST_SHARE = 0.95
SECONDS_FOR_EACH = 120
OTHER_OPERATOR: dict[type, type] = {ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult}
# Each order is turned round, and moved to the other side of equality.
OTHER_COMPARISONS: dict[type, tuple[type, ...]] = {
    ast.Lt: (ast.GtE, ast.LtE),
    ast.LtE: (ast.Gt, ast.Lt),
    ast.Gt: (ast.LtE, ast.GtE),
    ast.GtE: (ast.Lt, ast.Gt),
    ast.Eq: (ast.NotEq,),
    ast.NotEq: (ast.Eq,),
}
OTHER_EXTREME = {
    "min": "max",
    "max": "min",
    "minimum": "maximum",
    "maximum": "minimum",
    "fmin": "fmax",
    "fmax": "fmin",
}


@dataclass(frozen=True)
class Mutant:
    line: int
    change: str
    tree: ast.Module


def alternatives(node: ast.AST) -> Iterator[tuple[str, object]]:
    """Each change to one node: the field to set, and its new value."""
    if isinstance(node, ast.Constant) and type(node.value) is int:
        yield "value", node.value + 1
    elif isinstance(node, ast.Constant) and isinstance(node.value, float):
        yield "value", 1.1 * node.value if node.value else 1.0
    elif isinstance(node, ast.BinOp | ast.AugAssign) and type(node.op) in OTHER_OPERATOR:
        yield "op", OTHER_OPERATOR[type(node.op)]()
    elif isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        yield "op", ast.UAdd()
    elif isinstance(node, ast.Compare):
        for index, operator in enumerate(node.ops):
            for other in OTHER_COMPARISONS.get(type(operator), ()):
                yield "ops", [*node.ops[:index], other(), *node.ops[index + 1 :]]
    elif isinstance(node, ast.Name) and node.id in OTHER_EXTREME:
        yield "id", OTHER_EXTREME[node.id]
    elif isinstance(node, ast.Attribute) and node.attr in OTHER_EXTREME:
        yield "attr", OTHER_EXTREME[node.attr]


def mutants(source: str) -> Iterator[Mutant]:
    """They share one tree, so each must be used before the next is asked for."""
    tree = ast.parse(source)
    nodes = [node for node in ast.walk(tree) if isinstance(node, ast.expr | ast.AugAssign)]
    for node in sorted(nodes, key=lambda node: (node.lineno, node.col_offset)):
        for field, value in list(alternatives(node)):
            before, original = ast.unparse(node), getattr(node, field)
            setattr(node, field, value)
            yield Mutant(node.lineno, f"{before[:70]}  ->  {ast.unparse(node)[:70]}", tree)
            setattr(node, field, original)


def tests_pass(path: Path, tree: ast.Module, tests: Path) -> bool:
    """Runs the tests in a copy of this process, in which one module is made from a tree instead of its file."""
    import pytest

    if child := os.fork():
        return os.waitpid(child, 0)[1] == 0
    signal.alarm(SECONDS_FOR_EACH)
    for stream in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    usual_code = importlib.machinery.SourceFileLoader.get_code

    def code(loader: importlib.machinery.SourceFileLoader, name: str) -> object:
        return compile(tree, str(path), "exec") if Path(loader.path) == path else usual_code(loader, name)

    importlib.machinery.SourceFileLoader.get_code = code
    os._exit(pytest.main(["-x", "-q", "--tb=no", "-p", "no:cacheprovider", str(tests)]))


def preload() -> None:
    """Loads once what every run needs, and what imports none of the modules that are changed."""
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    sys.path.insert(0, str(ROOT))
    for name in ("pytest", "hypothesis", "click.testing", "manualgen.inputs.load"):
        importlib.import_module(name)
    from manualgen.ship.condition import Condition
    from manualgen.ship.description import Description

    for model in (Description, Condition):
        model.model_rebuild(force=True)


def measured(name: str, first_line: int, last_line: int) -> tuple[int, int]:
    """Prints each change that the module's own tests miss. Returns how many they catch, and of how many."""
    path = ROOT / name
    tests = ROOT / "tests" / path.parent.name / f"test_{TESTED_WITH.get(path.name, path.name)}"
    source = path.read_text(encoding="utf-8")
    if not tests_pass(path, ast.parse(source), tests):
        sys.exit(f"{tests} fails without any change.")
    caught = total = 0
    for mutant in mutants(source):
        if first_line <= mutant.line <= last_line:
            total += 1
            if tests_pass(path, mutant.tree, tests):
                print(f"{name}:{mutant.line}: missed  {mutant.change}", flush=True)
            else:
                caught += 1
    print(f"{name}: {caught} of {total} caught", flush=True)
    return caught, total


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("targets", nargs="+", help=f"{' or '.join(GROUPS)}, or the paths of modules")
    parser.add_argument("--lines", default="1-9999", help="only changes on these lines")
    arguments = parser.parse_args()
    first_line, last_line = map(int, arguments.lines.split("-"))
    preload()
    names = [name for target in arguments.targets for name in GROUPS.get(target, [target])]
    counts = [measured(name, first_line, last_line) for name in names]
    caught, total = map(sum, zip(*counts))
    print(f"{caught} of {total} changes caught: {100 * caught / max(total, 1):.1f} %")
    if "rules" in arguments.targets and caught < LEAST_SHARE * total:
        sys.exit(f"That is under {LEAST_SHARE:.0%}.")


if __name__ == "__main__":
    main()
