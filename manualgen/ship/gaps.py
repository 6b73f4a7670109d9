"""Working round the values that her tables lack: one of them costs only the rows that need it."""

from collections.abc import Callable

import numpy as np

from manualgen.base.errors import MissingValue
from manualgen.base.numeric import Array, Mask


def workable(at: Array, work: Callable[[Array], object]) -> Mask:
    """For each value, whether `work` can be done with it, without raising MissingValue."""
    try:
        if len(at):
            work(at)
    except MissingValue:
        if len(at) == 1:
            return np.zeros(1, bool)
        # One gap stops its whole batch, so the halves are tried apart.
        return np.concatenate([workable(half, work) for half in np.array_split(at, 2)])
    return np.ones(len(at), bool)


def nan_at_gaps(at: Array, work: Callable[[Array], Array], columns: int) -> Array:
    """What `work` gives, with a row for each value and this many columns. A row that needs a gap is NaN."""
    try:
        return work(at).reshape(len(at), columns)
    except MissingValue:
        rows = np.full((len(at), columns), np.nan)
        known = workable(at, work)
        if known.any():
            rows[known] = work(at[known]).reshape(-1, columns)
        return rows
