"""A loading condition as JSON, unrounded. What does not exist is null."""

from typing import Any

import numpy as np

from manualgen.loading.assessment import Assessment
from manualgen.ship.ship import Ship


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
        "criteria": {
            check.name: {
                name: getattr(check, name)
                for name in ("required", "attained", "passed", "at_most", "unit", "clause")
            }
            for check in result.checks
        },
        "grain": grain
        and {name: getattr(grain, name) for name in ("moment", "allowable_moment", "heel", "residual_area")},
    }
