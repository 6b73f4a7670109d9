"""KG limits and minimum GM under the intact, weather and damage criteria."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from manualgen.base.numeric import Array, Mask
from manualgen.content.table import Mark, Table
from manualgen.content.text import Text
from manualgen.geometry.gz_curves import GzCurves
from manualgen.limits.stability import INTACT_TABLES, gz_curves_at, kg_rules, windage_at
from manualgen.rules import grain, intact, weather
from manualgen.ship.input_tables import WINDAGE
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.ship.waterlines import Waterlines
from manualgen.tables.axes import Axes, table_waterlines
from manualgen.tables.glossary import CRITERION_LIMITS, numbers, words
from manualgen.tables.stability_notes import data_notes, short_curves, waterline_columns

_SPACING_TOLERANCE = 0.003


def depends_on_spacing(passes_otherwise: Callable[[Array], Mask], limit: Array) -> Mask:
    """Whether the second interpolant puts the limit more than 3 mm away, half of our tolerance."""
    kg = np.nan_to_num(limit)
    return ~np.isnan(limit) & (
        ~passes_otherwise(kg - _SPACING_TOLERANCE) | passes_otherwise(kg + _SPACING_TOLERANCE)
    )


@once_per_ship
def kg_limits(ship: Ship, axes: Axes) -> Table:
    return kg_limits_at(*table_waterlines(ship, axes, by_draft=True, tables=INTACT_TABLES))


def kg_limits_at(waterlines: Waterlines, chosen_by: str) -> Table:
    gz_curves = gz_curves_at(waterlines)
    rules = {criterion.name: rule for criterion, rule in kg_rules(waterlines).items()}
    limits = {name: intact.kg_limit(rule, gz_curves) for name, rule in rules.items()}
    wind = windage_at(waterlines) if waterlines.ship.has(WINDAGE) else None
    floor = np.zeros(len(gz_curves.kg))
    if wind:
        floor, limits["weather"] = weather.kg_range(gz_curves, wind)
    names = [name for name in CRITERION_LIMITS if name in limits]
    each = np.array([limits[name] for name in names])
    governed_by = np.array(names, dtype=object)[np.nan_to_num(each, nan=-1).argmin(axis=0)]
    no_overlap = each.min(axis=0) < floor
    max_kg = np.where(no_overlap, np.nan, each.min(axis=0))
    governed_by[no_overlap] = "weather"

    def passes(variant: GzCurves, under: list[str], kg: Array) -> Mask:
        trial = variant.at(kg)
        passed = [rules[name](trial).passed for name in under if name in rules]
        if wind and "weather" in under:
            passed.append(weather.passes(trial, wind))
        return np.all(passed, axis=0)

    other, cut = gz_curves_at(waterlines, shape_preserving=True), replace(gz_curves, cut_at_flooding=True)
    marks = []
    for column, under, limit in [
        ("max_kg", names, max_kg),
        *((name, [name], limits[name]) for name in names),
    ]:
        spacing = depends_on_spacing(partial(passes, other, under), limit)
        flooded = ~np.isnan(limit) & ~passes(cut, under, np.nan_to_num(limit) - 1e-6)
        marks.append(Mark("~", column, spacing, Text("mark.spacing"), "spacing"))
        marks.append(Mark("F", column, flooded, Text("mark.beyond_flooding"), "beyond_flooding"))
    if wind:
        beyond = weather.roll(gz_curves.at(np.nan_to_num(limits["weather"])), wind).beyond_basis & ~np.isnan(
            floor
        )
        marks.append(Mark("W", "weather", beyond, Text("mark.weather_basis"), "outside_weather_basis"))
    # Where a low KG fails the weather criterion, the limit alone would mislead.
    floored = (floor > 0) & ~np.isnan(max_kg)
    marks.append(Mark("L", "max_kg", floored, Text("mark.least_kg"), "least_kg"))
    return Table(
        "kg-limits",
        (
            *waterline_columns(waterlines, chosen_by).values(),
            numbers("km", waterlines.km),
            numbers("max_kg", max_kg, "down"),
            numbers("min_gm", waterlines.km - max_kg, "up"),
            words("governed_by", governed_by, "governs"),
            *(numbers(name, limits[name], "down") for name in names),
            *([numbers("min_kg", np.where(np.isnan(max_kg), np.nan, floor), "up")] if floored.any() else []),
        ),
        axes=("trim", "displacement", "draft"),
        marks=tuple(marks),
        notes=data_notes(waterlines),
        warnings=_warnings(waterlines),
    )


def _warnings(waterlines: Waterlines) -> tuple[Text, ...]:
    ship = waterlines.ship
    warnings = list(short_curves(ship, weather.AREA_B_END if ship.windage else grain.AREA_END))
    if not ship.has(WINDAGE):
        warnings.append(Text("warning.no_windage"))
    flooding_early = waterlines.flooding_angle < 30
    if flooding_early.any():
        warnings.append(
            Text("warning.flooding_under_30", draft=float(waterlines.draft[flooding_early].min()))
        )
    return tuple(warnings)
