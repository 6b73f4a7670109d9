"""Mass against draft as straight lines between exact corners, and the least or greatest of several such."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from manualgen.base.numeric import Array

# From the keel to deeper than any ship floats.
_DRAFTS = np.array([0.0, 100.0])


@dataclass(frozen=True, eq=False)
class MassCurve:
    """A mass in t against the draft in m, as straight lines between points."""

    draft: Array
    mass: Array
    # With the numbers put in, for a surveyor to follow.
    formula: str

    def __call__(self, draft: Array | float) -> Array:
        """The mass in t at each draft in m."""
        return np.asarray(np.interp(draft, self.draft, self.mass))

    def raised(self, mass: float) -> "MassCurve":
        """The curve with a mass added at every draft; lowered if that is negative."""
        sign = "+" if mass >= 0 else "−"
        return MassCurve(self.draft, self.mass + mass, f"{self.formula} {sign} {abs(mass):.1f}")

    def capped(self, most: float) -> "MassCurve":
        """The curve held between zero and a greatest mass."""
        return greatest(least(self, constant(most)), constant(0))

    def corners(self, last_draft: float) -> Array:
        """The drafts of the corners from zero to a draft, with both ends."""
        slopes = np.diff(self.mass) / np.diff(self.draft)
        bends = self.draft[1:-1][np.abs(np.diff(slopes)) > 1e-3]
        return np.unique([0.0, *bends[bends < last_draft - 1e-9], last_draft])


def line(mass: float, at_draft: float, slope: float) -> MassCurve:
    """The straight line through a mass at a draft, rising by a slope in t/m."""
    formula = f"{mass:.1f} + {slope:.2f} × (d − {at_draft:.3f})"
    return MassCurve(_DRAFTS, mass + slope * (_DRAFTS - at_draft), formula)


def constant(mass: float) -> MassCurve:
    """The same mass at every draft."""
    return MassCurve(_DRAFTS, np.full(2, float(mass)), f"{mass:.1f}")


def _envelope(curves: tuple[MassCurve, ...], pick: np.ufunc, name: str) -> MassCurve:
    """The least or the greatest of the curves, as `pick` chooses.

    Its corners are those of the curves, and the drafts at which two of them cross.
    """
    drafts = np.unique(np.concatenate([curve.draft for curve in curves]))
    crossings = []
    for first, second in combinations(curves, 2):
        gap = first(drafts) - second(drafts)
        i = np.flatnonzero(gap[:-1] * gap[1:] < 0)
        crossings.append(drafts[i] + (drafts[i + 1] - drafts[i]) * gap[i] / (gap[i] - gap[i + 1]))
    drafts = np.sort(np.concatenate([drafts, *crossings]))
    drafts = drafts[np.append(True, np.diff(drafts) > 1e-7)]
    formula = f"{name}({', '.join(curve.formula for curve in curves)})"
    return MassCurve(drafts, pick.reduce([curve(drafts) for curve in curves]), formula)


def least(*curves: MassCurve) -> MassCurve:
    """At each draft, the least mass of any of the curves."""
    return _envelope(curves, np.minimum, "min")


def greatest(*curves: MassCurve) -> MassCurve:
    """At each draft, the greatest mass of any of the curves."""
    return _envelope(curves, np.maximum, "max")
