"""The stowage plan of a voyage: what goes where, what limits the cargo, and each stage against its limits."""

import math
from dataclasses import replace

from manualgen.content.document import Block, Document, Fact, Facts, Prose, Section
from manualgen.content.text import Text
from manualgen.documents.conditions.condition_pages import condition_blocks, verdict_blocks, warning_blocks
from manualgen.documents.conditions.girder_pages import girder_blocks
from manualgen.documents.conditions.sequence_pages import deck_sections, sequence_judgement
from manualgen.documents.grain.grain_plan import stowage_views
from manualgen.documents.holds.bulkheads import where_bulkheads_stand
from manualgen.documents.kit.common import fact, imprint, lines
from manualgen.documents.kit.damage_limit import no_damage_limit
from manualgen.loading.kg_limit import kg_limits
from manualgen.loading.results import Assessment
from manualgen.loading.verdict import Judgement, Verdict
from manualgen.planning.sequences.berth import keel_thickness
from manualgen.planning.voyage.loading_sequence import LoadingSequence
from manualgen.planning.voyage.passage import reserves
from manualgen.planning.voyage.plan import VoyagePlan
from manualgen.ship.condition import Filling
from manualgen.ship.ship import Ship
from manualgen.tables.grain_plan import stowage
from manualgen.tables.voyage_plan import holds_table, stage_label, stages_table, tanks_table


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


def _tanks(plan: VoyagePlan) -> list[Block]:
    table = tanks_table(plan)
    return [Section(Text("plan.tanks"), (table,))] if len(table) else []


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
        stages_table(plan),
        *where_bulkheads_stand(ship, plan.stages[0].condition),
        *_asked(ship, plan),
        *map(Prose, dict.fromkeys(each for result in plan.stages for each in result.findings.notes)),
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
            *_tanks(plan),
            Section(Text("plan.stages"), stages),
        ),
    )


def pours_warnings(pours: LoadingSequence, *, strict: bool) -> list[Text]:
    """That the plan's loading sequence is not passed, or why it has none."""
    if pours.worked is None:
        return list(pours.remarks)
    verdict = sequence_judgement(pours.worked, strict=strict).verdict
    return [Text(f"plan.pours_{verdict}")] if verdict.is_adverse else []


def _pours(ship: Ship, plan: VoyagePlan, pours: LoadingSequence, *, strict: bool) -> tuple[Section, ...]:
    if pours.worked is None:
        return ()
    title = Text("plan.pours_of", voyage=plan.voyage.title or plan.name)
    worked = replace(pours.worked, end_title=stage_title(plan, plan.stages[0]))
    return deck_sections(ship, worked, title, strict=strict, cautions=pours.remarks)


def stowage_plan(ship: Ship, plan: VoyagePlan, pours: LoadingSequence, *, strict: bool = False) -> Document:
    """The plan with room for signatures, its pours, and then each of its stages in full.

    With `strict`, a subject that is not covered makes the pours incomplete.
    """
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
    on_top = (Prose(each, "warning") for each in pours_warnings(pours, strict=strict))
    sections = (
        replace(first, blocks=(*on_top, *first.blocks, signatures)),
        *_pours(ship, plan, pours, strict=strict),
        *stages,
    )
    return Document(
        Text("plan.title"),
        plan.voyage.title or plan.name,
        imprint(ship, "stowage-plan"),
        sections,
        brief=True,
        large_type=True,
    )
