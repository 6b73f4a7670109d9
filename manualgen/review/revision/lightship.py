"""The change of lightship between two revisions, against the deviations of SOLAS II-1/5.4 and 5.5."""

from typing import Any

from manualgen.content.document import Block, Prose, Section
from manualgen.content.text import Text
from manualgen.documents.kit.common import lightship_facts
from manualgen.ship.ship import Ship
from manualgen.tables.glossary import records

# In percent: of the old mass, and of the length.
_MOST_MASS = 2.0
_MOST_LCG = 1.0


def _deviations(old: Ship, new: Ship) -> list[tuple[str, float, float, bool]]:
    """For the mass and the LCG: the deviation and its limit in percent, and whether that is exceeded."""
    was, now = old.particulars.lightship, new.particulars.lightship
    found = (
        ("mass", 100 * abs(now.mass - was.mass) / was.mass, _MOST_MASS),
        ("lcg", 100 * abs(now.lcg - was.lcg) / old.particulars.length_bp, _MOST_LCG),
    )
    return [(name, percent, limit, percent > limit + 1e-9) for name, percent, limit in found]


def lightship_json(old: Ship, new: Ship) -> dict[str, Any]:
    """The changes in t and m, the LCG's being forward; and the two deviations."""
    was, now = old.particulars.lightship, new.particulars.lightship
    deviations = _deviations(old, new)
    return {
        **{
            f"{name}_change": getattr(now, name) - getattr(was, name)
            for name in ("mass", "lcg", "vcg", "tcg")
        },
        **{f"{name}_percent": percent for name, percent, _, _ in deviations},
        "exceeds_solas": any(is_over for *_, is_over in deviations),
    }


def lightship_section(old: Ship, new: Ship) -> Section:
    """Both lightships, with each LCG measured as the new revision measures it, and the two deviations."""
    before, after = old.particulars.lightship, new.particulars.lightship
    pairs = (
        (before.mass, after.mass),
        (before.vcg, after.vcg),
        (new.x_as_written(before.lcg), new.x_as_written(after.lcg)),
        (before.tcg, after.tcg),
    )
    facts = lightship_facts(new)
    rows = [(each.label, each.unit, was, now, now - was) for each, (was, now) in zip(facts, pairs)]
    table = records("lightship", "item unit old new difference", rows)
    deviations = _deviations(old, new)
    lines = (
        Prose(
            Text(
                f"revision.{name}_deviation",
                percent=percent,
                limit=limit,
                length=old.particulars.length_bp,
                finding=Text("revision.exceeded" if is_over else "revision.within"),
            ),
            "warning" if is_over else "paragraph",
        )
        for name, percent, limit, is_over in deviations
    )
    blocks: tuple[Block, ...] = (
        table.with_decimals(["old", "new", "difference"], [each.decimals for each in facts]),
        *lines,
        Prose(Text("revision.solas"), "note"),
    )
    return Section(Text("revision.lightship"), blocks)
