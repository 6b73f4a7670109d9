"""The checks of stability that the Loading sheet and the quick check share, with the margins that both keep."""

from collections.abc import Sequence
from dataclasses import dataclass

from manualgen.limits.stability import criteria_of
from manualgen.office.kit.formulas import NONE, Working
from manualgen.office.model.checks import CheckCells, check
from manualgen.office.model.register import MAX_KG, MIN_KG
from manualgen.rules import grain, intact
from manualgen.ship.hull_tables import FromHull
from manualgen.ship.input_tables import CROSS_CURVES
from manualgen.ship.ship import Ship

# How far reading between the tables' rows and trims may be out: in m, and as a share of the allowable moment.
_KG_DOUBT = 0.01
_DRAFT_DOUBT = 0.005
_MOMENT_DOUBT = 0.005
# Limits worked from a hull bend between trims, as those from tables do not. The doubt is then so many times as wide.
_MORE_FROM_HULL = 2.5


@dataclass(frozen=True)
class Loaded:
    """Cells or expressions for the ship as it is loaded, in t, m and t m. KG and GM are corrected for free surfaces."""

    mass: str
    kg: str
    gm: str
    grain_moment: str
    is_at_sea: str
    has_grain: str


@dataclass(frozen=True)
class Limits:
    """Cells or expressions for the limits, in m and t m. The defaults are for no tables."""

    least_gm: str
    # The factor on the doubt of reading the tables.
    wider: str
    max_kg: str = NONE
    min_kg: str = NONE
    allowable_moment: str = NONE
    # How far the KG limits may be out, beyond the doubt of reading the tables.
    further_kg_doubt: str = "0"


def limits_of(ship: Ship, *from_tables: str) -> Limits:
    """The limits of the ship in its case. `from_tables` are the fields of Limits from `max_kg` on."""
    is_from_hull = from_tables and ship.has(CROSS_CURVES) and isinstance(ship.cross_curves, FromHull)
    return Limits(str(criteria_of(ship).least_gm), str(_MORE_FROM_HULL if is_from_hull else 1), *from_tables)


def limit_checks(working: Working, loaded: Loaded, limits: Limits) -> list[CheckCells]:
    """The checks of GM, of KG against both its limits, and of the grain heeling moment."""
    kg, at_sea, allowable = loaded.kg, loaded.is_at_sea, limits.allowable_moment
    with_grain = f"AND({at_sea},{loaded.has_grain})"
    least_gm = f"IF({with_grain},{grain.LEAST_GM},{limits.least_gm})"
    has_min_kg = f"AND({at_sea},ISNUMBER({limits.min_kg}),{limits.min_kg}>0)"
    kg_doubt = f"{limits.wider}*{_KG_DOUBT}+{limits.further_kg_doubt}"
    # A small allowable moment is read no more closely than a middling one.
    moment_doubt = f"{limits.wider}*{_MOMENT_DOUBT}*MAX({allowable},{loaded.mass}/10)"
    return [
        check(working, intact.GM, 3, loaded.gm, least_gm, doubt=_KG_DOUBT / 2),
        check(working, MAX_KG, 3, kg, limits.max_kg, applies=at_sea, doubt=kg_doubt),
        check(working, MIN_KG, 3, kg, limits.min_kg, applies=has_min_kg, doubt=kg_doubt),
        check(
            working, grain.MOMENT, 0, loaded.grain_moment, allowable, applies=with_grain, doubt=moment_doubt
        ),
    ]


def deck_check(ship: Ship, working: Working, deeper_end: str) -> CheckCells:
    """The check of the draft at the deeper end, in m, against the depth."""
    return check(
        working, intact.UPRIGHT_DECK_DRY, 3, deeper_end, str(ship.particulars.depth), doubt=_DRAFT_DOUBT
    )


def worst_state(checks: Sequence[CheckCells]) -> str:
    """An expression for the worst of their states."""
    return f"MAX({','.join(each.state for each in checks)})"
