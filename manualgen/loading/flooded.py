"""A condition with one hold open to the sea, at constant displacement."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from manualgen.base.errors import InputError, OutsideTables, suggest
from manualgen.base.numeric import Array, first_zero, floats
from manualgen.content.text import Text
from manualgen.geometry.body import Body
from manualgen.geometry.floating_body import athwart, heeled, pose, vertical
from manualgen.loading.assessment import Assessment
from manualgen.loading.checks import Check, checked
from manualgen.loading.deadweight import Item, lightship, total
from manualgen.loading.strength import (
    HullGirderLoads,
    girder,
    has_strength_data,
    section_areas,
    strength_warnings,
)
from manualgen.loading.verdict import Verdict, verdict_of
from manualgen.rules import flooding, hull_girder
from manualgen.ship.girder import Bonjean, StrengthCase, bonjean_of
from manualgen.ship.groups import Group
from manualgen.ship.hold import Hold
from manualgen.ship.ship import Ship, once_per_ship

HEELS = floats([*range(31), *range(32, 61, 2)])


@dataclass(frozen=True, eq=False)
class Flooded:
    """Where she sinks, the numbers are NaN and there is no curve."""

    intact: Assessment
    hold: str
    permeability: float
    checks: list[Check]
    warnings: list[Text]
    displacement: float = math.nan
    draft_aft: float = math.nan
    draft_fore: float = math.nan
    gm: float = math.nan
    gz: Array | None = None
    residual: flooding.Residual = flooding.CAPSIZED
    flooding_angle: float = math.nan
    # Above the final waterline, on the low side.
    opening_heights: tuple[float, ...] = ()
    girder: HullGirderLoads | None = None

    @property
    def verdict(self) -> Verdict:
        """There is no pass if the ship lists no openings."""
        verdict = verdict_of(self.checks)
        return Verdict.NONE if verdict == Verdict.PASS and not self.opening_heights else verdict


def floodable(ship: Ship) -> list[str]:
    return [hold.name for hold in ship.holds if hold.given_sections]


def _hold(ship: Ship, name: str) -> Hold:
    if name not in floodable(ship):
        raise InputError(
            f'{ship.file}: there is no hold "{name}" with a shape to flood. {suggest(name, floodable(ship))}'
        )
    return next(hold for hold in ship.holds if hold.name == name)


def _remaining(result: Assessment, hold: str) -> list[Item]:
    """Ballast in the hold runs out, and the sea takes its place."""
    return [item for item in result.items if not (item.hold == hold and item.group.is_liquid)]


def _permeability(result: Assessment, hold: str) -> float:
    loaded = any(item.hold == hold and item.mass for item in _remaining(result, hold))
    return flooding.permeability(loaded)


@once_per_ship
def _hold_areas(ship: Ship, name: str) -> Bonjean:
    body = _hold(ship, name).under_deck
    (aft, _, bottom), (fore, _, deck) = _hold(ship, name).shape.body.bounds
    heights = np.unique(
        [
            *np.linspace(bottom, deck, 41),
            *np.unique(_hold(ship, name).shape.body.vertices[:, 2].round(6))[:60],
        ]
    )
    return bonjean_of(name, body, np.linspace(aft + 1e-6, fore - 1e-6, 41), heights)


def _girder(ship: Ship, result: Assessment, hold: str) -> HullGirderLoads:
    """UR S17 counts the cargo's own permeability where it lies, and 0.95 above it."""
    areas = _hold_areas(ship, hold)
    level = next(
        (item.level for item in result.items if item.group == Group.CARGO and item.name == hold), -math.inf
    )
    in_cargo = next((cargo.permeability for cargo in result.condition.cargo if cargo.hold == hold), 0.0)

    def lost(x: Array, draft: Array) -> Array:
        wet, wet_cargo = (section_areas(areas, x, height) for height in (draft, np.minimum(draft, level)))
        return hull_girder.flooded_area(wet, wet_cargo, in_cargo)

    return girder(ship, _remaining(result, hold), result.floating, StrengthCase.FLOODED, lost)


def _sunk(result: Assessment, hold: str) -> Flooded:
    check = checked(flooding.afloat(False))
    return Flooded(result, hold, _permeability(result, hold), [check], [])


def _float_together(ship: Ship, results: Sequence[Assessment], hold: str, body: Body) -> list[Flooded]:
    total_weights = [total([lightship(ship), *_remaining(result, hold)]) for result in results]
    volume = floats(
        [total_weight.mass / result.floating.density for total_weight, result in zip(total_weights, results)]
    )
    # The damage is symmetric, so the worse side is that of the list.
    gravity = np.array(
        [
            [total_weight.lcg, abs(total_weight.tcg), total_weight.vcg + total_weight.fsm / total_weight.mass]
            for total_weight in total_weights
        ]
    )
    upright = pose(body, volume, 0.0, np.zeros(len(volume)), gravity)
    poses = [upright]
    try:
        poses += heeled(body, volume, np.radians(HEELS[1:]), upright, gravity)
    except ArithmeticError:
        # Alone, one that founders at some heel keeps the curve that she has up to there.
        if len(results) > 1:
            raise
    heels, length, hull = HEELS[: len(poses)], ship.particulars.length_bp, ship.hull
    wet = body.under(vertical(0.0, upright.trim), upright.offset)
    gm = (upright.buoyancy[:, 2] - gravity[:, 2]) / np.cos(upright.trim) + wet.inertia_y / volume
    gz = np.array([each.kn - gravity @ athwart(each.heel) for each in poses]).T
    openings = np.array([each.heights(hull.openings) for each in poses]).transpose(1, 2, 0)
    deck = np.array([each.heights(hull.deck_edge).min(axis=1) for each in poses]).T
    keel = np.array([[0, 0, 0], [length, 0, 0]])
    drafts = np.array(
        [-each.heights(keel) / vertical(each.heel, each.trim)[:, 2:] for each in poses]
    ).transpose(1, 2, 0)
    unprotected = [not opening.weathertight for opening in ship.description.openings]
    found = []
    for i, result in enumerate(results):
        angle = min((first_zero(heels, heights) for heights in openings[i][unprotected]), default=math.inf)
        rest = flooding.residual(heels, gz[i], gm[i], angle)

        def finally_(values: Array, heel: float = rest.heel) -> float:
            return float(np.interp(heel, heels, values))

        heights = tuple(map(finally_, openings[i]))
        outcomes = flooding.outcomes(rest, gm[i], finally_(deck[i]) > 0, min(heights, default=None))
        checks = [checked(outcome) for outcome in outcomes]
        warnings = [] if heights else [Text("warning.no_openings")]
        aft, fore = map(finally_, drafts[i])
        found.append(
            Flooded(
                result,
                hold,
                _permeability(result, hold),
                checks,
                warnings,
                total_weights[i].mass,
                aft,
                fore,
                gm[i],
                gz[i],
                rest,
                angle,
                heights,
            )
        )
    return found


def _float(ship: Ship, results: Sequence[Assessment], hold: str, body: Body) -> list[Flooded]:
    try:
        return _float_together(ship, results, hold, body)
    except ArithmeticError:
        if len(results) == 1:
            return [_sunk(results[0], hold)]
        return [each for result in results for each in _float(ship, [result], hold, body)]


def _with_strength(ship: Ship, found: Flooded) -> Flooded:
    if found.gz is None:
        return found
    if not has_strength_data(ship):
        return replace(found, warnings=found.warnings + strength_warnings(ship, None))
    try:
        loads = _girder(ship, found.intact, found.hold)
    except OutsideTables as error:
        raise OutsideTables(
            f'condition "{found.intact.name}" with hold "{found.hold}" flooded: {error}'
        ) from None
    warnings = found.warnings + strength_warnings(ship, loads)
    return replace(found, girder=loads, checks=found.checks + loads.checks, warnings=warnings)


def flooded(ship: Ship, results: Sequence[Assessment], hold: str) -> list[Flooded]:
    """Several conditions at once, which costs little more than one."""
    space = _hold(ship, hold).under_deck
    found: dict[Assessment, Flooded] = {}
    for permeability in {_permeability(result, hold) for result in results}:
        alike = [result for result in results if _permeability(result, hold) == permeability]
        found |= dict(zip(alike, _float(ship, alike, hold, ship.hull.body.less(space, permeability))))
    return [_with_strength(ship, found[result]) for result in results]
