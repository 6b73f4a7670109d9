"""A loading condition as worked out, intact and with a hold flooded."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from manualgen.base.numeric import Array
from manualgen.content.text import Label, Text
from manualgen.geometry.gz_curves import GzCurves
from manualgen.limits.flooded_openings import FloodOpening
from manualgen.loading.checks import Check
from manualgen.loading.deadweight import Item
from manualgen.loading.floating import FloatingPosition
from manualgen.loading.hold_loads import HoldLoad
from manualgen.loading.intact_stability import GrainResult, IntactStability
from manualgen.loading.strength import HullGirderLoads
from manualgen.loading.verdict import Findings, Judgement, Purpose, Scope, Verdict, judged
from manualgen.rules import flooding
from manualgen.rules.criterion import Subject
from manualgen.ship.condition import Condition
from manualgen.ship.input_tables import CROSS_CURVES, FLOODING_ANGLES


@dataclass(frozen=True, eq=False)
class Assessment:
    """A loading condition with everything that was worked out for it."""

    name: str
    title: Label
    condition: Condition
    # The deadweight, and its sum with lightship.
    items: list[Item]
    total_weight: Item
    floating: FloatingPosition
    stability: IntactStability
    girder: HullGirderLoads | None
    holds: tuple[HoldLoad, ...]
    scope: Scope
    findings: Findings
    # The warnings on its entries, which are among the findings too.
    unlikely_entries: tuple[Text, ...]
    # Each hold flooded, where her verdict needs that.
    flooded: tuple["Flooded", ...] = ()
    # With ice on timber this is the worst of three load cases, and these are the other two.
    other_icings: tuple["Assessment", ...] = ()

    @property
    def kg_fluid(self) -> float:
        """KG corrected for free surfaces, in m."""
        return self.total_weight.vcg + self.total_weight.fsm / self.total_weight.mass

    @property
    def km(self) -> float:
        """KM at her draft and trim, in m."""
        return float(self.floating.waterlines.km[0])

    @property
    def gm(self) -> float:
        """GM corrected for free surfaces, in m."""
        return self.km - self.kg_fluid

    @property
    def list_angle(self) -> float:
        """Her list in degrees, positive to starboard. NaN if she capsizes, or if it is not known."""
        return self.stability.list_angle

    @property
    def gz_curves(self) -> GzCurves | None:
        """Her GZ curve; None where her tables do not give it."""
        return self.stability.gz_curves

    @property
    def grain(self) -> GrainResult | None:
        """Her stability after the grain has shifted; None with no grain at sea, or no GZ curve."""
        return self.stability.grain

    @property
    def has_grain(self) -> bool:
        """Whether she is at sea with grain, and so held to the grain criteria."""
        return Subject.GRAIN in self.scope.needed

    @property
    def is_beyond_tables(self) -> bool:
        """Whether she floats where her tables of stability or of hydrostatics do not reach."""
        has_curves = all(
            self.floating.waterlines.ship.has(table) for table in (CROSS_CURVES, FLOODING_ANGLES)
        )
        return self.floating.is_estimate or (self.condition.is_seagoing and has_curves and not self.gz_curves)

    @property
    def checks(self) -> tuple[Check, ...]:
        """Every criterion that was applied."""
        return self.findings.checks

    @property
    def warnings(self) -> tuple[Text, ...]:
        """What the user is warned of, beside what is unchecked."""
        return self.findings.warnings

    @property
    def purpose(self) -> Purpose:
        """What the verdict is for."""
        return Purpose.of(self.condition)

    @property
    def is_for_sailing(self) -> bool:
        """Whether it is a condition to sail in: at sea, not the empty ship, and no design case for strength."""
        return self.condition.is_seagoing and self.purpose == Purpose.SEA

    @cached_property
    def judgement(self) -> Judgement:
        """Her verdict, with what failed, what is unchecked and what is not covered."""
        return judged(self.scope, self.findings, self.purpose)

    @property
    def verdict(self) -> Verdict:
        """The verdict of her `judgement`."""
        return self.judgement.verdict

    def gz(self, heel: Array) -> Array:
        """GZ in m at each heel in degrees, toward the side of her list."""
        assert self.gz_curves
        return self.gz_curves.levers.take(np.zeros(len(heel), dtype=np.intp)).at(heel)


def runs_out(item: Item, hold: str) -> bool:
    """Whether a weight is lost when the named hold is flooded. Ballast in it runs out, and the sea takes its place."""
    return item.hold == hold and item.group.is_liquid


@dataclass(frozen=True, eq=False)
class Flooded:
    """One condition with one hold flooded, in t, m and degrees. If she sinks, the numbers are NaN and `gz` is None."""

    intact: Assessment
    hold: str
    # The share of the hold that the sea fills, for stability.
    permeability: float
    findings: Findings
    # Her hull girder, where her files hold no permissible values at all.
    not_covered: tuple[Subject, ...] = ()
    displacement: float = math.nan
    # Of her weights, without the liquid lost: G, with KG corrected for free surfaces by `free_surface_correction`.
    lcg: float = math.nan
    tcg: float = math.nan
    kg_fluid: float = math.nan
    free_surface_correction: float = math.nan
    # The sea in the hold at her final waterline, at `permeability`. It is no part of the displacement.
    water_taken_in: float = math.nan
    # On the centreline, at her final heel.
    draft_aft: float = math.nan
    draft_fore: float = math.nan
    # Upright, and corrected for free surfaces.
    gm: float = math.nan
    # At each of `flooded.HEELS`, toward her list. It ends early if she founders at some heel.
    gz: Array | None = None
    residual: flooding.Residual = flooding.CAPSIZED
    # The heel at which an unprotected opening first immerses; infinity if none does.
    flooding_angle: float = math.nan
    openings: tuple[FloodOpening, ...] = ()
    # Of each of those above the final waterline, on the low side.
    opening_heights: tuple[float, ...] = ()
    girder: HullGirderLoads | None = None
    # Of the cargo in the hold, for strength; NaN if it has none.
    cargo_permeability: float = math.nan

    @property
    def draft(self) -> float:
        """The draft amidships, in m."""
        return (self.draft_aft + self.draft_fore) / 2

    @property
    def stern_trim(self) -> float:
        """The trim in m, positive by the stern whatever the ship's files say."""
        return self.draft_aft - self.draft_fore

    @property
    def liquid_lost(self) -> float:
        """The ballast that runs out of the hold, in t."""
        return math.fsum(item.mass for item in self.intact.items if runs_out(item, self.hold))

    @property
    def checks(self) -> tuple[Check, ...]:
        """Every criterion that was applied."""
        return self.findings.checks

    @property
    def warnings(self) -> tuple[Text, ...]:
        """What the user is warned of, beside what is unchecked."""
        return self.findings.warnings

    @property
    def intact_warnings(self) -> tuple[Text, ...]:
        """What must be said of the intact condition where this case is shown alone."""
        fails_intact = any(not check.flooded for check in self.intact.judgement.failed)
        return self.intact.unlikely_entries + ((Text("warning.fails_intact"),) if fails_intact else ())

    @cached_property
    def judgement(self) -> Judgement:
        """The verdict on this flooding alone, with what failed, what is unchecked and what is not covered."""
        return judged(Scope((Subject.FLOODING,), self.not_covered), self.findings, self.intact.purpose)

    @property
    def verdict(self) -> Verdict:
        """The verdict of its `judgement`."""
        return self.judgement.verdict
