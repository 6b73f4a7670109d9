"""The master's steps: each check that a loading of this ship needs, with the sections that hold its limits."""

from dataclasses import dataclass

from manualgen.content.document import Block, Prose
from manualgen.content.text import Text
from manualgen.documents.kit.common import lines
from manualgen.documents.kit.contents import Contents
from manualgen.limits.floodable import is_large_bulk_carrier
from manualgen.ship.ship import Ship


@dataclass(frozen=True)
class MasterCheck:
    """One check. Its step is the wording `step.NAME`, and its line on the blank form is `step_title.NAME`."""

    name: str
    # The sections, or the other document, that hold its limits.
    sections: tuple[Text, ...]


def master_checks(ship: Ship, contents: Contents) -> list[MasterCheck]:
    """The checks that apply to the ship, in the order in which they are made."""
    operation = ship.description.operation
    cases = ship.description.cases
    deck_cases = [case for case in cases if case.outline or case.windage]
    must_survive_flooding = is_large_bulk_carrier(ship)
    has_flooding_limits = contents.has_data("flooding_limits")
    # Each check, whether it applies, and the parts that it is read from.
    checks: list[tuple[str, object, str]] = [
        ("load_line", True, "load_lines"),
        ("least_drafts", True, "least_drafts"),
        ("bow_height", True, "bow_height"),
        ("sight_line", "sight_line" in contents, "sight_line"),
        ("kg", True, "kg_limits"),
        (
            "deck_cargo",
            not deck_cases and (operation.deck_load or operation.hatch_load),
            "stability_criteria",
        ),
        ("deck_cargo_cases", deck_cases, "stability_criteria kg_limits"),
        ("timber", any(case.timber for case in cases), "load_lines kg_limits"),
        ("ice", any(case.ice for case in cases), "kg_limits"),
        ("flooding_limits", must_survive_flooding and has_flooding_limits, "flooding_limits"),
        ("flooded_stability", must_survive_flooding and not has_flooding_limits, "flooding"),
        ("grain", ship.holds, ""),
        # SOLAS XII/11 requires a loading instrument of these ships. No other is known to have one.
        ("girder", must_survive_flooding, "permissible"),
        ("girder_direct", not must_survive_flooding, "permissible"),
        ("flooded_strength", must_survive_flooding, "permissible"),
        ("torsion", "torsion" in contents, "torsion"),
        ("hold_mass", "hold_mass" in contents, "hold_mass"),
        ("empty_holds", "empty_holds" in contents, "empty_holds"),
        ("tank_top_by_level", True, "tank_top"),
        ("density", True, "cargo dense_cargo"),
        ("deck_loads", True, "deck_loads"),
        ("sequence", "sequences" in contents, "sequences ballast_rate"),
    ]
    return [
        MasterCheck(name, contents.among(*parts.split()) if parts else (Text("contents.grain_manual"),))
        for name, applies, parts in checks
        if applies
    ]


def master_steps(ship: Ship, contents: Contents) -> list[Block]:
    """How to work out a loading, and then each of the `master_checks`."""
    levels, hydrostatics = contents["hold_levels"], contents["hydrostatic_tables"]
    working = [
        Text("step.cargo", levels=levels),
        Text("step.liquids", tanks=contents["tank_summary"], soundings=contents["soundings"]),
        Text("step.totals"),
        Text("step.drafts", sections=hydrostatics, density=ship.density),
        Text("step.gm", sections=hydrostatics),
    ]
    checks = [
        Text(f"step.{each.name}", sections=each.sections, levels=levels)
        for each in master_checks(ship, contents)
    ]
    return [
        Prose(Text("step.introduction", example=contents["worked_example"], form=contents["blank_form"])),
        Prose(lines([*working, *checks]), "steps"),
    ]
