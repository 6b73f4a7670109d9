"""Writes the KG limit at one draft and several trims as CSV, such as for another loading program.

python examples/limits_by_trim.py ship_inputs/coaster 5.0 -0.5 0 1 > limits.csv

The first number is the draft, and the others are the trims, all in m. An empty limit means that no KG passes.
"""

import csv
import sys

import manualgen

COLUMNS = ("trim", "draft", "max_kg", "governed_by", "marks")


def main(folder: str, draft: float, *trims: float) -> None:
    table = manualgen.make_table(manualgen.load_ship(folder), "kg-limits", draft=draft, trim=trims)
    writer = csv.DictWriter(sys.stdout, COLUMNS, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    writer.writerows(table.rows())


if __name__ == "__main__":
    main(sys.argv[1], *map(float, sys.argv[2:]))
