"""Gathers from a ship's tables what the stability rules work on."""

from dataclasses import replace
from functools import partial

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.numeric import Array
from manualgen.geometry.gz_curves import GzCurves
from manualgen.geometry.levers import KnCurves, kn_curves
from manualgen.limits.allowances import (
    between_heels,
    kn_allowance,
    safe_deck_edge_angle,
    safe_flooding_angle,
    safe_km,
)
from manualgen.limits.cases import ice_heeling_moment, stacks_area
from manualgen.rules import flooding, intact, weather
from manualgen.rules.criterion import Criterion
from manualgen.ship.input_tables import (
    CROSS_CURVES,
    DECK_EDGE_ANGLES,
    FLOODING_ANGLES,
    MIN_GM,
    WINDAGE,
    WaterlineTable,
)
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import Waterlines

GRAIN_TABLES: tuple[WaterlineTable, ...] = (CROSS_CURVES, FLOODING_ANGLES, DECK_EDGE_ANGLES)
INTACT_TABLES = (*GRAIN_TABLES, WINDAGE, MIN_GM)
# The criteria that can have a column in the KG limits, in the order of the columns.
KG_CRITERIA = (
    *dict.fromkeys(criterion for each in intact.CRITERIA_SETS.values() for criterion in each.rules),
    weather.AREAS,
    intact.ONE_SIDE_ICED,
    intact.DAMAGE_GM,
    flooding.SURVIVAL,
)
_LAST_HEEL = 90.0
# In degrees: a printed angle may be rounded down by so much. With flooding near 30 degrees, that is decimetres of KG.
_ANGLE_ROUNDING = 0.1
# In m of KG: far more than the error of a search for a limit.
_JUST_ABOVE = 1e-6


def tabulated_heels(ship: Ship) -> dict[float, str]:
    """The cross curves' heels in degrees, above 0 and up to 90, each with the name of its column."""
    source = ship.cross_curves
    heels = dict(sorted((float(name), name) for name in source.names if 0 < float(name) <= _LAST_HEEL))
    if len(heels) < 3 or max(heels) < 30:
        raise InputError(f"{source.label}: KN is needed at three angles or more, up to 30 degrees at least.")
    return heels


def cross_curves(waterlines: Waterlines) -> KnCurves:
    """KN in m against heel in degrees, one curve for each waterline, as her tables give it."""
    heels = tabulated_heels(waterlines.ship)
    kn = np.column_stack(
        [np.zeros(len(waterlines.draft)), waterlines.read(CROSS_CURVES, list(heels.values()))]
    )
    return kn_curves(np.array([0.0, *heels]), kn, waterlines.km)


def tabulated_gz_curves(waterlines: Waterlines) -> GzCurves:
    """As `gz_curves_at`, with no allowances. These curves are for showing; no pass or limit may rest on them alone."""
    count = len(waterlines.draft)
    return GzCurves(
        cross_curves(waterlines),
        np.arange(count),
        np.zeros(count),
        waterlines.km,
        waterlines.flooding_angle,
        waterlines.deck_edge_angle,
        waterlines.ship.description.stability.cut_at_flooding,
    )


def _most_generous_gz_curves(waterlines: Waterlines) -> GzCurves:
    """The other side of what the tables leave open between their heels, and by the rounding of their angles.

    Only a limit beyond the one that these give is shown to be unsafe. No pass may rest on them.
    """
    curves = tabulated_gz_curves(waterlines)
    doubt = between_heels(waterlines, curves.kn)
    return replace(
        curves,
        kn=curves.kn.lowered(-doubt.above),
        highest_kn=curves.kn,
        flattest_kn=curves.kn.flattened(-criteria_of(waterlines.ship).slope_doubt * doubt.flatter),
        row_flooding_angle=curves.row_flooding_angle + _ANGLE_ROUNDING,
        row_deck_edge_angle=curves.row_deck_edge_angle + _ANGLE_ROUNDING,
    )


def gz_curves_at(waterlines: Waterlines) -> GzCurves:
    """A GZ curve for each waterline, with G at the keel until `GzCurves.at` moves it.

    It is on the safe side of all that her tables leave open: see `limits.allowances`.
    """
    if waterlines.ship.is_read_generously:
        return _most_generous_gz_curves(waterlines)
    curves = tabulated_gz_curves(waterlines)
    allowance = kn_allowance(waterlines, curves.kn, list(tabulated_heels(waterlines.ship).values()))
    if allowance.below.any() or allowance.above.any() or allowance.flatter.any():
        curves = replace(
            curves,
            kn=curves.kn.lowered(allowance.below),
            highest_kn=curves.kn.lowered(-allowance.above),
            flattest_kn=curves.kn.flattened(criteria_of(waterlines.ship).slope_doubt * allowance.flatter),
        )
    return replace(
        curves,
        row_km=safe_km(waterlines),
        row_flooding_angle=safe_flooding_angle(waterlines),
        row_deck_edge_angle=safe_deck_edge_angle(waterlines),
    )


def windage_at(waterlines: Waterlines) -> weather.Windage:
    """What the weather criterion needs at each waterline. Raises MissingInput if she has no windage."""
    ship = waterlines.ship
    windage = ship.table(WINDAGE)

    def optional(name: str, default: Array) -> Array:
        return waterlines.value(WINDAGE, name) if name in windage.names else default

    centre = waterlines.value(WINDAGE, "centre")
    underwater_centre = optional("underwater_centre", waterlines.draft / 2)
    lever = centre - underwater_centre
    too_deep = waterlines.draft[centre <= waterlines.draft]
    if len(too_deep):
        raise InputError(
            f'{windage.label}: at draft {too_deep[0]:.3f} m, "centre" is under water. Give it above the baseline.'
        )
    settings = ship.description.weather
    as_read = weather.Windage(
        displacement=waterlines.displacement,
        draft=waterlines.draft,
        area=waterlines.value(WINDAGE, "area"),
        lever=lever,
        lwl=optional("lwl", np.full(len(lever), ship.particulars.length_bp)),
        breadth=ship.particulars.breadth,
        density=ship.density,
        pressure=settings.pressure,
        sharp_bilge=settings.bilge == "sharp",
        bilge_keel_area=settings.bilge_keel_area,
        underwater_centre=underwater_centre,
        deck_edge_limits_heel=criteria_of(ship).deck_edge_limits_heel,
    )
    if ship.case and not ship.case.windage:
        return with_side_area(as_read, *stacks_area(ship, ship.case.outline))
    return as_read


def with_side_area(bare: weather.Windage, area: float, moment: float) -> weather.Windage:
    """The windage with a side area a in m2 added, whose moment about the baseline is a z in m3 (IS Code A 2.3.2).

        A = A0 + a,    Z = (A0 Z0 + a (z - z_u)) / A

    A0 and Z0 are the area in m2 and the lever in m without it. z_u is the centre of the underwater side area, in m
    above the baseline.
    """
    if area < 1e-9:
        return bare
    total_area = bare.area + area
    lever = (bare.area * bare.lever + moment - area * bare.underwater_centre) / total_area
    return replace(bare, area=total_area, lever=lever)


def criteria_of(ship: Ship) -> intact.CriteriaSet:
    """The intact criteria that her conditions and her limits are held to. Nothing else chooses among the sets."""
    if ship.case and ship.case.timber:
        return intact.CRITERIA_SETS["timber"]
    return intact.CRITERIA_SETS[ship.description.stability.criteria]


def kg_rules(waterlines: Waterlines) -> dict[Criterion, intact.KgRule]:
    """The ship's criteria that only get harder as KG rises, each with its rule. The weather criterion is not one."""
    rules = dict(criteria_of(waterlines.ship).rules)
    if waterlines.ship.min_gm is not None:
        rules[intact.DAMAGE_GM] = partial(intact.damage_gm, least_gm=waterlines.value(MIN_GM, "gm"))
    return rules


def with_one_side_iced(waterlines: Waterlines, curves: GzCurves) -> GzCurves:
    """The curves with the list that ice on one side of the case's timber gives."""
    return replace(curves, row_tcg=ice_heeling_moment(waterlines.ship) / waterlines.displacement)


def one_side_iced_rules(waterlines: Waterlines) -> list[intact.KgRule]:
    """What the curves of `with_one_side_iced` shall meet, beside the weather criterion."""
    return [*kg_rules(waterlines).values(), intact.list_by_ice]


def one_side_iced_range(waterlines: Waterlines, curves: GzCurves) -> tuple[Array, Array]:
    """The greatest and the least KG in m with ice on one side of the timber. `curves` are those of the upright ship."""
    return _kg_range(waterlines, with_one_side_iced(waterlines, curves), one_side_iced_rules(waterlines))


def intact_kg_range(waterlines: Waterlines) -> tuple[Array, Array]:
    """The greatest and the least KG in m at each waterline, by every criterion but flooding.

    With ice on timber, they hold both upright and with the list of ice on one side.
    """
    curves = gz_curves_at(waterlines)
    greatest, least = _kg_range(waterlines, curves, list(kg_rules(waterlines).values()))
    if not ice_heeling_moment(waterlines.ship):
        return greatest, least
    listed_greatest, listed_least = one_side_iced_range(waterlines, curves)
    return np.minimum(greatest, listed_greatest), np.maximum(least, listed_least)


def _kg_range(waterlines: Waterlines, curves: GzCurves, rules: list[intact.KgRule]) -> tuple[Array, Array]:
    first, *others = rules
    greatest, least = intact.kg_limit(first, curves), np.zeros(len(waterlines.draft))
    if waterlines.ship.has(WINDAGE):
        least, by_weather = weather.kg_range(curves, windage_at(waterlines))
        greatest = np.minimum(greatest, by_weather)
    for rule in others:
        # A rule that is met just above the limit so far cannot lower it, and needs no search.
        is_met = rule(curves.at(np.nan_to_num(greatest) + _JUST_ABOVE)).passed
        if len(rows := np.flatnonzero(~is_met & ~np.isnan(greatest))):
            greatest[rows] = np.minimum(greatest[rows], intact.kg_limit(rule, curves.take(rows)))
    return greatest, least
