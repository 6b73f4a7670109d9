"""Blocks that hold another trim's values, as when a sheet is copied and never filled in."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from manualgen.base.numeric import Array
from manualgen.inputs.plausibility.across_trims import on_rows
from manualgen.inputs.plausibility.column_curves import scatter_of
from manualgen.inputs.plausibility.suspects import Suspect, in_block
from manualgen.ship.curves import Tabulated, TrimBlock
from manualgen.ship.input_tables import CROSS_CURVES, HYDROSTATICS, Columns

# A copy lies at least this many times as far from the trend as its original, and at least this share of the
# scatter, on average.
_CLEARLY_FURTHER = 2.5
_LEAST_MISFIT = 0.1


def without_copies(table: Tabulated, kind: Columns) -> Tabulated:
    """The table with a warning for each copied block, and without those that the other trims show to be wrong."""
    groups = _alike(table)
    sound = [group[0] for group in groups if len(group) == 1]
    blocks, warnings, unresolved = dict(table.blocks), [], []
    for group in groups:
        if len(group) == 1:
            continue
        original = _original(table, kind, group, sound)
        if original is not None:
            for trim in group:
                if trim != original:
                    warnings.append(
                        f"{blocks.pop(trim).place(0, None)}: the block for trim {trim:+g} m is a copy of that for "
                        f"trim {original:+g} m, which is the one that fits the other trims. The block for trim "
                        f"{trim:+g} m is left out; put in its own values."
                    )
        elif _must_differ(table, kind, group):
            unresolved.append(tuple(group))
    return replace(table, blocks=blocks, warnings=tuple(warnings), alike=tuple(unresolved))


def copies_in_use(table: Tabulated) -> Iterator[Suspect]:
    """The blocks that are alike, where the other trims do not show which is wrong. Each of them is suspect."""
    for first, *others in table.alike:
        for trim in others:
            cause = (
                f"the block for trim {trim:+g} m is a copy of that for trim {first:+g} m, or the other way round. "
                "The other trims do not show which is wrong, so both are used."
            )
            for suspect in in_block(table, trim, None, cause):
                yield from (suspect, replace(suspect, trim=first))


def _alike(table: Tabulated) -> list[list[float]]:
    """The trims, grouped by blocks that are the same, in the order of the file."""
    groups: list[list[float]] = []
    for trim in sorted(table.blocks, key=lambda trim: table.blocks[trim].order.min()):
        for group in groups:
            if _same(table.blocks[group[0]], table.blocks[trim]):
                group.append(trim)
                break
        else:
            groups.append([trim])
    return groups


def _same(one: TrimBlock, other: TrimBlock) -> bool:
    """Whether nearly all rows of the shorter block stand in the longer."""
    if len(one.at) == len(other.at):
        values, others = one.values, other.values
    else:
        _, rows, other_rows = np.intersect1d(one.at, other.at, return_indices=True)
        values, others = one.values[rows], other.values[other_rows]
    same = np.isclose(values, others, rtol=0, atol=1e-9, equal_nan=True).all(axis=1).sum()
    return bool(same > max(2, 0.9 * min(len(one.at), len(other.at))))


def _must_differ(table: Tabulated, kind: Columns, group: list[float]) -> bool:
    """Whether no ship has the same values at these trims. One set of angles may well serve several."""
    # A barge with like ends has the same KN by the head as by the stern.
    symmetric = len(group) == 2 and group[0] == -group[1] and "lcb" not in table.names
    return kind in (HYDROSTATICS.columns, CROSS_CURVES.columns) and not symmetric


def _original(table: Tabulated, kind: Columns, group: list[float], sound: list[float]) -> float | None:
    """The trim of the group at which its values fit the trend of the sound trims. None if that is not clear."""
    if len(sound) < 2:
        return None
    block = table.blocks[group[0]]
    trends = np.array([_trend(table, sound, trim, block.at) for trim in group])
    distances = (np.abs(trends - block.values) / scatter_of(table, kind, block.values)).reshape(
        len(group), -1
    )
    distances = distances[:, ~np.isnan(distances).any(axis=0)]
    if not distances.size:
        return None
    misfits = distances.mean(axis=1)
    best, second = np.sort(misfits)[:2]
    # Where the values may rightly be the same, only a gross misfit shows a copy.
    least = _LEAST_MISFIT if _must_differ(table, kind, group) else 1
    return group[int(misfits.argmin())] if second > max(_CLEARLY_FURTHER * best, least) else None


def _trend(table: Tabulated, sound: list[float], trim: float, at: Array) -> Array:
    """The values at a trim, on the parabola through the three nearest sound trims, or the line through two."""
    nearest = sorted(sound, key=lambda each: abs(each - trim))[:3]
    weights = np.polyfit(np.array(nearest) - trim, np.eye(len(nearest)), len(nearest) - 1)[-1]
    return np.tensordot(weights, [on_rows(table.blocks[each], at)[0] for each in nearest], axes=1)
