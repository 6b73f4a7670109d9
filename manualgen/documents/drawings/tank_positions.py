"""Where tanks lie along the ship, each on a line of its own: all that a sounding table says of a tank's outline."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from unicodedata import east_asian_width

import numpy as np

from manualgen.base.numeric import floats
from manualgen.content.chart import Chart, Tag
from manualgen.content.text import Text
from manualgen.content.translated import spellings
from manualgen.documents.drawings.layout import DrawnTank
from manualgen.documents.drawings.outlines import PLAN, joined, rectangle
from manualgen.documents.drawings.sheet import Scene, Sheet

_MOST_LINES = 60
_LINE_MM = 3.5
# The width of a Latin letter of a tag, as a share of the ship's length on the page.
_LETTER = 0.0104


def _half_width(text: str, length: float) -> float:
    """About half the width of a tag, in m of the ship."""
    letters = max(sum(1 + (east_asian_width(c) in "WF") for c in each) for each in spellings(text))
    return (letters + 1.5) * _LETTER * length / 2


def _chart(scene: Scene, tanks: Sequence[DrawnTank]) -> Chart:
    length = scene.ship.particulars.length_bp
    first, last = tanks[0].number - 1, tanks[-1].number + 1
    sheet = Sheet(scene, PLAN, floats([[-0.25 * length, first, 0], [1.25 * length, last, 0]]))
    perpendiculars = joined([(np.full(2, x), floats([first, last])) for x in (0, length)])
    sheet.line(perpendiculars, "dotted", Text("sketch.perpendiculars"))
    for tank in tanks:
        x, line = tank.outlines[PLAN][0], tank.number
        fault = scene.faults.of("tank", tank.entry.name)
        label = Text("group.ballast" if tank.is_ballast else "sketch.consumables")
        bar = rectangle(x.min(), x.max(), line - 0.35, line + 0.35)
        if fault:
            sheet.area(bar, "light", fault=fault)
            continue
        sheet.area(bar, "water" if tank.is_ballast else "light", label)
        # The name stands on the side of the bar that has more room.
        reach = _half_width(tank.name, length) + _half_width(str(line), length)
        at = x.max() + reach if x.mean() < length / 2 else x.min() - reach
        sheet.tags.append(Tag(Text("sketch.numbered", number=line, name=tank.name), at, line))
    chart = sheet.chart(Text("sketch.tank_positions"), height_mm=12 + _LINE_MM * max(last - first, 6))
    return replace(chart, y_label=Text("axis.tank_number"), y_range=(first, last))


def tank_positions(scene: Scene, tanks: Sequence[DrawnTank]) -> Iterator[Chart]:
    """A bar for each of these tanks, from its aft end to its fore end; in several charts if one page is too short."""
    count = math.ceil(len(tanks) / _MOST_LINES)
    for part in range(count):
        yield _chart(scene, tanks[part * len(tanks) // count : (part + 1) * len(tanks) // count])
