"""The shade on the permitted side of a limit. It ends wherever the limit is not known."""

import numpy as np
from numpy.typing import ArrayLike

from manualgen.base.numeric import Array, Mask, floats
from manualgen.content.chart import Fill, Shape
from manualgen.content.text import Label


def with_gaps(x: Array, y: Array, unbroken: Mask) -> tuple[Array, Array]:
    """The points, with a NaN in each interval between them that is not `unbroken`."""
    after = np.flatnonzero(~unbroken) + 1
    return np.insert(x, after, (x[after - 1] + x[after]) / 2), np.insert(y, after, np.nan)


def shade(
    label: Label, x: Array, low: ArrayLike, high: ArrayLike, fill: Fill = "permitted"
) -> tuple[Shape, ...]:
    """The area between two limits that are straight between the same `x`.

    An interval is left out if, at either end of it, a limit is NaN or the lower is above the higher.
    """
    lows, highs = (np.broadcast_to(floats(each), x.shape) for each in (low, high))
    is_open = np.concatenate([[False], lows <= highs, [False]])
    runs = np.flatnonzero(np.diff(is_open)).reshape(-1, 2)
    return tuple(
        Shape(
            label,
            np.append(x[run], x[run][::-1]),
            np.append(lows[run], highs[run][::-1]),
            fill,
            outlined=False,
        )
        for run in (slice(first, end) for first, end in runs if end - first > 1)
    )
