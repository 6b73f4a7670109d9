"""The drawing of the load line mark, with the dimensions of the Load Line Convention, regulations 5 and 6."""

import math
from collections.abc import Mapping

import numpy as np

from manualgen.content.chart import Chart, Curve, Tag
from manualgen.content.text import Text

# In cm: the ring's radius, half the line through it, the upright's distance from its centre, and each load line.
_RADIUS = 15.0
_HALF_LINE = 22.5
_UPRIGHT = 54.0
_LINE = 23.0
# Each line's letters, and whether it lies forward (1) or aft (-1) of the upright.
_LINES = {
    "tropical_fresh": ("TF", -1),
    "fresh": ("F", -1),
    "tropical": ("T", 1),
    "summer": ("S", 1),
    "winter": ("W", 1),
    "winter_north_atlantic": ("WNA", 1),
}


def load_line_mark(drafts: Mapping[str, float]) -> Chart:
    """The mark on the starboard side, from the moulded draft in m at each load line."""
    heights = {
        name: 100 * (draft - drafts["summer"]) for name, draft in drafts.items() if not math.isnan(draft)
    }
    around = np.linspace(0, 2 * np.pi, 49)
    curves = [
        Curve("", _RADIUS * np.cos(around), _RADIUS * np.sin(around), "bold"),
        Curve("", [-_HALF_LINE, _HALF_LINE], [0, 0], "bold"),
        Curve("", [_UPRIGHT, _UPRIGHT], [min(heights.values()), max(heights.values())], "bold"),
    ]
    tags = []
    for name, height in heights.items():
        letters, side = _LINES[name]
        curves.append(Curve("", [_UPRIGHT, _UPRIGHT + side * _LINE], [height, height], "bold"))
        tags.append(Tag(letters, _UPRIGHT + side * (_LINE + 8), height))
    return Chart(
        Text("loading_manual.mark"),
        Text("loading_manual.mark_x"),
        Text("loading_manual.mark_y"),
        tuple(curves),
        tags=tuple(tags),
        to_scale=True,
        height_mm=52,
    )
