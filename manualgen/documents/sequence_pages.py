"""The form of a loading, unloading or ballast exchange sequence."""

from dataclasses import replace

from manualgen.base.numeric import floats
from manualgen.content.document import Block, Document, Facts, Prose, Section
from manualgen.content.table import Column, Table
from manualgen.content.text import Text
from manualgen.documents.common import fact, imprint, remarks
from manualgen.planning.conditions import named_condition
from manualgen.planning.sequences import WorkedSequence, sequence_names, worked_sequence
from manualgen.ship.groups import Group
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.tables.catalogue import named_table
from manualgen.tables.sequences import steps_table


def _cargo_on_board(ship: Ship, sequence: WorkedSequence, step_column: Column) -> Table:
    """The cargo in each hold after each step, in t."""
    columns = [step_column]
    for number, hold in enumerate(ship.holds):
        masses = []
        for step in sequence.steps:
            cargo = [item for item in step.result.items if item.group == Group.CARGO]
            masses.append(sum(item.mass for item in cargo if item.name == hold.name))
        columns.append(Column(f"hold {number}", floats(masses), hold.name, "t"))
    return Table("cargo-on-board", tuple(columns), axes=("step",))


def _sequence_verdict(sequence: WorkedSequence, strict: bool) -> list[Block]:
    """The verdict alone. The warnings of its table say which steps fail, and what is not checked."""
    judgement = sequence.judgement.strictly() if strict else sequence.judgement
    return [
        Prose(
            Text(f"sequence.verdict_{judgement.verdict}"),
            "warning" if judgement.verdict.is_adverse else "paragraph",
        )
    ]


def sequence_section(ship: Ship, sequence: WorkedSequence, *, strict: bool = False) -> Section:
    """One sequence's section: its verdict, ends and rates, what each step moves, and the ship's state after it.

    With `strict`, a subject that is not covered makes it incomplete.
    """
    given = sequence.given
    table = steps_table(ship, [sequence])
    facts = [fact("start", sequence.steps[0].result.title)]
    if sequence.obstacle is None:
        facts.append(fact("end", sequence.steps[-1].result.title))
    else:
        facts.append(fact("end", named_condition(ship, given.end)[0] if given.end else ""))
    if given.loading_rate:
        facts.append(fact("loading_rate", given.loading_rate, "t/h", 0))
    facts.append(fact("pump_rate", sequence.pump_rate, "m³/h", 0))
    moves_cargo = given.kind == "cargo"
    cargo_columns = ("hold", "cargo") if moves_cargo else ()
    blocks: list[Block] = [
        *_sequence_verdict(sequence, strict),
        *remarks(table),
        Facts(tuple(facts), two_columns=True),
        table.only("step", *cargo_columns, "ballast_moves", "ballast", "hours"),
        table.only(
            "step",
            "draft_aft",
            "draft_fore",
            "trim",
            "gm",
            "shear_percent",
            "bending_percent",
            "hold_percent",
            "verdict",
        ),
    ]
    if moves_cargo and ship.holds:
        blocks.append(_cargo_on_board(ship, sequence, table.column("step")))
    blocks.append(Prose(Text(f"sequence.note_{given.kind}"), "note"))
    return Section(given.title or sequence.name, tuple(blocks), new_page=True)


@once_per_ship
def sequence_sections(ship: Ship) -> tuple[Section, ...]:
    """The section of each of the ship's sequences, with spaces for the signatures."""
    named_table(ship, "sequences")  # raises MissingInput if there are none
    signatures = Facts(
        tuple(fact(name, "") for name in ("port", "date", "chief_officer", "terminal")),
        two_columns=True,
        is_form=True,
    )
    sections = (sequence_section(ship, worked_sequence(ship, name)) for name in sequence_names(ship))
    return tuple(replace(section, blocks=(*section.blocks, signatures)) for section in sections)


def sequences_document(ship: Ship) -> Document:
    """The document of loading, unloading and ballast exchange sequences."""
    sections = sequence_sections(ship)
    return Document(
        Text("sequence.title"),
        "",
        imprint(ship, "sequences"),
        (Section(Text("heading.basis"), (Prose(Text("sequence.basis")),)), *sections),
    )
