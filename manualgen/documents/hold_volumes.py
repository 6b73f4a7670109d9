"""The appendix of hold volumes and grain heeling moments, and the addendum for untrimmed ends."""

from dataclasses import replace

import numpy as np

from manualgen.base.errors import MissingInput
from manualgen.content.chart import Chart, Curve
from manualgen.content.document import Block, Document, Prose, Section
from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.documents.common import imprint, remarks, symbols
from manualgen.documents.hold_drawings import drawings
from manualgen.rules.grain_shift import FACTOR_PARTLY_FILLED
from manualgen.ship.condition import Ends
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.spaces.hold_capacity import ApprovedHold, HoldCapacity, ShapedHold, hold_capacities
from manualgen.tables.catalogue import named_table
from manualgen.tables.hold_volumes import greatest, void_depths, void_shifts

_QUANTITIES = ("volume", "lcg", "vcg", "heeling_moment")
_SYMBOLS = ("level", "ullage", "heeling_moment", "stowage_factor", "moment", "standard_void", "void_depth")
_WITHOUT_FACTOR = Prose(Text("hold_volumes.without_factor"), "note")
_FILLED_FACTOR = Prose(Text("hold_volumes.filled_factor"), "note")


def _rows(ship: Ship, name: str) -> Table:
    return replace(named_table(ship, "hold-volumes").part("hold", name), name=f"hold-volumes {name}")


def _chart(rows: Table, quantity: str, cases: tuple[str, ...], half_width: bool = True) -> Chart:
    curves = tuple(
        Curve(
            Text(f"hold_volumes.case{case}"),
            rows[quantity + case],
            rows["level"],
            "dashed" if case else "solid",
        )
        for case in cases
        if not np.isnan(rows[quantity + case]).all()
    )
    title = Text(f"hold_volumes.{quantity}_chart")
    return Chart(
        title, Text(f"axis.{quantity}"), Text("axis.level"), curves, height_mm=72, half_width=half_width
    )


def _charts(rows: Table, *cases: str) -> list[Chart]:
    return [
        _chart(rows, "heeling_moment", cases, False),
        _chart(rows, "volume", cases),
        _chart(rows, "vcg", cases),
    ]


def _untrimmed_rows(rows: Table) -> Table:
    applies = rows.take(~np.isnan(rows["heeling_moment_untrimmed_ends"]))
    return replace(applies, name=rows.name.replace("hold-volumes", "untrimmed-ends"))


def _untrimmed_table(rows: Table) -> tuple[Block, ...]:
    return _WITHOUT_FACTOR, _untrimmed_rows(rows).only(
        "level", "ullage", *(f"{name}_untrimmed_ends" for name in _QUANTITIES)
    )


@once_per_ship
def partly_filled_sections(ship: Ship, name: str) -> tuple[Section, ...]:
    capacity, rows = hold_capacities(ship)[name], _rows(ship, name)
    level, moment = greatest(ship, name)
    blocks: list[Block] = [
        Prose(Text("hold_volumes.greatest", level=level, moment=np.ceil(10 * moment - 1e-4) / 10))
    ]
    if isinstance(capacity, ApprovedHold):
        blocks.append(
            Prose(
                Text(
                    "hold_volumes.approved_with"
                    if capacity.approved.includes_1_12
                    else "hold_volumes.approved_without"
                )
            )
        )
    blocks += [_WITHOUT_FACTOR, rows.only("level", "ullage", *_QUANTITIES)]
    sections = [Section(Text("hold_volumes.partly_filled", name=name), tuple(blocks), new_page=True)]
    curves = Section(
        Text("hold_volumes.curves", name=name), tuple(_charts(rows, "", "_untrimmed_ends")), new_page=True
    )
    if capacity.untrimmed_levels and len(_untrimmed_rows(rows)):
        return (
            *sections,
            curves,
            Section(Text("hold_volumes.untrimmed_ends", name=name), _untrimmed_table(rows)),
        )
    return *sections, curves


def _workings(ship: Ship, capacity: ShapedHold) -> list[Section]:
    return [
        Section(
            Text(f"hold_volumes.working_{ends}", name=capacity.hold.name),
            (
                Prose(Text("hold_volumes.working_note"), "note"),
                *([void_depths(ship, working)] if ends == Ends.TRIMMED else []),
                void_shifts(ship, working),
            ),
            new_page=ends == Ends.TRIMMED,
        )
        for ends, working in capacity.workings.items()
    ]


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
        blocks += [Prose(about), *drawings(ship, capacity), *_workings(ship, capacity)]
    first, *others = partly_filled_sections(ship, capacity.hold.name)
    blocks += [replace(first, new_page=bool(blocks)), *others]
    return Section(Text("hold_mass.single", name=capacity.hold.name), tuple(blocks), new_page=True)


def filled_blocks(ship: Ship) -> tuple[Block, ...]:
    if not any(capacity.fillings for capacity in hold_capacities(ship).values()):
        return (Prose(Text("warning.holds_without_hatch", names=tuple(hold_capacities(ship))), "warning"),)
    table = named_table(ship, "filled-holds")
    return _FILLED_FACTOR, table, *remarks(table)


def _example(ship: Ship, suffix: str = "") -> Section:
    rows = named_table(ship, "hold-volumes")
    usable = np.flatnonzero(rows[f"heeling_moment{suffix}"] > 0)
    if not len(usable):
        return Section(Text("heading.example"), (Prose(Text("common.no_example"), "warning"),))
    own = usable[rows["hold"][usable] == rows["hold"][usable[0]]]
    row = own[len(own) // 2]
    volume, moment, stowage = rows[f"volume{suffix}"][row], rows[f"heeling_moment{suffix}"][row], 1.25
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


def option_sections(ship: Ship) -> list[Section]:
    sections, settings = [], ship.description.grain
    if settings.rule == "coastal":
        tables = named_table(ship, "coastal-moments"), named_table(ship, "coastal-allowable-moments")
        blocks = (
            Prose(Text("hold_volumes.coastal")),
            tables[0],
            Prose(Text("hold_volumes.coastal_allowable")),
            tables[1],
        )
        sections.append(Section(Text("hold_volumes.coastal_title"), blocks, new_page=True))
    if settings.without_authorization:
        table = named_table(ship, "grain-min-gm")
        sections.append(Section(Text("hold_volumes.a9_title"), (*remarks(table), table), new_page=True))
    return sections


def hold_volumes(ship: Ship) -> Document:
    table = named_table(ship, "hold-volumes")
    return Document(
        Text("hold_volumes.title"),
        Text("grain.code"),
        imprint(ship, "hold-volumes"),
        (
            Section(
                Text("heading.basis"),
                (Prose(Text("hold_volumes.basis", case=Text("hold_volumes.case_2026"))), *remarks(table)),
            ),
            symbols(ship, _SYMBOLS),
            Section(Text("heading.use"), (Prose(Text("hold_volumes.use"), "steps"), _example(ship))),
            Section(Text("hold_volumes.filled"), filled_blocks(ship)),
            *(_hold(ship, capacity) for capacity in hold_capacities(ship).values()),
            *option_sections(ship),
        ),
    )


def untrimmed_ends_addendum(ship: Ship) -> Document:
    sections = []
    for name in (name for name, capacity in hold_capacities(ship).items() if capacity.untrimmed_levels):
        rows = _rows(ship, name)
        charts = [
            replace(chart, height_mm=62) for chart in _charts(_untrimmed_rows(rows), "", "_untrimmed_ends")
        ]
        sections.append(
            Section(Text("hold_mass.single", name=name), (*_untrimmed_table(rows), *charts), new_page=True)
        )
    if not sections:
        raise MissingInput(
            f"{ship.file}: no hold is specially suitable (Grain Code A 2.7), so none may have untrimmed ends."
        )
    use = Prose(Text("addendum.use"), "steps"), _example(ship, "_untrimmed_ends")
    return Document(
        Text("addendum.title"),
        Text("grain.code"),
        imprint(ship, "untrimmed-ends"),
        (
            Section(
                Text("heading.basis"), (Prose(Text("addendum.basis", case=Text("hold_volumes.case_2026"))),)
            ),
            replace(symbols(ship, _SYMBOLS[:5]), new_page=False),
            Section(Text("heading.use"), use),
            *sections,
        ),
    )
