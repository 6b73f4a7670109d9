"""Writes the example bulk carrier's hydrostatics, cross curves and angles, worked from her hull at free trim.

She stands for a ship whose tables come from a designer's own software, so they are kept as files.
"""

from pathlib import Path

import numpy as np

from manualgen import load_ship
from manualgen.ship import hull_tables

FOLDER = Path(__file__).parents[1] / "ship_inputs/bulk-carrier"
TRIMS = (-1, 0, 0.5, 1, 1.5, 2, 2.5, 3)
# Closest at light drafts, where KM and KN change fastest.
DRAFTS = np.concatenate([np.arange(2, 4.49, 0.05), np.arange(4.5, 7, 0.125), np.arange(7, 11.51, 0.25)])
# Every degree as far as the greatest GZ decides a limit.
HEELS = tuple(map(str, (*range(1, 31), 32, 35, 37, 40, 45, 50, 55, 60)))
HYDROSTATICS = ("displacement", "km", "kb", "lcb", "lcf", "tpc", "mtc")
ANGLES = ("flooding_angle", "deck_edge_angle")


def _lines(trim: float, keys: np.ndarray, values: np.ndarray, decimals: int) -> list[str]:
    return [
        ",".join([f"{trim:g}", f"{key:.3f}", *(f"{value:.{decimals}f}" for value in row)])
        for key, row in zip(keys, values)
    ]


def main() -> None:
    hull = load_ship(FOLDER).hull
    hydrostatics = [",".join(["trim", "draft", *HYDROSTATICS])]
    cross_curves = [",".join(["trim", "displacement", "0", *HEELS])]
    angles = [",".join(["trim", "displacement", *ANGLES])]
    for trim in TRIMS:
        upright = hull_tables.HullHydrostatics(hull).read(trim, DRAFTS, HYDROSTATICS)
        displacement = upright[:, 0]
        kn = hull_tables.HullCrossCurves(hull).read(trim, displacement, HEELS)
        flooding = hull_tables.HullFloodingAngles(hull).read(trim, displacement, ANGLES[:1])
        deck_edge = hull_tables.HullDeckEdgeAngles(hull).read(trim, displacement, ANGLES[1:])
        hydrostatics += _lines(trim, DRAFTS, upright, 3)
        cross_curves += _lines(trim, displacement, np.column_stack([np.zeros(len(kn)), kn]), 4)
        angles += _lines(trim, displacement, np.column_stack([flooding, deck_edge]), 2)
    for name, lines in (("hydrostatics", hydrostatics), ("cross_curves", cross_curves), ("angles", angles)):
        (FOLDER / f"{name}.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
