"""Lists each grain condition's heeling moment against the allowable one.

python examples/grain_margins.py ship_inputs/coaster
"""

import sys
from pathlib import Path

import manualgen


def main(folder: str) -> None:
    ship = manualgen.load_ship(folder)
    for file in sorted(Path(folder, "conditions").glob("*.toml")):
        result = manualgen.assess(ship, file.stem)
        # A moment that the ship's files cannot give is None, and the verdict is then incomplete.
        if result.grain and result.grain["moment"] is not None:
            moment, allowed = result.grain["moment"], result.grain["allowable_moment"] or 0
            print(f"{file.stem}: {moment:.0f} of {allowed:.0f} t m, {result.verdict}")


if __name__ == "__main__":
    main(sys.argv[1])
