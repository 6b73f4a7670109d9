"""A condition's working under the weather criterion, as table 5.2.4(2) of the CCS guidelines sets it out."""

import math
from dataclasses import dataclass

import numpy as np

from manualgen.base.numeric import floats
from manualgen.content.chart import Curve, Shape
from manualgen.content.document import Block, Prose
from manualgen.content.text import Text
from manualgen.loading.results import Assessment
from manualgen.rules import weather
from manualgen.ship.ship import Ship
from manualgen.tables.weather import weather_table


@dataclass(frozen=True, eq=False)
class WeatherWorking:
    """The wind, the roll and the gust of one condition. Each of their arrays has one value."""

    windage: weather.Windage
    roll: weather.Roll
    gust: weather.Gust


def weather_working(result: Assessment) -> WeatherWorking | None:
    """The wind, the roll and the gust of a condition; None if the weather criterion was not applied to it."""
    curves, windage = result.gz_curves, result.stability.windage
    if not (curves and windage):
        return None
    roll = weather.roll(curves, windage)
    return WeatherWorking(windage, roll, weather.gust(curves, weather.steady_wind_lever(windage), roll.angle))


def roll_period(ship: Ship, result: Assessment) -> float:
    """The roll period in s; NaN without a positive GM. Without a windage table, LBP is the waterline length."""
    windage = result.stability.windage
    lwl = windage.lwl if windage else floats(ship.particulars.length_bp)
    draft = result.floating.waterlines.draft
    return float(weather.roll_period(ship.particulars.breadth, draft, lwl, floats(result.gm))[0])


def stiffness_caution(ship: Ship, result: Assessment) -> list[Block]:
    """A caution if the ship goes to sea very stiff; otherwise nothing."""
    if not (result.condition.is_seagoing and weather.is_very_stiff(ship.particulars.breadth, result.gm)):
        return []
    return [Prose(Text("weather.very_stiff", gm=result.gm, period=roll_period(ship, result)), "warning")]


def weather_blocks(working: WeatherWorking) -> list[Block]:
    """A line with the wind and the factors of the roll, and the table of levers (m), heels and areas (m rad)."""
    windage, roll, gust = working.windage, working.roll, working.gust
    factors = Text(
        "weather.factors",
        pressure=windage.pressure,
        area=float(windage.area[0]),
        lever=float(windage.lever[0]),
        **{name: float(getattr(roll, name)[0]) for name in ("x1", "x2", "k", "r")},
    )
    return [Prose(factors, "note"), weather_table(roll, gust)]


def weather_diagram(
    result: Assessment, gust: weather.Gust, last: float
) -> tuple[float, list[Curve], list[Shape]]:
    """What figure 2.3.1 of the IS Code adds to a GZ curve that ends at `last` degrees.

    Returns the heel to windward at which the chart must start, the two wind levers, and areas a and b.
    """
    has_areas = not math.isnan(gust.area_a[0])
    windward, meeting, end = (float(each[0]) for each in (gust.windward_heel, gust.gust_heel, gust.area_end))
    first = min(windward, 0.0) if has_areas else 0.0
    lw1, lw2 = float(gust.lw1[0]), float(gust.lw2[0])
    curves = [
        Curve("l_w1", [first, last], [lw1, lw1], "thin", colour="red"),
        Curve("l_w2", [first, last], [lw2, lw2], "dashed", colour="red"),
    ]
    if not has_areas:
        return first, curves, []

    def area(name: str, start: float, stop: float) -> Shape:
        # Out along the GZ curve, and back along lw2.
        heel = np.linspace(start, stop, 30)
        x, y = np.append(heel, [stop, start]), np.append(result.gz(heel), [lw2, lw2])
        return Shape(Text(f"column.{name}"), x, y, "water" if name == "area_a" else "cargo")

    shapes = [area("area_a", windward, meeting)]
    if meeting < end:
        shapes.append(area("area_b", meeting, end))
    return first, curves, shapes
