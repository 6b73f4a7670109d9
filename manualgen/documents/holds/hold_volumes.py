"""The appendix of hold volumes and grain heeling moments."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from manualgen.base.numeric import rounded
from manualgen.content.chart import Chart, Curve
from manualgen.content.document import Block, Document, Prose, Section
from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.documents.drawings.hold_drawings import drawings
from manualgen.documents.holds.bulkheads import bulkhead_sections, stowed_bulkhead_notes
from manualgen.documents.holds.tween_decks import combination_working, tween_deck_notes
from manualgen.documents.kit.common import imprint, remarks, symbols
from manualgen.rules.grain_shift import FACTOR_PARTLY_FILLED
from manualgen.ship.condition import Ends
from manualgen.ship.hold import Hold
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.spaces.approved_hold import ApprovedHold
from manualgen.spaces.combined_hold import CombinedHold
from manualgen.spaces.compartments import compartment_capacities, compartments
from manualgen.spaces.hold_capacity import HoldCapacity, hold_capacities
from manualgen.spaces.shaped_hold import ShapedHold
from manualgen.spaces.strips import counted_holes, slope_start
from manualgen.spaces.voids import ShiftedVoids
from manualgen.tables.catalogue import named_table
from manualgen.tables.hold_volumes import (
    greatest_moment_of,
    least_moment_of,
    may_be_untrimmed,
    ullage_datum,
    void_depths,
    void_shifts,
)
from manualgen.tables.parts import of_hold, with_untrimmed_ends

_QUANTITIES = ("volume", "lcg", "vcg", "heeling_moment")
_SYMBOLS = ("level", "ullage", "heeling_moment", "stowage_factor", "moment")
_WITHOUT_FACTOR = Prose(Text("hold_volumes.without_factor"), "note")


def _worked_holds(ship: Ship) -> list[ShapedHold]:
    """The holds whose figures are worked out from their shapes, rather than taken from an approved table."""
    return [each for each in hold_capacities(ship).values() if isinstance(each, ShapedHold)]


def hold_symbols(ship: Ship) -> tuple[str, ...]:
    """The quantities in the tables of the holds. Those of the voids are among them only if some are worked out."""
    has_voids = any(each.fillings and not each.lacks_cover_void for each in _worked_holds(ship))
    return (*_SYMBOLS, "standard_void", "void_depth") if has_voids else _SYMBOLS


def hold_basis(ship: Ship) -> Prose:
    """How the volumetric heeling moments are found, in those cases that the holds have."""
    holds = _worked_holds(ship)
    if not holds:
        return Prose(Text("hold_volumes.basis_approved"))
    untrimmed = Text("hold_volumes.untrimmed_cases", case=Text("hold_volumes.case_2026"))
    return Prose(Text("hold_volumes.basis", case=untrimmed if any(map(may_be_untrimmed, holds)) else ""))


def trimming_blocks(ship: Ship) -> list[Block]:
    """Whether the ends of the holds must be trimmed, and which tables to use where they are not."""
    holds = compartment_capacities(ship)
    filled = tuple(name for name, each in holds.items() if Ends.UNTRIMMED in each.fillings)
    slack = tuple(name for name, each in holds.items() if each.untrimmed_levels)
    if not (filled or slack):
        return [Prose(Text("hold_volumes.trim_every_hold"))]
    blocks: list[Block] = []
    if filled:
        blocks.append(Prose(Text("hold_volumes.filled_untrimmed", names=filled)))
    if slack:
        blocks.append(Prose(Text("hold_volumes.slack_untrimmed", names=slack)))
    if others := tuple(name for name, each in holds.items() if not may_be_untrimmed(each)):
        blocks.append(Prose(Text("hold_volumes.trim_others", names=others)))
    return blocks


def _rows_of_hold(ship: Ship, name: str) -> Table:
    return of_hold(named_table(ship, "hold-volumes"), "hold", name)


def _chart(name: str, rows: Table, quantity: str, half_width: bool = True) -> Chart:
    """The level against one quantity, with a second, dashed curve if there are values for untrimmed ends."""
    curves = []
    for suffix in ("", "_untrimmed_ends"):
        values = rows[quantity + suffix]
        if not np.isnan(values).all():
            label = Text(f"hold_volumes.case{suffix}")
            curve = Curve(label, values, rows["level"])
            curves.append(replace(curve, pen="dashed", colour="red") if suffix else curve)
    hold = Text("hold_mass.single", name=name)
    title = Text("common.of_subject", subject=hold, title=Text(f"hold_volumes.{quantity}_chart"))
    return Chart(
        title,
        Text(f"axis.{quantity}"),
        Text("axis.level"),
        tuple(curves),
        height_mm=62,
        half_width=half_width,
    )


def hold_charts(name: str, rows: Table) -> list[Chart]:
    """The curves of one hold's rows."""
    return [
        _chart(name, rows, "heeling_moment", half_width=False),
        _chart(name, rows, "volume"),
        _chart(name, rows, "vcg"),
    ]


def how_to_read(ship: Ship, name: str, ends: Ends) -> Prose:
    """Where the hold's ullages are measured from, and the least moment that counts in the top of the hold."""
    capacity = compartment_capacities(ship)[name]
    level, least = least_moment_of(ship, name, ends)
    datum, top = ullage_datum(ship, name), capacity.levels[1]
    if np.isnan(least):
        return Prose(Text("hold_volumes.reading_no_cover_void", datum=datum, top=top, level=level), "warning")
    return Prose(Text("hold_volumes.reading", datum=datum, top=top, level=level, least=least))


def untrimmed_table(ship: Ship, name: str) -> tuple[Block, ...]:
    """The named hold's table for untrimmed ends, with its notes."""
    columns = "level", "ullage", *(f"{each}_untrimmed_ends" for each in _QUANTITIES)
    table = with_untrimmed_ends(_rows_of_hold(ship, name)).only(*columns)
    capacity = compartment_capacities(ship)[name]
    from_shape = isinstance(capacity, ApprovedHold) and capacity.shape_in_use
    source = [Prose(Text("addendum.from_shape"))] if from_shape else []
    return *source, how_to_read(ship, name, Ends.UNTRIMMED), _WITHOUT_FACTOR, table


@once_per_ship
def partly_filled_sections(ship: Ship, name: str) -> tuple[Section, ...]:
    """The named hold when partly filled: its table, its curves, and its table with untrimmed ends if it has one.

    A compartment between bulkheads has no curves: there may be dozens, and the table says the same.
    """
    capacity = compartment_capacities(ship)[name]
    rows = _rows_of_hold(ship, name)
    level, moment = greatest_moment_of(ship, name)
    # Rounded up to 0.1 m4; the 1e-4 keeps floating-point noise from adding a digit.
    printed_moment = np.ceil(10 * moment - 1e-4) / 10
    blocks: list[Block] = [Prose(Text("hold_volumes.greatest", level=level, moment=printed_moment))]
    if isinstance(capacity, ApprovedHold):
        if capacity.approved.includes_1_12:
            blocks.append(Prose(Text("hold_volumes.approved_with")))
        else:
            blocks.append(Prose(Text("hold_volumes.approved_without")))
    blocks += [
        how_to_read(ship, name, Ends.TRIMMED),
        *stowed_bulkhead_notes(ship, name),
        _WITHOUT_FACTOR,
        rows.only("level", "ullage", *_QUANTITIES),
    ]
    sections = [Section(Text("hold_volumes.partly_filled", name=name), tuple(blocks), new_page=True)]
    if not compartments(ship)[name].bounded_by:
        sections.append(
            Section(Text("hold_volumes.curves", name=name), tuple(hold_charts(name, rows)), new_page=True)
        )
    if capacity.untrimmed_levels and len(with_untrimmed_ends(rows)):
        sections.append(Section(Text("hold_volumes.untrimmed_ends", name=name), untrimmed_table(ship, name)))
    return tuple(sections)


def _shallow_division(ship: Ship, working: Sequence[ShiftedVoids]) -> list[Block]:
    """A paragraph for each length over which a division is too shallow to count."""
    blocks: list[Block] = []
    for y in sorted({each.y for shift in working for each in shift.shallow_divisions}):
        found = [
            (shift.strip, {each.y: each for each in shift.shallow_divisions}.get(y)) for shift in working
        ]
        for _, run in groupby(found, lambda pair: pair[1] and pair[1].bottom):
            if shallow := [(strip, division) for strip, division in run if division]:
                text = Text(
                    "hold_volumes.shallow_side_division" if y else "hold_volumes.shallow_division",
                    aft=ship.x_as_written(shallow[0][0].aft),
                    fore=ship.x_as_written(shallow[-1][0].fore),
                    bottom=shallow[0][1].bottom,
                    needs=float(rounded(min(division.needs for _, division in shallow), 3, "down")[0]),
                    y=y,
                )
                blocks.append(Prose(text))
    return blocks


def feeding_hole_notes(ship: Ship, hold: Hold) -> list[Block]:
    """A paragraph for each hatch that has feeding holes."""
    return [
        Prose(
            Text(
                "hold_volumes.feeding_holes" if counted_holes(hatch) else "hold_volumes.idle_holes",
                aft=ship.x_as_written(hatch.aft),
                fore=ship.x_as_written(hatch.fore),
                diameter=1000 * holes.diameter,
                spacing=holes.spacing,
                start=slope_start(hatch),
            )
        )
        for hatch in hold.hatches
        if (holes := hatch.feeding_holes)
    ]


def workings(ship: Ship, capacity: ShapedHold) -> list[Section]:
    """How the filled hold's heeling moment is worked out: a section for each way of trimming its ends."""
    if isinstance(capacity, CombinedHold):
        title = Text("hold_volumes.working_trimmed", name=capacity.hold.name)
        return [Section(title, tuple(combination_working(ship, capacity)), new_page=True)]
    sections = []
    for ends, working in capacity.workings.items():
        blocks: list[Block] = [Prose(Text("hold_volumes.working_note"), "note")]
        if len(capacity.hold.heeled_both_ways) > 1:
            blocks.append(Prose(Text("hold_volumes.worse_side")))
        blocks += _shallow_division(ship, working)
        if ends == Ends.TRIMMED:
            blocks.append(void_depths(ship, working))
        else:
            blocks += feeding_hole_notes(ship, capacity.hold)
        blocks.append(void_shifts(ship, working))
        title = Text(f"hold_volumes.working_{ends}", name=capacity.hold.name)
        sections.append(Section(title, tuple(blocks), new_page=ends == Ends.TRIMMED))
    return sections


def void_workings(ship: Ship) -> list[Section]:
    """The working of every filled hold's moment. It starts a page, and then runs on."""
    sections = (each for hold in _worked_holds(ship) for each in workings(ship, hold))
    return [replace(each, new_page=number == 0) for number, each in enumerate(sections)]


def _hold(ship: Ship, capacity: HoldCapacity) -> Section:
    blocks: list[Block] = []
    if isinstance(capacity, ShapedHold):
        suitable = Text(
            "hold_volumes.suitable" if capacity.specially_suitable else "hold_volumes.not_suitable"
        )
        about = Text(
            "hold_volumes.about",
            suitable=suitable,
            factor=capacity.hold.volume_factor,
            top=capacity.levels[1],
        )
        blocks += [
            Prose(about),
            *tween_deck_notes(capacity.hold),
            *drawings(ship, capacity),
            *workings(ship, capacity),
        ]
    first, *others = partly_filled_sections(ship, capacity.hold.name)
    blocks += [replace(first, new_page=bool(blocks)), *others]
    for name, part in compartments(ship).items():
        if part.hold == capacity.hold.name and not part.is_whole:
            blocks += partly_filled_sections(ship, name)
    return Section(Text("hold_mass.single", name=capacity.hold.name), tuple(blocks), new_page=True)


def filled_blocks(ship: Ship) -> tuple[Block, ...]:
    """The table of filled holds with its notes, or a warning if no hold has the data for it."""
    if not any(capacity.fillings for capacity in hold_capacities(ship).values()):
        return (Prose(Text("warning.holds_without_hatch", names=tuple(hold_capacities(ship))), "warning"),)
    table = named_table(ship, "filled-holds")
    if np.isnan(table["vcg_with_voids"]).all():
        note = Prose(Text("hold_volumes.filled_factor_as_shown"), "note")
        return note, table.without("vcg_with_voids"), *remarks(table)
    return Prose(Text("hold_volumes.filled_factor"), "note"), table, *remarks(table)


def reading_example(ship: Ship, suffix: str = "") -> Section:
    """The worked example, on the middle row of the first hold with a moment in the columns that end in `suffix`."""
    rows = named_table(ship, "hold-volumes")
    usable = np.flatnonzero(rows[f"heeling_moment{suffix}"] > 0)
    if not len(usable):
        return Section(Text("heading.example"), (Prose(Text("common.no_example"), "warning"),))
    of_first_hold = usable[rows["hold"][usable] == rows["hold"][usable[0]]]
    row = of_first_hold[len(of_first_hold) // 2]
    volume = rows[f"volume{suffix}"][row]
    moment = rows[f"heeling_moment{suffix}"][row]
    stowage = 1.25  # m3/t
    text = Text(
        "hold_volumes.example",
        name=rows["hold"][row],
        ullage=rows["ullage"][row],
        volume=volume,
        vcg=rows[f"vcg{suffix}"][row],
        moment=moment,
        stowage=stowage,
        mass=volume / stowage,
        heeling=np.ceil(moment * FACTOR_PARTLY_FILLED / stowage),
    )
    return Section(Text("heading.example"), (Prose(text, "steps"),))


def _least_gm_blocks(ship: Ship) -> tuple[Block, ...]:
    """The table of Grain Code A 9, or why there is none."""
    settings = ship.description.grain.without_authorization
    assert settings
    no_void = tuple(
        each.hold.name
        for each in _worked_holds(ship)
        if each.lacks_cover_void and each.hold.name in settings.filled_holds
    )
    if no_void and not settings.void_depth:
        return (Prose(Text("unchecked.no_cover_void", names=no_void), "warning"),)
    table = named_table(ship, "grain-min-gm")
    return *remarks(table), table


def option_sections(ship: Ship) -> list[Section]:
    """The sections for the optional rules that the ship asks for: the coastal rule, and Grain Code A 9."""
    sections = []
    settings = ship.description.grain
    if settings.rule == "coastal":
        blocks = (
            Prose(Text("warning.coastal_withdrawn"), "warning"),
            Prose(Text("hold_volumes.coastal")),
            named_table(ship, "coastal-moments"),
            Prose(Text("hold_volumes.coastal_allowable")),
            named_table(ship, "coastal-allowable-moments"),
        )
        sections.append(Section(Text("hold_volumes.coastal_title"), blocks, new_page=True))
    if settings.without_authorization:
        sections.append(Section(Text("hold_volumes.a9_title"), _least_gm_blocks(ship), new_page=True))
    return sections


def hold_volumes(ship: Ship) -> Document:
    """The appendix of hold volumes and grain heeling moments."""
    table = named_table(ship, "hold-volumes")
    return Document(
        Text("hold_volumes.title"),
        Text("grain.code"),
        imprint(ship, "hold-volumes"),
        (
            Section(
                Text("heading.basis"),
                (hold_basis(ship), *remarks(table)),
            ),
            symbols(ship, hold_symbols(ship)),
            Section(
                Text("heading.use"),
                (Prose(Text("hold_volumes.use"), "steps"), *trimming_blocks(ship), reading_example(ship)),
            ),
            *bulkhead_sections(ship),
            Section(Text("hold_volumes.filled"), filled_blocks(ship)),
            *(_hold(ship, capacity) for capacity in hold_capacities(ship).values()),
            *option_sections(ship),
        ),
    )
