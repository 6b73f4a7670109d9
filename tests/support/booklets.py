"""The box ship's tables from their closed forms, as rows of text under a row of headings."""

import numpy as np
from support.box import Box

BOX = Box()
DRAFTS = np.arange(2, 8.01, 0.25)
HEELS = (5, 10, 15, 20, 25, 30, 40, 50, 60)
# Two holds that are boxes with their floors 1 m above the keel: the after end and the length of each.
HOLDS = {"No.1": (60, 20), "No.2": (30, 30)}
HOLD_BREADTH = 16


def write_ship(folder, drafts=None):
    section = f"breadth = {HOLD_BREADTH}, tank_top = 1, deck = 10"
    holds = "".join(
        f'[[holds]]\nname = "{name}"\n'
        f"dimensions = [{{ x = {aft}, {section} }}, {{ x = {aft + length}, {section} }}]\n"
        f"hatch = {{ aft = {aft + 2}, fore = {aft + length - 2}, breadth = 10, coaming_top = 11, "
        "end_beam_bottom = 9, side_girder_bottom = 9, cover_void = 0 }\n"
        for name, (aft, length) in HOLDS.items()
    )
    return BOX.write(folder, drafts, tables='windage = "windage.csv"', more=holds)


def hydrostatics(drafts=DRAFTS, draft_decimals=2):
    tpc = BOX.displacement(0.01)
    return [
        ["Draft", "Displ", "KB", "LCB", "LCF", "TPC", "MTC", "KMT"],
        *(
            [
                f"{d:.{draft_decimals}f}",
                f"{BOX.displacement(d):.1f}",
                f"{d / 2:.3f}",
                "50.000",
                "50.000",
                f"{tpc:.2f}",
                f"{tpc * BOX.length / 12:.2f}",
                f"{BOX.km(d):.3f}",
            ]
            for d in drafts
        ),
    ]


def cross_curves(drafts=DRAFTS, heels=HEELS):
    return [
        ["Displ", *map(str, heels)],
        *([f"{BOX.displacement(d):.1f}", *(f"{kn:.3f}" for kn in BOX.kn(d, heels))] for d in drafts),
    ]


def hold_volumes(name):
    aft, length = HOLDS[name]
    return [
        ["Level", "Volume", "LCG", "VCG"],
        *(
            [
                f"{z:.2f}",
                f"{length * HOLD_BREADTH * (z - 1):.1f}",
                f"{aft + length / 2:.3f}",
                f"{(z + 1) / 2:.3f}",
            ]
            for z in range(2, 9)
        ),
    ]


def changed(rows, row, column, text):
    rows = [list(each) for each in rows]
    rows[row][column] = text
    return rows
