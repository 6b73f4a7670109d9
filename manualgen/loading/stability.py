"""Gathers from a ship's tables what the stability rules work on."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from manualgen.errors import InputError
from manualgen.numeric import Array
from manualgen.rules import intact, weather
from manualgen.rules.criterion import Cases, Criterion
from manualgen.rules.levers import KnCurves, kn_curves
from manualgen.ship.hull_tables import FromHull
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import Waterlines

GRAIN_TABLES = ("cross_curves", "flooding_angles", "deck_edge_angles")
INTACT_TABLES = (*GRAIN_TABLES, "windage", "min_gm")
_LAST_HEEL = 90.0


def tabulated_heels(ship: Ship) -> dict[float, str]:
    """The cross curves' angles above zero, as far as the criteria look, with their column names."""
    source = ship.source("cross_curves")
    heels = dict(sorted((float(name), name) for name in source.names if 0 < float(name) <= _LAST_HEEL))
    if len(heels) < 3 or max(heels) < 30:
        raise InputError(f"{source.label}: KN is needed at three angles or more, up to 30 degrees at least.")
    return heels


def cross_curves(water: Waterlines, *, shape_preserving: bool = False) -> KnCurves:
    heels = tabulated_heels(water.ship)
    kn = np.column_stack([np.zeros(len(water.draft)), water.read("cross_curves", list(heels.values()))])
    return kn_curves(np.array([0.0, *heels]), kn, water.km, shape_preserving=shape_preserving)


def cases_at(water: Waterlines, *, shape_preserving: bool = False) -> Cases:
    """One case for each waterline, with G at the keel until `Cases.at` moves it.

    `shape_preserving` asks for the second opinion, across heel and between rows alike.
    """
    # A hull's own curves need no second opinion.
    shape_preserving &= not isinstance(water.ship.source("cross_curves"), FromHull)
    count, water = len(water.draft), replace(water, curved=True) if shape_preserving else water
    return Cases(
        cross_curves(water, shape_preserving=shape_preserving),
        np.arange(count),
        np.zeros(count),
        water.km,
        water.flooding_angle,
        water.deck_edge_angle,
        water.ship.description.stability.cut_at_flooding,
    )


def exposure(water: Waterlines) -> weather.Exposure:
    ship = water.ship
    windage = ship.source("windage")

    def optional(name: str, default: Array) -> Array:
        return water.value("windage", name) if name in windage.names else default

    lever = water.value("windage", "centre") - optional("underwater_centre", water.draft / 2)
    for draft in water.draft[water.value("windage", "centre") <= water.draft][:1]:
        raise InputError(
            f'{windage.label}: at draft {draft:.3f} m, "centre" is under water. Give it above the baseline.'
        )
    settings = ship.description.weather
    return weather.Exposure(
        displacement=water.displacement,
        draft=water.draft,
        area=water.value("windage", "area"),
        lever=lever,
        lwl=optional("lwl", np.full(len(lever), ship.particulars.length_bp)),
        breadth=ship.particulars.breadth,
        density=ship.density,
        pressure=settings.pressure,
        sharp_bilge=settings.bilge == "sharp",
        bilge_keel_area=settings.bilge_keel_area,
    )


def monotonic_rules(water: Waterlines) -> dict[str, Callable[[Cases], Criterion]]:
    """The criteria for this ship that only get harder as KG rises: all but the weather criterion."""
    if not water.ship.has("min_gm"):
        return intact.CRITERIA
    return intact.CRITERIA | {"damage_gm": partial(intact.damage_gm, least_gm=water.value("min_gm", "gm"))}
