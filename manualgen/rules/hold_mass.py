"""Hold mass curves: the CCS guidelines for loading manuals, 4.5, and the IACS Common Structural Rules.

T is the summer draft, d the draft at mid-hold, and s the buoyancy on the hold for each metre of draft.
"""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from manualgen.numeric import Array

SEA_WATER = 1.025
CURVES = ("sea_max", "sea_min", "harbour_max", "harbour_min")


@dataclass(frozen=True, eq=False)
class Polyline:
    """Mass against draft, exactly, by its corners."""

    draft: Array
    mass: Array
    # With the numbers put in, for a surveyor to follow.
    formula: str

    def __call__(self, draft: Array | float) -> Array:
        return np.asarray(np.interp(draft, self.draft, self.mass))

    def __add__(self, mass: float) -> "Polyline":
        return Polyline(
            self.draft, self.mass + mass, f"{self.formula} {'+' if mass >= 0 else '−'} {abs(mass):.1f}"
        )

    def held(self, most: float) -> "Polyline":
        return _greatest(_least(self, _level(most)), _level(0))

    def corners(self, last_draft: float) -> Array:
        """The drafts of the corners from zero to a draft, with both ends."""
        bends = self.draft[1:-1][np.abs(np.diff(np.diff(self.mass) / np.diff(self.draft))) > 1e-3]
        return np.unique([0.0, *bends[bends < last_draft - 1e-9], last_draft])


# Deeper than any ship floats.
_DRAFTS = np.array([0.0, 100.0])


def _line(mass: float, at_draft: float, slope: float) -> Polyline:
    return Polyline(
        _DRAFTS, mass + slope * (_DRAFTS - at_draft), f"{mass:.1f} + {slope:.2f} × (d − {at_draft:.3f})"
    )


def _level(mass: float) -> Polyline:
    return Polyline(_DRAFTS, np.full(2, float(mass)), f"{mass:.1f}")


def _envelope(curves: tuple[Polyline, ...], pick: np.ufunc) -> Polyline:
    drafts = np.unique(np.concatenate([curve.draft for curve in curves]))
    crossings = []
    for first, second in combinations(curves, 2):
        gap = first(drafts) - second(drafts)
        i = np.flatnonzero(gap[:-1] * gap[1:] < 0)
        crossings.append(drafts[i] + (drafts[i + 1] - drafts[i]) * gap[i] / (gap[i] - gap[i + 1]))
    drafts = np.sort(np.concatenate([drafts, *crossings]))
    drafts = drafts[np.append(True, np.diff(drafts) > 1e-7)]
    formula = f"{pick.__name__[:3]}({', '.join(curve.formula for curve in curves)})"
    return Polyline(drafts, pick.reduce([curve(drafts) for curve in curves]), formula)


def _least(*curves: Polyline) -> Polyline:
    return _envelope(curves, np.minimum)


def _greatest(*curves: Polyline) -> Polyline:
    return _envelope(curves, np.maximum)


@dataclass(frozen=True)
class Design:
    """The design masses of one hold, or their sums for a pair. Zero where a mass does not apply."""

    s: float
    homogeneous: float
    full: float
    alternate: float
    block: float
    fuel: float
    may_be_empty: bool = False

    def __add__(self, other: "Design") -> "Design":
        return Design(
            self.s + other.s,
            self.homogeneous + other.homogeneous,
            self.full + other.full,
            self.alternate + other.alternate if self.alternate and other.alternate else 0.0,
            self.block + other.block if self.block and other.block else 0.0,
            self.fuel + other.fuel,
        )


@dataclass(frozen=True)
class Service:
    summer_draft: float
    heavy_ballast_draft: float
    multi_port: bool

    @property
    def full_from(self) -> float:
        """The least draft at which a hold may be full at sea."""
        return self.summer_draft * (0.67 if self.multi_port else 1.0)


Curves = dict[str, Polyline]


def _held(most: float, *curves: Polyline) -> Curves:
    return {name: curve.held(most) for name, curve in zip(CURVES, curves, strict=True)}


def ccs_hold(hold: Design, service: Service) -> Curves:
    """CCS 4.5.4 (2) to (7); in (7), M_max is M_Full, as in the guidelines' own example."""
    t, s = service.summer_draft, hold.s
    if hold.alternate:
        most = hold.alternate + hold.fuel
        raised = hold.alternate + 0.1 * hold.homogeneous
        sea_max, harbour_max = _line(raised, t, s), _line(raised, 0.67 * t, s)
    else:
        most = hold.full
        sea_max = _line(most, service.full_from, s)
        harbour_max = _line(1.15 * most if service.multi_port else most, 0.67 * t, s)
    least = min(s * (t - service.heavy_ballast_draft), 0.5 * hold.homogeneous)
    if service.multi_port:
        least = min(least, 0.17 * s * t)
    sea_min = _level(0) if hold.may_be_empty else _line(least, t, s)
    return _held(most, sea_max, sea_min, harbour_max, sea_min + -0.15 * most)


def ccs_pair(pair: Design, service: Service) -> Curves:
    """CCS 4.5.5 (2) and (3). It has no formula without multi-port loading, so the CSR one serves."""
    if not service.multi_port:
        return csr_pair(Design(pair.s, pair.homogeneous, pair.full, 0, 0, 0), service)
    t, s = service.summer_draft, pair.s
    if pair.alternate:
        most = pair.alternate + pair.fuel
        sea_max, harbour_max = _line(pair.alternate + 0.1 * pair.homogeneous, t, s), _line(1.15 * most, t, s)
    else:
        most = pair.full
        sea_max, harbour_max = _line(most, 0.67 * t, s), _line(1.15 * most, 0.67 * t, s)
    sea_min = _line(0, 0.75 * t, s)
    return _held(most, sea_max, sea_min, harbour_max, sea_min + -0.15 * most)


def csr_hold(hold: Design, service: Service) -> Curves:
    """CSR Part 1, Chapter 4, Appendix 1, 2."""
    t, s = service.summer_draft, hold.s
    if hold.alternate:
        most, sea_max = hold.alternate, _line(hold.alternate + 0.1 * hold.homogeneous, t, s)
    else:
        most, sea_max = hold.full, _line(hold.full, service.full_from, s)
    if hold.may_be_empty:
        sea_min = _level(0)
    elif service.multi_port:
        sea_min = _line(0, 0.83 * t, s)
    else:
        sea_min = _least(_line(0, service.heavy_ballast_draft, s), _line(0.5 * hold.homogeneous, t, s))
    return _with_harbour(most, sea_max, sea_min, _line(most, 0.67 * t, s))


def csr_pair(pair: Design, service: Service) -> Curves:
    """CSR Part 1, Chapter 4, Appendix 1, 3."""
    t, s = service.summer_draft, pair.s
    most, sea_max = pair.full, _least(_line(pair.full, service.full_from, s), _level(pair.full))
    if pair.block:
        most, sea_max = pair.block, _greatest(sea_max, _line(pair.block + 0.1 * pair.homogeneous, t, s))
    sea_min = _line(0, 0.75 * t if service.multi_port else service.heavy_ballast_draft, s)
    return _with_harbour(most, sea_max, sea_min, _line(pair.full, 0.67 * t, s))


def _with_harbour(most: float, sea_max: Polyline, sea_min: Polyline, at_two_thirds: Polyline) -> Curves:
    """In harbour the limits widen by 15 % of the greatest seagoing mass (Appendix 1, 1.1.4)."""
    return _held(
        most, sea_max, sea_min, _greatest(sea_max + 0.15 * most, at_two_thirds), sea_min + -0.15 * most
    )
