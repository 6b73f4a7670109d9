"""The numbers of the workbook's stability tables: those of the printed ones, and more between them."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from manualgen.base.numeric import Array, Mask, floats, multiples, rounded
from manualgen.content.table import Table
from manualgen.geometry.levers import Levers
from manualgen.limits.stability import cross_curves, gz_curves_at, kg_rules, windage_at
from manualgen.rules import grain, intact, weather
from manualgen.ship.curves import Tabulated, bracket, covers
from manualgen.ship.gaps import nan_at_gaps
from manualgen.ship.input_tables import WINDAGE
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import Waterlines, at_values, joined

# In degrees: the heels at which KN is tabulated, for finding the heel after a shift of grain.
SMALL_HEELS = (3.0, 6.0, 9.0, 12.0, 16.0, 20.0)
# Deck cargo adds to the wind's heeling moment. The KG limits are also tabulated for these multiples of it.
WIND_FACTORS = (1, 1.5, 2.5, 4)
# The allowable moments get further rows, and then further columns, while they have fewer cells than this.
_MOMENT_CELLS = 15_000
# In m. The KG limits get further rows where a straight line between the printed ones would be further out.
_KG_TOLERANCE = 0.003


def _divided(points: Array, parts: Array | int, decimals: int) -> Array:
    """The rising points, with each interval cut into so many parts."""
    cuts = [
        np.linspace(low, high, count + 1)[1:-1]
        for low, high, count in zip(points, points[1:], np.broadcast_to(parts, len(points) - 1))
    ]
    return np.union1d(points, np.concatenate([np.zeros(0), *cuts]).round(decimals))


def moment_axes(ship: Ship, rows: Array, kgs: Array, trims: int) -> tuple[Array, Array]:
    """The displacements and KGs of the allowable moments, from the printed ones."""
    kgs = np.union1d(kgs, multiples(kgs[0], kgs[-1], 0.1).round(3))
    spare = _MOMENT_CELLS // (trims * len(rows) * len(kgs))
    # Heeling a hull at further rows would take longer than all the rest of the workbook.
    if isinstance(ship.cross_curves, Tabulated):
        rows = _divided(rows, int(np.clip(spare, 1, max(4, 120 // len(rows)))), 0)
    spare = _MOMENT_CELLS // (trims * len(rows) * len(kgs))
    return rows, _divided(kgs, int(np.clip(spare, 1, 4)), 3)


def kg_limit_drafts(printed: Table, trims: list[float]) -> Array:
    """The printed drafts, and more where the intact limit sags under a straight line or the rows are far apart."""
    drafts = np.unique(printed["draft"])
    parts = np.ceil(np.diff(drafts) / max(np.ptp(drafts) / 20, 0.01)).astype(int)
    for trim in trims:
        block = printed.part("trim", trim)
        at, steps = block["draft"], np.diff(block["draft"])
        if len(at) < 3:
            continue
        # The flooding limits have rows of their own.
        limit = np.where(block["governed_by"] == "flooding", np.nan, block["max_kg"])
        bends = np.nan_to_num(np.pad(np.diff(np.diff(limit) / steps), 1))
        sag = np.maximum(bends[:-1], bends[1:]).clip(0) * steps / 4
        needed = np.ceil(np.sqrt(sag / _KG_TOLERANCE)).clip(1, 4).astype(int)
        parts = np.maximum(
            parts, needed[(np.searchsorted(at, drafts[:-1], "right") - 1).clip(0, len(needed) - 1)]
        )
    return _divided(drafts, parts, 3)


def is_printed(
    printed: Table, column: str, key: str, trims: list[float], rows: Array, kgs: Array | None = None
) -> Mask:
    """By trim, row and KG: whether the printed table has a value on every side. The workbook permits no more."""
    blocks = []
    for trim in trims:
        at_trim = printed.part("trim", trim)
        printed_rows = floats(at_trim.distinct(key))
        empty = np.isnan(at_trim[column]).reshape(len(printed_rows), -1)
        below, above, _ = bracket(printed_rows, rows)
        empty = empty[below] | empty[above] | ~covers((printed_rows[0], printed_rows[-1]), rows)[:, None]
        if kgs is not None:
            left, right, _ = bracket(floats(at_trim.distinct("kg")), kgs)
            empty = empty[:, left] | empty[:, right]
        blocks.append(~empty)
    return np.array(blocks)


def tabulated(
    ship: Ship,
    trims: list[float],
    key: str,
    rows: Array,
    wanted: Mask,
    work: Callable[[Waterlines], Array],
    columns: int,
) -> Array:
    """What `work` gives, by trim, row and column; NaN where it is not `wanted`, or needs a missing value.

    The rows are of `key`, "draft" or "displacement". All trims are worked at once, which is much the quickest.
    """
    blocks, at = np.nonzero(wanted)

    def worked(chosen: Array) -> Array:
        block, row = blocks[chosen.astype(int)], at[chosen.astype(int)]
        return work(
            joined([at_values(ship, trims[each], key, rows[row[block == each]]) for each in np.unique(block)])
        )

    values = np.full((len(trims), len(rows), columns), np.nan)
    if len(at):
        values[blocks, at] = nan_at_gaps(np.arange(len(at), dtype=float), worked, columns)
    return values


def small_levers(waterlines: Waterlines) -> Array:
    """The draft, KM, and KN at each of SMALL_HEELS, in m."""
    count = len(waterlines.draft)
    # With a KG of zero, the lever is KN.
    levers = Levers(cross_curves(waterlines), np.arange(count), np.zeros(count))
    return np.column_stack([waterlines.draft, waterlines.km, *map(levers.at, SMALL_HEELS)]).round(4)


def allowable_moments(kgs: Array, waterlines: Waterlines) -> Array:
    """The allowable grain heeling moment in t m, at each KG."""
    count = len(waterlines.draft)
    curves = gz_curves_at(waterlines).at(np.tile(kgs, count), np.repeat(np.arange(count), len(kgs)))
    arms = grain.allowable(curves, waterlines.ship.particulars.keel_laid).arm.reshape(count, -1)
    return rounded(arms * waterlines.displacement[:, None], 0, "down")


def intact_limits(waterlines: Waterlines) -> Array:
    """The greatest and the least KG in m, by every criterion but flooding."""
    curves = gz_curves_at(waterlines)
    limits = [intact.kg_limit(rule, curves) for rule in kg_rules(waterlines).values()]
    least = np.zeros(len(waterlines.draft))
    if waterlines.ship.has(WINDAGE):
        least, by_weather = weather.kg_range(curves, windage_at(waterlines))
        limits.append(by_weather)
    return np.column_stack([rounded(np.min(limits, axis=0), 3, "down"), rounded(least, 3, "up")])


def deck_cargo_limits(waterlines: Waterlines) -> Array:
    """The bare ship's windage area times its lever, that lever's foot, and the weather's two limits by WIND_FACTORS."""
    curves, wind = gz_curves_at(waterlines), windage_at(waterlines)
    columns = [(wind.area * wind.lever).round(2), np.round(wind.underwater_centre, 4)]
    for factor in WIND_FACTORS:
        least, most = weather.kg_range(curves, replace(wind, lever=factor * wind.lever))
        columns += [rounded(most, 3, "down"), rounded(least, 3, "up")]
    return np.column_stack(columns)


def between_printed(printed: Table, column: str, trims: list[float], drafts: Array) -> Array:
    """A column by trim and draft, read in a straight line. It is NaN beyond the table and beside a dash."""
    blocks = [printed.part("trim", trim) for trim in trims]
    values = np.array([np.interp(drafts, block["draft"], np.nan_to_num(block[column])) for block in blocks])
    return np.where(is_printed(printed, column, "draft", trims, drafts), values[:, :, None].round(4), np.nan)
