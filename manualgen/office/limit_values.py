"""The numbers of the workbook's stability tables: those of the printed ones, and more between them."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from manualgen.base.numeric import Array, Mask, floats, multiples, rounded
from manualgen.content.table import Table
from manualgen.geometry.levers import Levers
from manualgen.limits.stability import cross_curves, gz_curves_at, kg_rules, windage_at
from manualgen.rules import grain, intact, weather
from manualgen.ship.curves import bracket, covers
from manualgen.ship.gaps import nan_at_gaps
from manualgen.ship.input_tables import WINDAGE
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import Waterlines, at_values, joined

# In degrees: the heels at which KN is tabulated, for finding the heel after a shift of grain.
SMALL_HEELS = (3.0, 6.0, 9.0, 12.0, 16.0, 20.0)
# Deck cargo adds to the wind's heeling moment. The KG limits are also tabulated for these multiples of it.
WIND_FACTORS = (1, 1.5, 2.5, 4)
_HALVINGS = 4
# How far out a straight line may be, midway between two rows or columns: as shares of a moment, and in m of KG.
_MOMENT_TOO_HIGH = 0.002
_MOMENT_TOO_LOW = 0.005
_KG_OUT = 0.003


def refined(
    points: Array,
    work: Callable[[Array], Array],
    is_out: Callable[[Array, Array], Mask],
    decimals: int,
    halvings: int = _HALVINGS,
    are_steps: Callable[[Array, Array], Mask] | None = None,
) -> tuple[Array, Array]:
    """The rising points, with one added midway wherever a straight line there is too far out.

    `work` gives the true values, with the points on its first axis; they are returned too. `is_out` is given the
    line's values and the true ones. New points are rounded to `decimals`, and an interval is halved at most
    `halvings` times. `are_steps` names intervals that are halved whatever is found midway.
    """
    values = work(points)
    in_doubt = np.arange(len(points) - 1)
    for _ in range(halvings):
        middles = ((points[in_doubt] + points[in_doubt + 1]) / 2).round(decimals)
        is_new = (middles > points[in_doubt]) & (middles < points[in_doubt + 1])
        below, middles = in_doubt[is_new], middles[is_new]
        if not len(below):
            break
        found = work(middles)
        true, low, high = (each.reshape(len(below), -1) for each in (found, values[below], values[below + 1]))
        share = (middles - points[below]) / (points[below + 1] - points[below])
        kept = is_out(low + (high - low) * share[:, None], true).any(axis=1)
        if are_steps:
            kept |= are_steps(points, values)[below]
        points = np.insert(points, below[kept] + 1, middles[kept])
        values = np.insert(values, below[kept] + 1, found[kept], axis=0)
        added = np.searchsorted(points, middles[kept])
        in_doubt = np.union1d(added - 1, added)
    return points, values


def fine_moments(
    ship: Ship, printed: Table, trims: list[float], rows: Array, kgs: Array
) -> tuple[Array, Array, Array]:
    """The displacements and KGs, from the printed ones, and the allowable moments by trim, displacement and KG."""

    def worked(rows: Array, kgs: Array) -> Array:
        permitted = is_printed(printed, "moment", "displacement", trims, rows, kgs)
        work = partial(allowable_moments, kgs)
        wanted = np.asarray(permitted.any(axis=2))
        moments = tabulated(ship, trims, "displacement", rows, wanted, work, len(kgs))
        return np.where(permitted, moments, np.nan)

    def is_out(read: Array, true: Array) -> Mask:
        # Moments that are small for a ship of her size are judged as if they were larger.
        excess = (read - true) / np.maximum(true, 1000 + 0.1 * rows[-1])
        return (excess > _MOMENT_TOO_HIGH) | (excess < -_MOMENT_TOO_LOW)

    kgs = np.union1d(kgs, multiples(kgs[0], kgs[-1], 0.1).round(3))
    fine_rows, by_row = refined(rows, lambda at: worked(at, kgs).swapaxes(0, 1), is_out, decimals=0)

    def by_kg(at: Array) -> Array:
        return by_row.transpose(2, 0, 1) if at is kgs else worked(fine_rows, at).T

    # Where another criterion takes over, the moments bend along a line that runs between the printed columns.
    fine_kgs, moments = refined(kgs, by_kg, is_out, decimals=3, halvings=3)
    return fine_rows, fine_kgs, moments.T


def fine_kg_limits(ship: Ship, printed: Table, trims: list[float], drafts: Array) -> tuple[Array, Array]:
    """The drafts, from the printed ones, and what `intact_limits` gives by trim and draft."""

    def worked(at: Array) -> Array:
        wanted = is_printed(printed, "max_kg", "draft", trims, at)[:, :, 0]
        return tabulated(ship, trims, "draft", at, wanted, intact_limits, 2).swapaxes(0, 1)

    drafts, limits = refined(
        drafts, worked, lambda read, true: np.abs(read - true) > _KG_OUT, decimals=3, are_steps=_kg_steps
    )
    return drafts, limits.swapaxes(0, 1)


def _kg_steps(drafts: Array, limits: Array) -> Mask:
    """For each interval: whether a limit is much steeper, or much flatter, than on both sides of it.

    It then bends both ways within the interval, and may meet the straight line midway but be far from it elsewhere.
    """
    widths = np.diff(drafts)[:, None]
    slopes = np.diff(limits.reshape(len(drafts), -1), axis=0) / widths
    bends = np.pad(np.diff(slopes, axis=0), ((1, 1), (0, 0)))
    before, after = bends[:-1], bends[1:]
    sag = np.minimum(np.abs(before), np.abs(after)) * widths / 4
    return np.asarray(((before * after < 0) & (sag > _KG_OUT)).any(axis=1))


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
