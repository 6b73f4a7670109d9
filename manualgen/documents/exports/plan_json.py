"""A voyage's plan as the fields of `plan --json`."""

from collections.abc import Callable
from typing import Any

from manualgen.content.text import Label
from manualgen.documents.exports.stowage_plan import why_no_plan
from manualgen.loading.results import Assessment
from manualgen.planning.voyage.passage import reserves
from manualgen.planning.voyage.plan import VoyagePlan
from manualgen.ship.groups import Group
from manualgen.ship.ship import Ship
from manualgen.spaces.compartments import compartments
from manualgen.tables.grain_plan import spaces_in, stowage

Say = Callable[[Label], str]


def _holds(ship: Ship, departure: Assessment) -> list[dict[str, Any]]:
    by_hold = {item.name: item for item in stowage(departure)}
    holds = []
    for name in (each for each in spaces_in(ship, departure) if each in compartments(ship)):
        fields: dict[str, Any] = {
            "hold": name,
            "filling": "empty",
            "mass": 0.0,
            "volume": 0.0,
            "percent": 0.0,
            "ullage": None,
        }
        if item := by_hold.get(name):
            fields |= {each: getattr(item, each) for each in ("filling", "mass", "volume", "percent")}
            fields["ullage"] = compartments(ship)[name].heights[1] - item.level
        holds.append(fields)
    return holds


def _stage(result: Assessment) -> dict[str, Any]:
    floating = result.floating
    return {
        "name": result.name,
        "verdict": result.verdict,
        "kind": result.purpose,
        "displacement": result.total_weight.mass,
        **{name: getattr(floating, name) for name in ("draft", "draft_aft", "draft_fore", "trim")},
        "gm": result.gm,
        "ballast": {
            item.name: item.mass for item in result.items if item.group == Group.BALLAST and item.mass
        },
    }


def plan_json(ship: Ship, plan: VoyagePlan, say: Say, in_english: Say) -> dict[str, Any]:
    """The fields that `plan --json` prints. Limits are always named in English, so that a program can match them."""
    warnings = [
        *plan.warnings,
        *(each for result in plan.stages for each in result.warnings),
        *plan.judgement.reasons,
    ]
    return {
        "voyage": plan.name,
        "verdict": plan.judgement.verdict,
        "kind": plan.judgement.purpose,
        "passed": plan.judgement.verdict.passed,
        "cargo": plan.cargo if plan.stages else None,
        "limited_by": in_english(plan.limited_by.label) if plan.limited_by else None,
        "holds": _holds(ship, plan.stages[0]) if plan.stages else [],
        "conditions": [result.name for result in plan.stages],
        "stages": [_stage(result) for result in plan.stages],
        "conflicts": [in_english(cause.label) for cause in plan.conflicts],
        "most_cargo": plan.most_cargo,
        "reserves": reserves(plan.voyage.passage),
        "not_covered": plan.judgement.not_covered,
        "warnings": list(
            dict.fromkeys(map(say, warnings if plan.stages else [why_no_plan(plan), *plan.warnings]))
        ),
    }
