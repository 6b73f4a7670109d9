"""How the workbook judges each criterion of `rules.register`, or why it cannot.

A criterion that applies to a ship and has no entry here, or whose check was not written, withholds the pass:
see `coverage.forgotten`.
"""

from dataclasses import dataclass
from typing import TypeAlias

from manualgen.content.text import Text
from manualgen.rules import (
    flooded_hold,
    flooding,
    grain,
    hold_mass,
    hull_girder,
    intact,
    load_line,
    operating,
    visibility,
    weather,
)
from manualgen.rules.criterion import Criterion


@dataclass(frozen=True)
class KgBound:
    """One end of the range of KG that the limit tables permit. It stands for all the criteria behind them."""

    name: str
    label: Text
    at_most: bool
    unit: str = "m"


MAX_KG = KgBound("max_kg", Text("office.kg_against_most"), at_most=True)
MIN_KG = KgBound("min_kg", Text("office.kg_against_least"), at_most=False)
# What a check of the workbook is known by.
CheckKey: TypeAlias = Criterion | KgBound


@dataclass(frozen=True)
class OwnFormula:
    """A check that has this criterion as its key compares the attained value with the limit."""


@dataclass(frozen=True)
class Through:
    """The criterion is part of the limit of these checks, so a loading that fails it fails one of them."""

    checks: tuple[CheckKey, ...]


@dataclass(frozen=True)
class NoPass:
    """The workbook cannot show a failure. A `Gap` that names the criterion withholds the pass wherever it may fail."""

    why: str


@dataclass(frozen=True)
class NotForALoading:
    """The criterion applies only to something that cannot be entered in the workbook."""

    why: str


Method: TypeAlias = OwnFormula | Through | NoPass | NotForALoading

_WITH_OWN_FORMULA = (
    intact.GM,
    intact.UPRIGHT_DECK_DRY,
    grain.MOMENT,
    load_line.DRAFT,
    hull_girder.SHEAR,
    hull_girder.BENDING,
    hull_girder.FLOODED_SHEAR,
    hull_girder.FLOODED_BENDING,
    hold_mass.CCS_MAX,
    hold_mass.CCS_MIN,
    hold_mass.CSR_MAX,
    hold_mass.CSR_MIN,
    flooded_hold.FLOODED_CARGO,
    operating.TANK_TOP_LOAD,
    operating.TWEEN_DECK_LOAD,
    operating.CARGO_DENSITY,
    operating.DECK_LOAD,
    operating.HATCH_LOAD,
    operating.MIN_DRAFT_FORE,
    operating.MIN_DRAFT_AFT,
    operating.MAX_DRAFT_FORE,
    operating.PROPELLER,
    operating.HOLD_ROOM,
    operating.BALLAST_HOLD_FULL,
    visibility.SIGHT_LINE,
)
_IN_THE_MAXIMUM_KG = (
    # The KG limits are worked from the ship's set of criteria, whatever is in it.
    *(criterion for each in intact.CRITERIA_SETS.values() for criterion in each.rules),
    intact.DAMAGE_GM,
    intact.ONE_SIDE_ICED,
    weather.STEADY_HEEL,
    flooding.SURVIVAL,
    flooding.AFLOAT,
    flooding.OPENINGS,
    flooding.HEEL,
    flooding.GM,
    flooding.RANGE,
    flooding.RESIDUAL_GZ,
    flooding.RESIDUAL_AREA,
)
_OF_A_SEQUENCE = (
    operating.SEQUENCE_TRIM,
    operating.SEQUENCE_GM,
    operating.BERTH_DRAFT,
    operating.UNDER_KEEL,
    operating.AIR_DRAFT,
    operating.BALLAST_IN_HOLD,
)
_OF_DESIGN_BALLAST = (
    operating.BALLAST_STERN_TRIM,
    operating.BALLAST_TRIM,
    operating.BALLAST_PROPELLER,
    operating.BALLAST_DRAFT_FORE,
)

METHODS: dict[Criterion, Method] = {
    **dict.fromkeys(_IN_THE_MAXIMUM_KG, Through((MAX_KG,))),
    # A stiff ship rolls further to windward, so this criterion may set a minimum KG too.
    weather.AREAS: Through((MAX_KG, MIN_KG)),
    **dict.fromkeys((grain.HEEL, grain.RESIDUAL_AREA), Through((grain.MOMENT,))),
    # With grain, the check of GM takes the Grain Code's minimum; with timber, that for timber.
    **dict.fromkeys((grain.GM, intact.TIMBER_GM), Through((intact.GM,))),
    **dict.fromkeys(_WITH_OWN_FORMULA, OwnFormula()),
    **dict.fromkeys(
        (intact.LIST, grain.UPRIGHT),
        NoPass("The angle of list needs the GZ curve, and the limit tables are for an upright ship."),
    ),
    **dict.fromkeys(_OF_A_SEQUENCE, NotForALoading("Only the steps of a sequence are held to it.")),
    **dict.fromkeys(_OF_DESIGN_BALLAST, NotForALoading("Only the design ballast conditions are held to it.")),
}


def checks_for(criterion: Criterion) -> tuple[CheckKey, ...]:
    """The keys of the checks or gaps that the workbook needs for a criterion. One with no entry needs its own."""
    match METHODS.get(criterion):
        case Through(checks):
            return checks
        case NotForALoading():
            return ()
        case _:
            return (criterion,)
