"""Hold mass curves: the CCS guidelines for loading manuals, 4.5, and the IACS Common Structural Rules.

Masses are in t and drafts in m. T is the summer draft for the guidelines, and the scantling draft for the Common
Structural Rules. d is the draft at mid-hold, T_HB the draft there in heavy ballast, and
s the buoyancy on the hold for each metre of draft. Every curve is held between zero and its greatest mass, M_max.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from manualgen.base.polyline import MassCurve, constant, greatest, least, line
from manualgen.rules.criterion import Criterion, Subject

# In t/m3.
SEA_WATER = 1.025
CURVES = ("sea_max", "sea_min", "harbour_max", "harbour_min")
Curves = dict[str, MassCurve]

CCS_MAX = Criterion("hold_mass_max", "CCS 4.5", Subject.HOLD_MASS, "t", at_most=True)
CCS_MIN = Criterion("hold_mass_min", "CCS 4.5", Subject.HOLD_MASS, "t")
CSR_MAX = replace(CCS_MAX, clause="CSR 1-4, App. 1")
CSR_MIN = replace(CCS_MIN, clause="CSR 1-4, App. 1")

# Shares of T: with multi-port loading, a hold may be full from the first, and be empty up to the second;
# a pair may be empty up to the third.
FULL_FROM = 0.67
HOLD_EMPTY_TO = 0.83
PAIR_EMPTY_TO = 0.75
# In harbour the limits widen by this share of M_max.
_HARBOUR_MARGIN = 0.15


def buoyancy_per_metre(volume: float, height: float) -> float:
    """s = 1.025 V / h in t/m, from the hold's volume in m3 and its height in m, both to the deck (CCS 4.5.4(1))."""
    return SEA_WATER * volume / height


def full_mass(homogeneous_mass: float, volume: float) -> float:
    """M_Full in t: the greater of M_H and 1.0 t/m3 times the volume in m3 to the top of the coaming (CCS 4.5.4(1))."""
    return max(homogeneous_mass, volume)


@dataclass(frozen=True)
class Design:
    """The design masses of one hold, or their sums for a pair. Zero where a mass does not apply."""

    s: float
    # M_H, M_Full, M_HD and M_BLK.
    homogeneous: float
    full: float
    alternate: float
    block: float
    # M_DBF, the fuel in the double bottom.
    fuel: float
    may_be_empty: bool = False

    @property
    def alternate_design_load(self) -> float:
        """M_HD + 0.1 M_H, which the structure is designed for."""
        return self.alternate + 0.1 * self.homogeneous


def block_pairs(has_block_mass: Sequence[bool]) -> list[bool]:
    """For each two neighbours, whether the holds' block masses alone show that they are designed as one block.

    They do only where neither has another neighbour with a block mass (CSR Part 1, Chapter 4, Appendix 1, 3).
    """
    padded = [False, *has_block_mass, False]
    return [
        padded[first : first + 4] == [False, True, True, False] for first in range(len(has_block_mass) - 1)
    ]


def pair_design(first: Design, second: Design) -> Design:
    """The sums for two neighbours. They have an M_HD or an M_BLK only if each of them has one (CCS 4.5.5)."""
    return Design(
        s=first.s + second.s,
        homogeneous=first.homogeneous + second.homogeneous,
        full=first.full + second.full,
        alternate=first.alternate + second.alternate if first.alternate and second.alternate else 0.0,
        block=first.block + second.block if first.block and second.block else 0.0,
        fuel=first.fuel + second.fuel,
    )


@dataclass(frozen=True)
class Service:
    """T and T_HB in m, and whether she may load in several ports."""

    design_draft: float
    heavy_ballast_draft: float
    multi_port: bool

    @property
    def full_from(self) -> float:
        """The least draft at which a hold may be full at sea: 0.67 T with multi-port loading, and otherwise T."""
        return self.design_draft * FULL_FROM if self.multi_port else self.design_draft


def _curves(most: float, sea_max: MassCurve, sea_min: MassCurve, harbour_max: MassCurve) -> Curves:
    """Under both rules, the minimum in harbour is that at sea less 0.15 M_max."""
    harbour_min = sea_min.raised(-_HARBOUR_MARGIN * most)
    curves = (sea_max, sea_min, harbour_max, harbour_min)
    return {name: curve.capped(most) for name, curve in zip(CURVES, curves, strict=True)}


def ccs_hold(hold: Design, service: Service) -> Curves:
    """The four curves of one hold (CCS 4.5.4(2) to 4.5.4(7)).

    A hold with an M_HD has M_max = M_HD + M_DBF. Its maximum runs through M_HD + 0.1 M_H: at T at sea, and at
    0.67 T in harbour. Any other has M_max = M_Full, as in the guidelines' own example. Its maximum runs through
    M_Full at `Service.full_from`, and in harbour through M_Full at 0.67 T, or 1.15 M_Full with multi-port loading.
    The minimum at T is the least of s (T - T_HB), 0.5 M_H and, with multi-port loading, 0.17 s T.
    """
    t, s = service.design_draft, hold.s
    if hold.alternate:
        most = hold.alternate + hold.fuel
        sea_max = line(hold.alternate_design_load, t, s)
        harbour_max = line(hold.alternate_design_load, FULL_FROM * t, s)
    else:
        most = hold.full
        sea_max = line(most, service.full_from, s)
        harbour_max = line(1.15 * most if service.multi_port else most, FULL_FROM * t, s)
    least_at_t = min(s * (t - service.heavy_ballast_draft), 0.5 * hold.homogeneous)
    if service.multi_port:
        least_at_t = min(least_at_t, 0.17 * s * t)
    sea_min = constant(0) if hold.may_be_empty else line(least_at_t, t, s)
    return _curves(most, sea_max, sea_min, harbour_max)


def ccs_pair(pair: Design, service: Service) -> Curves:
    """The four curves of two neighbours (CCS 4.5.5(2) and 4.5.5(3)).

    Where both have an M_HD, M_max = M_HD + M_DBF, and the maximum at T is M_HD + 0.1 M_H at sea and 1.15 M_max in
    harbour. Otherwise M_max = M_Full, and the maximum at 0.67 T is M_max at sea and 1.15 M_max in harbour. The
    minimum is s (d - 0.75 T). The guidelines have no formula without multi-port loading, so `csr_pair` serves.
    """
    if not service.multi_port:
        return csr_pair(replace(pair, block=0.0), service)
    t, s = service.design_draft, pair.s
    if pair.alternate:
        most = pair.alternate + pair.fuel
        sea_max = line(pair.alternate_design_load, t, s)
        harbour_max = line(1.15 * most, t, s)
    else:
        most = pair.full
        sea_max = line(most, FULL_FROM * t, s)
        harbour_max = line(1.15 * most, FULL_FROM * t, s)
    return _curves(most, sea_max, line(0, PAIR_EMPTY_TO * t, s), harbour_max)


def _csr_harbour_max(sea_max: MassCurve, most: float, at_two_thirds: MassCurve) -> MassCurve:
    """The greater of the seagoing maximum plus 0.15 M_max, and the line through the full mass at 0.67 T."""
    return greatest(sea_max.raised(_HARBOUR_MARGIN * most), at_two_thirds)


def csr_hold(hold: Design, service: Service) -> Curves:
    """The four curves of one hold (CSR Part 1, Chapter 4, Appendix 1, 2).

    A hold with an M_HD has M_max = M_HD, and its maximum runs through M_HD + 0.1 M_H at T. Any other has
    M_max = M_Full, reached at `Service.full_from`. The minimum is s (d - 0.83 T) with multi-port loading, and
    otherwise the lesser of s (d - T_HB) and 0.5 M_H - s (T - d).
    """
    t, s = service.design_draft, hold.s
    if hold.alternate:
        most, sea_max = hold.alternate, line(hold.alternate_design_load, t, s)
    else:
        most, sea_max = hold.full, line(hold.full, service.full_from, s)
    if hold.may_be_empty:
        sea_min = constant(0)
    elif service.multi_port:
        sea_min = line(0, HOLD_EMPTY_TO * t, s)
    else:
        sea_min = least(line(0, service.heavy_ballast_draft, s), line(0.5 * hold.homogeneous, t, s))
    return _curves(most, sea_max, sea_min, _csr_harbour_max(sea_max, most, line(most, FULL_FROM * t, s)))


def csr_pair(pair: Design, service: Service) -> Curves:
    """The four curves of two neighbours (CSR Part 1, Chapter 4, Appendix 1, 3).

    The maximum is M_Full, reached at `Service.full_from`. A pair designed for block loading has M_max = M_BLK, and
    may also follow the line through M_BLK + 0.1 M_H at T. The minimum is s (d - 0.75 T) with multi-port loading,
    and otherwise s (d - T_HB).
    """
    t, s = service.design_draft, pair.s
    most = pair.full
    sea_max = least(line(pair.full, service.full_from, s), constant(pair.full))
    if pair.block:
        most = pair.block
        sea_max = greatest(sea_max, line(pair.block + 0.1 * pair.homogeneous, t, s))
    sea_min = line(0, PAIR_EMPTY_TO * t if service.multi_port else service.heavy_ballast_draft, s)
    return _curves(most, sea_max, sea_min, _csr_harbour_max(sea_max, most, line(pair.full, FULL_FROM * t, s)))
