"""Adds a weight to a stored condition, 20 t at a time, until the condition no longer passes.

python examples/what_if.py ship_inputs/coaster homogeneous-arrival 41 12

The numbers are the weight's LCG and VCG in m. Nothing is written to the ship's folder.
"""

import itertools
import sys
import tomllib
from pathlib import Path

import manualgen


def main(folder: str, name: str, lcg: float, vcg: float) -> None:
    ship = manualgen.load_ship(folder)
    stored = tomllib.loads(Path(folder, "conditions", f"{name}.toml").read_text(encoding="utf-8"))
    for mass in itertools.count(0, 20):
        added = {"name": "Added equipment", "mass": mass, "lcg": lcg, "vcg": vcg, "stores": True}
        result = manualgen.assess(ship, stored | {"weights": [*stored.get("weights", []), added]})
        print(f"{mass} t: KG {result.kg_fluid:.3f} m, GM {result.gm:.3f} m, {result.verdict}")
        if not result.passed:
            failed = [criterion for criterion, each in result.criteria.items() if not each["passed"]]
            print("Because of:", ", ".join([*failed, *(each["reason"] for each in result.unchecked)]))
            break


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], float(sys.argv[3]), float(sys.argv[4]))
