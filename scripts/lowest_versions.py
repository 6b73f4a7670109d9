"""Prints the lowest version of each dependency that pyproject.toml allows, as constraints for pip."""

import re
import sys
import tomllib
from pathlib import Path


def main() -> None:
    text = (Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8")
    for requirement in tomllib.loads(text)["project"]["dependencies"]:
        floor = re.match(r"([\w.-]+)\s*(?:\[.*?\])?\s*>=\s*([\w.]+)", requirement)
        if not floor:
            sys.exit(f'pyproject.toml: "{requirement}" must start with its lowest version, as name>=1.2.')
        print(f"{floor[1]}=={floor[2]}")


if __name__ == "__main__":
    main()
