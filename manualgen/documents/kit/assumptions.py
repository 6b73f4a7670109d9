"""The page "Assumptions and options", which closes each manual, each appendix of limits and each review report."""

from collections.abc import Mapping, Sequence
from typing import Any

from manualgen.base.errors import InputError
from manualgen.content.document import Block, Prose, Section
from manualgen.content.text import Text
from manualgen.ship.condition import Condition
from manualgen.ship.ship import Ship
from manualgen.tables.assumptions import assumptions, assumptions_table, value_in_words


def _condition_files(ship: Ship) -> tuple[dict[str, Condition], list[str]]:
    """The conditions in the ship's folder, and the names of those with a fault, which shall not stop a review."""
    sound, faulty = {}, []
    for name, file in ship.inputs.conditions.items():
        try:
            sound[name] = file.value
        except InputError:
            faulty.append(name)
    return sound, faulty


def assumptions_section(
    ship: Ship,
    *,
    conditions: Mapping[str, Condition] | None = None,
    replaced: Sequence[str] | None = None,
    short: bool = False,
) -> Section:
    """Every choice that can loosen a limit: its value, its default, and the side on which it lies.

    `conditions` are by default those of the ship's own files. `replaced` names what a yard's templates replace, for
    a build. `short` is for the terminal: only the choices that are looser than their default, or may be.
    """
    blocks: list[Block] = []
    if conditions is None:
        conditions, faulty = _condition_files(ship)
        scope = Text("assumptions.of_files", count=len(conditions))
        if faulty:
            blocks.append(Prose(Text("assumptions.unread", names=tuple(faulty)), "warning"))
    else:
        scope = Text("assumptions.of_conditions" if conditions else "assumptions.of_ship")
    found = assumptions(ship.description, conditions, replaced)
    looser, to_check = ([each for each in found if each.side == side] for side in ("looser", "check"))
    total = Text("assumptions.total", count=len(found), looser=len(looser), check=len(to_check))
    if not short:
        opening = Prose(Text("assumptions.opening", total=total, scope=scope))
        return Section(Text("assumptions.title"), (opening, *blocks, assumptions_table(found)), new_page=True)
    for each in (*looser, *to_check):
        value, default = value_in_words(each)
        side, choice = Text(f"assumptions.{each.side}"), Text(f"choice.{each.choice.name}")
        line = Text("assumptions.line", side=side, choice=choice, value=value, default=default)
        blocks.append(Prose(line, "warning" if each.side == "looser" else "paragraph"))
    return Section(Text("assumptions.title"), (Prose(total), *blocks))


def assumptions_json(ship: Ship, replaced: Sequence[str] | None = None) -> dict[str, Any]:
    """The same as fields for `--json`, with every place that differs from its default."""
    conditions, faulty = _condition_files(ship)
    choices = [
        {
            "name": each.choice.name,
            "side": each.side,
            "value": each.worst[0].value,
            "default": each.worst[0].default,
            "unit": each.choice.unit,
            "looser_if": looser if isinstance(looser := each.choice.looser, str) else list(looser),
            "places": [
                {"key": at.key.rpartition(".")[2], "place": str(at.place), "value": at.value, "side": at.side}
                for at in each.settings
                if at.side != "default"
            ],
        }
        for each in assumptions(ship.description, conditions, replaced)
    ]
    return {"choices": choices, "unread_conditions": faulty}
