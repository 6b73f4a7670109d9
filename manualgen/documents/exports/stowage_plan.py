"""The stowage plan of a voyage: what goes where, what limits the cargo, and each stage against its limits."""

import math
from dataclasses import replace

from manualgen.content.document import Block, Document, Fact, Facts, Prose, Section
from manualgen.content.table import Column, Table
from manualgen.content.text import Label, Text
from manualgen.documents.conditions.condition_pages import condition_blocks, verdict_blocks, warning_blocks
from manualgen.documents.conditions.girder_pages import girder_blocks
from manualgen.documents.grain.grain_plan import stowage, stowage_views
from manualgen.documents.kit.common import fact, imprint, lines
from manualgen.documents.kit.damage_limit import no_damage_limit
from manualgen.loading.kg_limit import kg_limits
from manualgen.loading.results import Assessment
from manualgen.loading.verdict import Judgement, Verdict
from manualgen.planning.sequences.berth import keel_thickness
from manualgen.planning.voyage.passage import reserves
from manualgen.planning.voyage.plan import VoyagePlan
from manualgen.ship.condition import Filling
from manualgen.ship.groups import Group
from manualgen.ship.ship import Ship
from manualgen.spaces.hold_capacity import hold_capacities
from manualgen.tables.glossary import numbers, records, words


def stage_label(plan: VoyagePlan, result: Assessment) -> Text:
    """The words for one of a plan's stages, such as "departure"."""
    stage = result.name.removeprefix(f"{plan.name}-")
    changes_ballast = any(each.name.endswith("-midway-after") for each in plan.stages)
    of_passage = {
        "midway": "before_ballasting" if changes_ballast else "worst",
        "midway-after": "after_ballasting",
    }
    return Text(f"plan.stage_{of_passage.get(stage, stage)}")


def stage_title(plan: VoyagePlan, result: Assessment) -> Text:
    """The title of a stage's condition."""
    return Text("plan.stage_title", voyage=plan.voyage.title or plan.name, stage=stage_label(plan, result))


def why_no_plan(plan: VoyagePlan) -> Text:
    """The sentence that says which limits conflict."""
    if plan.most_cargo is not None and plan.voyage.cargo.mass:
        limit = plan.conflicts[-1].label
        return Text(
            "plan.too_much", mass=plan.voyage.cargo.mass, most=math.floor(plan.most_cargo), limit=limit
        )
    limits = tuple(cause.label for cause in plan.conflicts)
    return Text("plan.conflict" if len(plan.conflicts) > 1 else "plan.impossible", limits=limits)


def _consumables(result: Assessment) -> float:
    return sum(item.mass for item in result.items if item.group.is_consumable)


def _facts(plan: VoyagePlan) -> Facts:
    cargo, passage = plan.voyage.cargo, plan.voyage.passage
    assert plan.limited_by
    facts = [
        fact("cargo", plan.cargo, "t", 1),
        Fact(Text("plan.limited_by"), plan.limited_by.label),
        Fact(Text("plan.kind"), Text("plan.grain" if cargo.grain else "plan.bulk")),
        Fact(Text("column.stowage_factor"), cargo.stowage_factor, "m³/t"),
    ]
    if passage:
        facts.append(Fact(Text("plan.days"), passage.days, decimals=1))
        used = _consumables(plan.stages[0]) - _consumables(plan.stages[-1])
        facts.append(Fact(Text("plan.used"), used, "t", 1))
    return Facts(tuple(facts), two_columns=True)


def holds_table(ship: Ship, plan: VoyagePlan) -> Table:
    """A row for each hold, and their total."""
    by_hold = {item.name: item for item in stowage(plan.stages[0])}
    rows: list[tuple[Label | float, ...]] = []
    for name, hold in hold_capacities(ship).items():
        if item := by_hold.get(name):
            ullage = hold.levels[1] - item.level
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


def _tanks_table(plan: VoyagePlan) -> list[Block]:
    masses = [{item.name: item.mass for item in each.items if item.group.is_liquid} for each in plan.stages]
    groups = {item.name: item.group for each in plan.stages for item in each.items if item.group.is_liquid}
    names = sorted(groups, key=lambda name: groups[name].order)
    if not names:
        return []
    columns: list[Column] = [
        words("tank", names),
        words("contents", [Text(f"group.{groups[name]}") for name in names]),
    ]
    for result, held in zip(plan.stages, masses):
        column = numbers("item_mass", [held.get(name, 0.0) for name in names])
        columns.append(replace(column, name=result.name, heading=stage_label(plan, result)))
    return [Section(Text("plan.tanks"), (Table("plan-tanks", tuple(columns)),))]


def _stages_table(plan: VoyagePlan) -> Table:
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


def _asked(ship: Ship, plan: VoyagePlan) -> list[Block]:
    """What the plan keeps to beside its conditions' own criteria: the ports' drafts, the trim and the reserves."""
    voyage = plan.voyage
    ports = {"departure": voyage.departure, "arrival": voyage.arrival}
    said = [
        Text(f"plan.{name}_draft", draft=port.max_draft, keel=keel_thickness(ship))
        for name, port in ports.items()
        if port.max_draft
    ]
    if voyage.trim:
        said.append(Text("plan.wanted_trim", first=voyage.trim.first, last=voyage.trim.last))
    if voyage.passage:
        said += [
            Text(
                "plan.reserve",
                liquid=Text(f"group.{liquid}"),
                mass=mass,
                percent=voyage.passage.reserve_percent,
            )
            for liquid, mass in reserves(voyage.passage).items()
        ]
    if least := plan.run_down:
        said.append(Text("plan.run_down", mass=_consumables(least), gm=least.gm, trim=least.floating.trim))
    return [Prose(lines(said), "note")] if said else []


def _trimming(plan: VoyagePlan) -> list[Block]:
    """The work in the holds that the plan counts on."""
    names = {
        filling: tuple(item.name for item in stowage(plan.stages[0]) if item.filling == filling)
        for filling in (Filling.TRIMMED, Filling.PARTLY)
    }
    said = [Text(f"plan.work_{filling}", names=holds) for filling, holds in names.items() if holds]
    return [Prose(lines(said))] if said else []


def _verdict(judgement: Judgement) -> list[Block]:
    if judgement.verdict == Verdict.PASS and not judgement.not_covered:
        return [Prose(Text("plan.passes"))]
    return verdict_blocks(judgement)


def plan_section(ship: Ship, plan: VoyagePlan) -> Section:
    """The plan on one page; or why there is none."""
    title = Text("plan.title_of", voyage=plan.voyage.title or plan.name)
    if not plan.stages:
        return Section(title, tuple(warning_blocks([why_no_plan(plan), *plan.warnings])))
    views = stowage_views(ship, stowage(plan.stages[0]), with_masses=True)
    profile = [replace(view, in_workbooks=True) for view in views[:1]]
    warnings = list(
        dict.fromkeys(
            each for result in plan.stages for each in result.warnings if not each.key.startswith("note.")
        )
    )
    stages = (
        _stages_table(plan),
        *_asked(ship, plan),
        *warning_blocks([*plan.warnings, *warnings]),
        *no_damage_limit(ship),
        *_verdict(plan.judgement),
    )
    return Section(
        title,
        (
            _facts(plan),
            *profile,
            holds_table(ship, plan),
            *_trimming(plan),
            *_tanks_table(plan),
            Section(Text("plan.stages"), stages),
        ),
    )


def stowage_plan(ship: Ship, plan: VoyagePlan) -> Document:
    """The plan with room for signatures, and then each of its stages in full."""
    signatures = Facts(
        tuple(Fact(Text(f"plan.{name}"), "") for name in ("chief_officer", "master")),
        two_columns=True,
        is_form=True,
    )
    first = plan_section(ship, plan)
    stages = [
        Section(
            stage_title(plan, each),
            (
                *condition_blocks(ship, each, limit),
                *girder_blocks(ship, each.girder),
                *verdict_blocks(each.judgement),
            ),
            new_page=True,
        )
        for each, limit in zip(plan.stages, kg_limits(ship, plan.stages))
    ]
    sections = replace(first, blocks=(*first.blocks, signatures)), *stages
    return Document(
        Text("plan.title"),
        plan.voyage.title or plan.name,
        imprint(ship, "stowage-plan"),
        sections,
        brief=True,
    )
