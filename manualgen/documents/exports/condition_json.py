"""A loading condition as JSON, unrounded. What does not exist is null."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from manualgen.base.json_values import json_ready
from manualgen.content.text import Label
from manualgen.loading.checks import Check
from manualgen.loading.flooded import HEELS
from manualgen.loading.kg_limit import kg_limit
from manualgen.loading.results import Assessment, Flooded
from manualgen.loading.scope import limits_not_given
from manualgen.loading.shear_correction import has_shear_correction
from manualgen.loading.strength import HullGirderLoads
from manualgen.ship.bulkheads import STOWED
from manualgen.ship.ship import Ship


def _criteria(checks: Sequence[Check]) -> dict[str, Any]:
    return {
        check.name: {
            "required": check.required,
            "attained": check.attained,
            "passed": check.passed,
            "at_most": check.criterion.at_most,
            "unit": check.criterion.unit,
            "clause": check.criterion.clause,
            "subject": check.criterion.subject,
        }
        for check in checks
    }


def _strength(ship: Ship, loads: HullGirderLoads | None) -> list[dict[str, float]]:
    if loads is None:
        return []
    columns = {"x": ship.x_as_written(loads.x), "shear": loads.shear, "bending": loads.bending}
    columns |= {f"{load}_percent": percent for load, percent in loads.percent.items()}
    if has_shear_correction(ship):
        columns["shear_corrected"] = loads.as_checked("shear")
    points = [dict(zip(columns, row)) for row in zip(*columns.values())]
    return sorted(points, key=lambda point: point["x"])


def _flooded_fields(ship: Ship, case: Flooded, say: Callable[[Label], str]) -> dict[str, Any]:
    return _intact_fields(ship, case.intact) | {
        "flooded": case.hold,
        "cargo_permeability": case.cargo_permeability,
        "permeability": case.permeability,
        "draft_aft": case.draft_aft,
        "draft_fore": case.draft_fore,
        "draft": case.draft,
        "trim": case.stern_trim * ship.description.conventions.stern_sign,
        "km": case.gm + case.kg_fluid,
        "gm": case.gm,
        "list": math.copysign(case.residual.heel, case.intact.total_weight.tcg),
        "flooding_angle": case.flooding_angle,
        "gz": [] if case.gz is None else list(zip(HEELS, case.gz)),
        "openings": [
            {"name": say(each.name), "above_water": height}
            for each, height in zip(case.openings, case.opening_heights)
        ],
        "criteria": _criteria(case.checks),
        "strength": _strength(ship, case.girder),
        "grain": None,
    }


def _intact_fields(ship: Ship, result: Assessment) -> dict[str, Any]:
    total_weight = result.total_weight
    floating = result.floating
    gz_curves = result.gz_curves
    grain = None
    if result.grain:
        grain = {
            "moment": result.grain.moment,
            "allowable_moment": result.grain.allowable_moment,
            "heel": result.grain.heel,
            "residual_area": result.grain.residual_area,
        }
    heels = gz_curves.kn.grid if gz_curves else np.empty(0)
    return {
        "displacement": total_weight.mass,
        "water_density": floating.density,
        "lcg": ship.x_as_written(total_weight.lcg),
        "tcg": total_weight.tcg,
        "kg": total_weight.vcg,
        "kg_fluid": result.kg_fluid,
        "max_kg": kg_limit(ship, result).max_kg,
        "km": result.km,
        "gm": result.gm,
        "draft_aft": floating.draft_aft,
        "draft_fore": floating.draft_fore,
        "draft": floating.draft,
        "trim": floating.trim,
        "list": result.list_angle,
        "flooding_angle": float(gz_curves.flooding_angle[0]) if gz_curves else None,
        "items": [
            {"name": item.name, "group": item.group, "lcg": ship.x_as_written(item.lcg)}
            | {name: float(getattr(item, name)) for name in ("mass", "tcg", "vcg", "fsm", "grain_moment")}
            for item in result.items
        ],
        "gz": list(zip(heels, result.gz(heels))) if gz_curves else [],
        "criteria": _criteria(result.checks),
        "strength": _strength(ship, result.girder),
        "grain": grain,
        "limits_not_given": [each.name for each in limits_not_given(ship, result.condition, result.items)],
    }


def result_json(
    ship: Ship, result: Assessment | Flooded, say: Callable[[Label], str], *, strict: bool = False
) -> dict[str, Any]:
    """The fields that `condition --json` prints. `say` puts its sentences into a language.

    With `strict`, a subject that is not covered makes it incomplete.
    """
    intact = result.intact if isinstance(result, Flooded) else result
    judgement = result.judgement.strictly() if strict else result.judgement
    fields: dict[str, Any] = {
        "name": intact.name,
        "title": say(intact.title),
        "case": intact.condition.case or None,
        "bulkheads": {
            each.name: intact.condition.bulkheads.get(each.name, STOWED)
            for each in ship.description.bulkheads
        },
        "verdict": judgement.verdict,
        "kind": judgement.purpose,
        "passed": judgement.verdict.passed,
        "unchecked": [{"subject": each.subject, "reason": say(each.reason)} for each in judgement.unchecked],
        "not_covered": list(judgement.not_covered),
    }
    fields |= (
        _flooded_fields(ship, result, say) if isinstance(result, Flooded) else _intact_fields(ship, result)
    )
    warnings = [*result.warnings, *judgement.reasons]
    if isinstance(result, Flooded):
        warnings += result.intact_warnings
    warnings += judgement.not_covered_warnings
    fields["warnings"] = [say(each) for each in dict.fromkeys(warnings)]
    fields["notes"] = [say(each) for each in intact.findings.notes]
    if isinstance(result, Flooded):
        fields |= {"water_taken_in": result.water_taken_in, "liquid_lost": result.liquid_lost}
    return dict(json_ready(fields))
