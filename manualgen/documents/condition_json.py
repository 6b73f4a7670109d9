"""A loading condition as JSON, unrounded. What does not exist is null."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from manualgen.loading.assessment import Assessment
from manualgen.loading.checks import Check
from manualgen.loading.flooded import HEELS, Flooded
from manualgen.loading.strength import Girder
from manualgen.ship.ship import Ship


def _criteria(checks: Sequence[Check]) -> dict[str, Any]:
    fields = ("required", "attained", "passed", "at_most", "unit", "clause")
    return {check.name: {name: getattr(check, name) for name in fields} for check in checks}


def _strength(ship: Ship, loads: Girder | None) -> list[dict[str, float]]:
    if loads is None:
        return []
    columns = {"x": ship.x_as_written(loads.x), "shear": loads.shear, "bending": loads.bending}
    columns |= {f"{load}_percent": percent for load, percent in loads.percent.items()}
    return sorted((dict(zip(columns, row)) for row in zip(*columns.values())), key=lambda point: point["x"])


def flooded_json(ship: Ship, case: Flooded) -> dict[str, Any]:
    return condition_json(ship, case.intact) | {
        "flooded": case.hold,
        "passed": case.passed,
        "permeability": case.permeability,
        "draft_aft": case.draft_aft,
        "draft_fore": case.draft_fore,
        "draft": (case.draft_aft + case.draft_fore) / 2,
        "trim": (case.draft_aft - case.draft_fore) * ship.description.conventions.stern_sign,
        "km": case.gm + case.intact.kg_fluid,
        "gm": case.gm,
        "list": math.copysign(case.residual.heel, case.intact.whole.tcg),
        "flooding_angle": case.flooding_angle,
        "gz": [] if case.gz is None else list(zip(HEELS, case.gz)),
        "openings": [
            {"name": each.name, "above_water": height}
            for each, height in zip(ship.description.openings, case.opening_heights)
        ],
        "criteria": _criteria(case.checks),
        "strength": _strength(ship, case.girder),
        "grain": None,
    }


def condition_json(ship: Ship, result: Assessment) -> dict[str, Any]:
    whole, floating, cases, grain = result.whole, result.floating, result.cases, result.grain
    heels = np.unique([*cases.kn.grid, *cases.kn.knots]) if cases else np.empty(0)
    return {
        "name": result.name,
        "passed": result.passed,
        "displacement": whole.mass,
        "water_density": floating.density,
        "lcg": ship.x_as_written(whole.lcg),
        "tcg": whole.tcg,
        "kg": whole.vcg,
        "kg_fluid": result.kg_fluid,
        "km": result.km,
        "gm": result.gm,
        "draft_aft": floating.draft_aft,
        "draft_fore": floating.draft_fore,
        "draft": floating.draft,
        "trim": floating.trim,
        "list": result.list_angle,
        "flooding_angle": float(cases.flooding_angle[0]) if cases else None,
        "items": [
            {"name": item.name, "group": item.group, "lcg": ship.x_as_written(item.lcg)}
            | {name: float(getattr(item, name)) for name in ("mass", "tcg", "vcg", "fsm", "grain_moment")}
            for item in result.items
        ],
        "gz": list(zip(heels, result.gz(heels))) if cases else [],
        "criteria": _criteria(result.checks),
        "strength": _strength(ship, result.girder),
        "grain": grain
        and {name: getattr(grain, name) for name in ("moment", "allowable_moment", "heel", "residual_area")},
    }
