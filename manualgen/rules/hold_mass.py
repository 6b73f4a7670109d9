"""Hold mass curves: the CCS guidelines for loading manuals, 4.5, and the IACS Common Structural Rules (CSR).

The double bottom carries the difference between the mass in a hold and the buoyancy under it. So the greatest and the
least mass both rise with the draft. Each limit is made of straight lines through design points:

    M(d) = M0 + s (d - d0),    written line(M0, d0, s) in the code

    d       draft at mid-hold, m
    T       summer draft for CCS, scantling draft for CSR, m
    T_HB    draft at mid-hold in heavy ballast, m
    s       buoyancy on the hold for each metre of draft, t/m
    M_H     cargo in homogeneous loading, t
    M_Full  cargo that fills the hold, t; see `full_mass`
    M_HD    cargo in alternate loading, t
    M_BLK   cargo in block loading, t
    M_DBF   fuel in the double bottom, t
    M_max   the greatest mass at any draft, t

For a pair of holds, s and each mass are the sums for both. Every curve is held between zero and M_max. "Multi-port"
means that the ship is designed to load and unload in several ports.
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

    Maximum, for a hold with an M_HD, where M_max = M_HD + M_DBF:

        at sea        M_HD + 0.1 M_H - s (T - d)
        in harbour    M_HD + 0.1 M_H - s (0.67 T - d)

    For any other hold, M_max = M_Full, as in the guidelines' own example:

                      multi-port                       otherwise
        at sea        M_Full - s (0.67 T - d)          M_Full - s (T - d)
        in harbour    1.15 M_Full - s (0.67 T - d)     M_Full - s (0.67 T - d)

    The minimum at sea is M0 - s (T - d), where M0 is the least of s (T - T_HB), 0.5 M_H and, if multi-port, 0.17 s T.
    It is zero for a hold that may be empty. In harbour it is 0.15 M_max less.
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

                              both have an M_HD              otherwise
        M_max                 M_HD + M_DBF                   M_Full
        maximum at sea        M_HD + 0.1 M_H - s (T - d)     M_Full - s (0.67 T - d)
        maximum in harbour    1.15 M_max - s (T - d)         1.15 M_Full - s (0.67 T - d)

    The minimum at sea is s (d - 0.75 T), and in harbour 0.15 M_max less. These are for multi-port loading. The
    guidelines have no formula without it, so we then use `csr_pair`, with no block loading.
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

                              with an M_HD                   otherwise
        M_max                 M_HD                           M_Full
        maximum at sea        M_HD + 0.1 M_H - s (T - d)     M_Full - s (d0 - d)

    d0 is 0.67 T if multi-port, and otherwise T. The other curves are:

        maximum in harbour    max(that at sea + 0.15 M_max, M_max - s (0.67 T - d))
        minimum at sea        0 for a hold that may be empty; s (d - 0.83 T) if multi-port;
                              and otherwise min(s (d - T_HB), 0.5 M_H - s (T - d))
        minimum in harbour    that at sea - 0.15 M_max

    The design points are the Rules' own; the straight lines through them are our reading.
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

        maximum at sea        min(M_Full, M_Full - s (d0 - d))
        maximum in harbour    max(that at sea + 0.15 M_max, M_Full - s (0.67 T - d))
        minimum at sea        s (d - 0.75 T) if multi-port, and otherwise s (d - T_HB)
        minimum in harbour    that at sea - 0.15 M_max

    d0 is 0.67 T if multi-port, and otherwise T. M_max is M_Full. A pair designed for block loading has M_max = M_BLK,
    and its maximum at sea is the greater of the one above and M_BLK + 0.1 M_H - s (T - d).
    """
    t, s = service.design_draft, pair.s
    most = pair.full
    sea_max = least(line(pair.full, service.full_from, s), constant(pair.full))
    if pair.block:
        most = pair.block
        sea_max = greatest(sea_max, line(pair.block + 0.1 * pair.homogeneous, t, s))
    sea_min = line(0, PAIR_EMPTY_TO * t if service.multi_port else service.heavy_ballast_draft, s)
    return _curves(most, sea_max, sea_min, _csr_harbour_max(sea_max, most, line(pair.full, FULL_FROM * t, s)))
