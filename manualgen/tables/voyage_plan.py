"""The tables of a voyage's stowage plan: its holds, its tanks and its stages."""

import math
from dataclasses import replace

from manualgen.content.table import Column, Table
from manualgen.content.text import Label, Text
from manualgen.loading.results import Assessment
from manualgen.planning.voyage.plan import VoyagePlan
from manualgen.ship.groups import Group
from manualgen.ship.ship import Ship
from manualgen.spaces.compartments import compartments
from manualgen.tables.glossary import numbers, records, words
from manualgen.tables.grain_plan import spaces_in, stowage


def stage_label(plan: VoyagePlan, result: Assessment) -> Text:
    """The words for one of a plan's stages, such as "departure"."""
    stage = result.name.removeprefix(f"{plan.name}-")
    changes_ballast = any(each.name.endswith("-midway-after") for each in plan.stages)
    of_passage = {
        "midway": "before_ballasting" if changes_ballast else "worst",
        "midway-after": "after_ballasting",
    }
    return Text(f"plan.stage_{of_passage.get(stage, stage)}")


def holds_table(ship: Ship, plan: VoyagePlan) -> Table:
    """A row for each hold, and their total."""
    by_hold = {item.name: item for item in stowage(plan.stages[0])}
    rows: list[tuple[Label | float, ...]] = []
    for name in (each for each in spaces_in(ship, plan.stages[0]) if each in compartments(ship)):
        if item := by_hold.get(name):
            ullage = compartments(ship)[name].heights[1] - item.level
            rows.append(
                (
                    name,
                    Text(f"filling.{item.filling}"),
                    item.mass,
                    item.volume,
                    item.percent,
                    ullage,
                    item.grain_moment,
                )
            )
        else:
            rows.append((name, Text("filling.empty"), 0.0, 0.0, 0.0, math.nan, 0.0))
    mass, volume, moment = (
        sum(getattr(item, each) for item in by_hold.values()) for each in ("mass", "volume", "grain_moment")
    )
    rows.append((Text("common.total"), "", mass, volume, math.nan, math.nan, moment))
    table = records(
        "stowage", "hold filling item_mass volume percent ullage grain_moment", rows, [len(rows) - 1]
    )
    return table if plan.voyage.cargo.grain else table.only(*table.names[:-1])


def tanks_table(plan: VoyagePlan) -> Table:
    """The mass in t at each stage, in each tank that is used."""
    masses = [{item.name: item.mass for item in each.items if item.group.is_liquid} for each in plan.stages]
    groups = {item.name: item.group for each in plan.stages for item in each.items if item.group.is_liquid}
    names = sorted(groups, key=lambda name: groups[name].order)
    columns: list[Column] = [
        words("tank", names),
        words("contents", [Text(f"group.{groups[name]}") for name in names]),
    ]
    for result, held in zip(plan.stages, masses):
        column = numbers("item_mass", [held.get(name, 0.0) for name in names])
        columns.append(replace(column, name=result.name, heading=stage_label(plan, result)))
    return Table("plan-tanks", tuple(columns))


def stages_table(plan: VoyagePlan) -> Table:
    """A row for each stage: its masses (t), drafts and GM (m), hull girder loads (%) and verdict."""

    def percent(result: Assessment, load: str) -> float:
        return result.girder.greatest(load) if result.girder and result.girder.limits else math.nan

    rows = [
        (
            stage_label(plan, each),
            each.floating.density,
            each.total_weight.mass,
            sum(item.mass for item in each.items if item.group == Group.BALLAST),
            each.floating.draft_aft,
            each.floating.draft_fore,
            each.floating.trim,
            each.gm,
            percent(each, "shear"),
            percent(each, "bending"),
            each.judgement.label,
        )
        for each in plan.stages
    ]
    names = (
        "condition density displacement ballast draft_aft draft_fore trim gm_fluid "
        "shear_percent bending_percent verdict"
    )
    return records("plan-stages", names, rows)
