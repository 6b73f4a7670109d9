"""Interpolation in a ship's tables: linear along draft, displacement and trim, and never beyond them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np

from manualgen.base import splines
from manualgen.base.errors import InputError, MissingInput, OutsideTables
from manualgen.base.numeric import Array, Indices
from manualgen.ship.quantities import quantity

Key = Literal["draft", "displacement", "level", "sounding"]
_SAME_TRIM = 5e-4
# Tables of one ship print the same waterline to different numbers of digits.
_END_SLACK = 1e-5


class Source(Protocol):
    """Values by trim, and by draft or displacement."""

    @property
    def label(self) -> str: ...
    @property
    def key(self) -> Key: ...
    @property
    def names(self) -> tuple[str, ...]: ...
    @property
    def trims(self) -> tuple[float, ...]:
        """Empty where the values are for level trim, and stand in for any."""

    def span(self, trim: float) -> tuple[float, float]: ...
    def read(self, trim: float, at: Array, names: Sequence[str]) -> Array:
        """A row for each value of the key, and a column for each name."""


class Hydrostatics(Source, Protocol):
    def draft_at(self, trim: float, displacement: Array) -> Array: ...


@dataclass(frozen=True, eq=False)
class TrimBlock:
    """The rows of one trim, by rising key. A gap is NaN."""

    at: Array
    values: Array
    # Names the file, row and column of a value, or of its row's key.
    place: Callable[[int, int | None], str]
    # Where each row stands in the file.
    order: Indices


@dataclass(frozen=True, eq=False)
class Tabulated:
    label: str
    key: Key
    names: tuple[str, ...]
    blocks: Mapping[float, TrimBlock]
    # The origin and the direction of x in the file, for quoting its values.
    datum: tuple[float, int] = (0.0, 1)

    @property
    def trims(self) -> tuple[float, ...]:
        return () if list(self.blocks) == [0.0] else tuple(sorted(self.blocks))

    def neighbours(self, trim: float) -> list[tuple[float, float]]:
        """The one or two tabulated trims that serve a trim, with their weights."""
        if not self.trims:
            return [(0.0, 1.0)]
        nearest = min(self.trims, key=lambda given: abs(given - trim))
        if abs(nearest - trim) <= _SAME_TRIM:
            return [(nearest, 1.0)]
        if not self.trims[0] < trim < self.trims[-1]:
            raise OutsideTables(
                f"{self.label}: trim {trim:.3f} m is {abs(trim - nearest):.3f} m outside the table, "
                f"which covers {self.trims[0]:g} to {self.trims[-1]:g} m."
            )
        above = int(np.searchsorted(self.trims, trim))
        low, high = self.trims[above - 1 : above + 1]
        return [(low, (high - trim) / (high - low)), (high, (trim - low) / (high - low))]

    def span(self, trim: float) -> tuple[float, float]:
        blocks = [self.blocks[given] for given, _ in self.neighbours(trim)]
        return float(max(block.at[0] for block in blocks)), float(min(block.at[-1] for block in blocks))

    def rows(self, trim: float) -> Array:
        """The values of the key at which the table has rows."""
        low, high = self.span(trim)
        at = np.unique(np.concatenate([self.blocks[given].at for given, _ in self.neighbours(trim)]))
        return at[(at >= low) & (at <= high)]

    def column(self, trim: float, name: str) -> Array:
        """One tabulated trim's values as they stand; NaN throughout if there is no such column."""
        block = self.blocks[trim]
        return (
            block.values[:, self.names.index(name)] if name in self.names else np.full(len(block.at), np.nan)
        )

    def read(self, trim: float, at: Array, names: Sequence[str]) -> Array:
        for name in names:
            if name not in self.names:
                error = InputError if name == "km" else MissingInput
                raise error(
                    f'{self.label}: there is no column "{name}". If it has another heading, name it in "columns".'
                )
        at = within(self.label, self.key, at, self.span(trim), trim if self.trims else None)
        wanted = [self.names.index(name) for name in names]
        result = np.zeros((len(at), len(names)))
        for given, weight in self.neighbours(trim):
            block = self.blocks[given]
            below, above, share = bracket(block.at, at)
            values = block.values[:, wanted]
            result += weight * (values[below] + share[:, None] * (values[above] - values[below]))
            for row, column in np.argwhere(np.isnan(result))[:1]:
                gap = below[row] if np.isnan(values[below[row], column]) else above[row]
                raise InputError(
                    f'{block.place(gap, wanted[column])}: the value for "{names[column]}" is missing, and '
                    f"{self.key} {at[row]:g} {quantity(self.key).unit} needs it. Fill it in, or take that row out."
                )
        return result

    def read_curved(self, trim: float, at: Array, names: Sequence[str]) -> Array:
        straight, wanted = self.read(trim, at, names), [self.names.index(name) for name in names]
        curved = np.zeros_like(straight)
        for given, weight in self.neighbours(trim):
            block = self.blocks[given]
            whole = ~np.isnan(block.values[:, wanted]).any(axis=1)
            if whole.sum() < 3:
                return straight
            x, y = block.at[whole], block.values[whole][:, wanted]
            curved += weight * splines.evaluated(
                x, splines.cubics(x, y, splines.shape_preserving_slopes(x, y)), at
            )
        return curved

    def draft_at(self, trim: float, displacement: Array) -> Array:
        drafts = self.rows(trim)
        known = self.read(trim, drafts, ["displacement"])[:, 0]
        span = float(known[0]), float(known[-1])
        return np.interp(
            within(self.label, "displacement", displacement, span, trim if self.trims else None),
            known,
            drafts,
        )


@dataclass(frozen=True)
class Constant:
    """One value at every draft and trim."""

    label: str
    names: tuple[str, ...]
    value: float
    key: Key = "draft"
    trims: tuple[float, ...] = ()

    def span(self, trim: float) -> tuple[float, float]:
        return 0.0, np.inf

    def read(self, trim: float, at: Array, names: Sequence[str]) -> Array:
        return np.full((len(at), len(names)), self.value)


def bracket(rows: Array, at: Array) -> tuple[Indices, Indices, Array]:
    """The rows on each side of each value, and its share of the way; a value on a row needs no other."""
    above = np.minimum(np.searchsorted(rows, at - 1e-9), len(rows) - 1)
    below = np.where(rows[above] - at < 1e-9, above, np.maximum(above - 1, 0))
    return below, above, (at - rows[below]) / np.where(above > below, rows[above] - rows[below], np.inf)


def covers(span: tuple[float, float], at: Array) -> np.ndarray:
    return (at >= span[0] - _END_SLACK * abs(span[0])) & (at <= span[1] + _END_SLACK * abs(span[1]))


def within(label: str, key: Key, at: Array, span: tuple[float, float], trim: float | None = None) -> Array:
    outside = at[~covers(span, at)]
    if len(outside):
        excess = np.maximum(span[0] - outside, outside - span[1])
        unit, digits = quantity(key).unit, 1 if key == "displacement" else 3
        raise OutsideTables(
            f"{label}: {key} {outside[excess.argmax()]:.{digits}f} {unit} is {excess.max():.{digits}f} {unit} "
            f"outside the table, which covers {span[0]:.{digits}f} to {span[1]:.{digits}f} {unit}"
            + ("." if trim is None else f" at trim {trim:.3f} m.")
        )
    return np.clip(at, *span)
