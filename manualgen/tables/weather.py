"""A condition's working under the weather criterion, as in table 5.2.4(2) of the CCS guidelines."""

import math
from dataclasses import replace

from manualgen.content.table import Mark, Table
from manualgen.content.text import Text
from manualgen.rules.weather import Gust, Roll
from manualgen.tables.glossary import records


def weather_table(roll: Roll, gust: Gust) -> Table:
    """One row: the wind levers (m), the heels and the roll (degrees), the roll period (s) and the areas (m rad)."""
    area_a, area_b = float(gust.area_a[0]), float(gust.area_b[0])
    values = {
        "lw1": gust.lw1[0],
        "lw2": gust.lw2[0],
        "steady_heel": gust.steady_heel[0],
        "roll_period": roll.period[0],
        "wave_steepness": roll.s[0],
        "roll_angle": roll.angle[0],
        "area_end": gust.area_end[0],
        "area_a": area_a,
        "area_b": area_b,
        "area_ratio": area_b / area_a if area_a > 0 else math.nan,
    }
    table = records("weather", " ".join(values), [list(values.values())])
    beyond_basis = Mark("W", "roll_angle", roll.beyond_basis, Text("mark.weather_basis"))
    return replace(table, axes=(), marks=(beyond_basis,))
