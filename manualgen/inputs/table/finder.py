"""Finds one kind of table on a sheet, and refuses it if any of its data would be lost or misplaced."""

import re
from dataclasses import replace

from manualgen.base.errors import InputError
from manualgen.base.garbage import collection_paused
from manualgen.inputs.sheets.numbers import is_number, rough_value
from manualgen.inputs.sheets.rows import Sheet
from manualgen.inputs.table.blocks import DataBlock
from manualgen.inputs.table.booklet_blocks import put_together_in_pdf
from manualgen.inputs.table.heading_rows import HeadingReader, plain
from manualgen.inputs.table.headings import Heading, is_qualifier, mentions
from manualgen.inputs.table.layout import Layout, layout_of
from manualgen.inputs.table.panels import put_together
from manualgen.inputs.table.row_judge import RowJudge, filled
from manualgen.inputs.table.transposed import transposed_layout
from manualgen.ship.input_tables import Columns
from manualgen.ship.table_files import TableFile


class NoSuchTable(InputError):
    """A sheet lacks the columns; in a workbook, another sheet may have them."""


@collection_paused()
def find_table(sheet: Sheet, kind: Columns, settings: TableFile) -> Layout:
    """The blocks of one kind of table on a sheet, read by rows or else by columns, and what else stands there.

    Raises NoSuchTable if the sheet does not hold it, and InputError if some of its data would be lost.
    """
    for name in settings.columns:
        if name not in kind.names:
            raise InputError(f'{sheet.label}: in "columns", "{name}" is none of {", ".join(kind.names)}.')
    reader = HeadingReader(kind, settings)
    judge = RowJudge(sheet, reader)
    by_rows = by_rows_in(judge)
    found = _table_in(sheet, reader, by_rows) or _table_in(sheet, reader, transposed_layout(judge))
    if not found:
        raise _why_not(judge, by_rows)
    for name, given in settings.columns.items():
        if not any(name in block.names for block in found.blocks):
            raise NoSuchTable(
                f'{sheet.label}: there is no column "{given}", which "columns" names as {name}.'
            )
    for block in found.blocks:
        check_block(sheet, block, reader)
    if not sheet.is_pdf and not found.blocks[0].transposed_from:
        _check_nothing_above(sheet, found)
    return found


def by_rows_in(judge: RowJudge) -> Layout:
    """Every block on a sheet that has some of the table's headings, whether or not it is that table."""
    found = layout_of(judge, judge.sheet.rows)
    if judge.sheet.is_pdf:
        return put_together_in_pdf(judge, found)
    return replace(found, blocks=put_together(judge.reader, found.blocks))


def _across_values(blocks: list[DataBlock]) -> list[float]:
    return [abs(rough_value(each.across)) for block in blocks for each in block.headings if each.across]


def is_part(reader: HeadingReader, block: DataBlock) -> bool:
    """Whether a block can be the table or a panel of it: it has a key, and values that the table is for."""
    kind = reader.kind
    if len(block.rows) == 1 and block.rows[0].page and not _is_plain_row(block):
        return False  # the scale or the key of a chart
    if not kind.across and _is_mostly_lone_numbers(block):
        return False  # the scales of charts that stand side by side
    if kind.across:
        values = [rough_value(each.across) for each in block.headings if each.across]
        if block.page(block.rows[0]) and values not in (sorted(values), sorted(values, reverse=True)):
            return False  # the first row of another table, taken for headings
        if block.rows[0].page and len(block.rows) == 1 and not is_number(block.rows[0].cell(0)):
            return False  # a line of a condition, under one that was taken for headings
        in_range = max(_across_values([block]), default=0) <= kind.across_reaches[1]
        return reader.is_complete(block.headings) and in_range
    return reader.has_key(block.headings) and bool(block.names - {*kind.keys, "trim"})


def _is_mostly_lone_numbers(block: DataBlock) -> bool:
    """Whether a block is in a PDF, and half its rows or more have only one cell."""
    lone = sum(len(filled(row)) == 1 for row in block.rows)
    return block.rows[0].page > 0 and 2 * lone >= len(block.rows)


def _is_plain_row(block: DataBlock) -> bool:
    """Whether a block's first row has something under each known heading, and a plain number under the first."""
    cells = [block.rows[0].cell(i) for i, each in enumerate(block.headings) if each.name]
    return (
        "" not in cells and any(map(is_number, cells[:3])) and len({each.text for each in block.headings}) > 1
    )


def share_read(block: DataBlock) -> float:
    """The share of a block's columns of numbers that have a known heading."""
    columns = [i for i in range(block.width) if block.holds_numbers(i)]
    known = [i for i in columns if i < len(block.headings) and block.headings[i].name]
    return len(known) / max(len(columns), 1)


def _under_its_title(kind: Columns, blocks: list[DataBlock]) -> list[DataBlock]:
    """Of blocks with numbers across the top, those whose titles name this table, and the rest of their tables."""
    names = kind.quantity(kind.required[0]).headings + "|" + kind.title_words
    titled = [each for each in blocks if mentions(" ".join([*each.titles[-3:], *each.heading_lines]), names)]
    known = {tuple(_across_values([each])) for each in titled}
    kept: list[DataBlock] = []
    for before, block in zip([None, *blocks], blocks):
        values = _across_values([block])
        follows = bool(kept) and kept[-1] is before
        is_next_panel = follows and min(values, default=0) >= max(_across_values(kept[-1:]), default=0)
        if tuple(values) in known or is_next_panel or (follows and not block.titles):
            kept.append(block)
            known.add(tuple(values))
    return kept


def _likeliest(kind: Columns, blocks: list[DataBlock]) -> list[DataBlock]:
    """Of the blocks in a PDF that would do, those that are this table and not another with like columns."""
    if kind.across:
        return _under_its_title(kind, blocks) or blocks
    best = max(blocks, key=lambda block: len(block.names))
    return [
        each for each in blocks if each.names == best.names or share_read(each) >= min(0.6, share_read(best))
    ]


def _lacking(reader: HeadingReader, blocks: list[DataBlock]) -> list[DataBlock]:
    """The blocks of a trim at which some required column is in none of the panels."""
    headings: dict[object, list[Heading]] = {}
    for block in blocks:
        headings.setdefault(block.trim, []).extend(block.headings)
    return [block for block in blocks if not reader.is_complete(headings[block.trim])]


def _table_in(sheet: Sheet, reader: HeadingReader, layout: Layout) -> Layout | None:
    """The layout with only the table's own blocks as such; None if they do not make the table."""
    parts = [block for block in layout.blocks if is_part(reader, block)]
    if parts and sheet.is_pdf:
        parts = _likeliest(reader.kind, parts)
    rest = [block for block in layout.blocks if block not in parts]
    # A trim's block that cannot be read must not drop out as if it were another table.
    loses_a_trim = not sheet.is_pdf and {each.trim for each in rest} - {each.trim for each in parts}
    reaches = (
        max(_across_values(parts), default=reader.kind.across_reaches[0]) >= reader.kind.across_reaches[0]
    )
    if not parts or loses_a_trim or not reaches or _lacking(reader, parts):
        return None
    others = [*layout.others, *(block.transposed_from or block.rows for block in rest)]
    return Layout(parts, sorted(others, key=lambda rows: (rows[0].page, rows[0].number)), layout.remarks)


def _why_not(judge: RowJudge, layout: Layout) -> NoSuchTable:
    """The error that says why these blocks, if there are any, are not the table that is looked for."""
    sheet, reader = judge.sheet, judge.reader
    kind = reader.kind
    if layout.blocks:
        incomplete = [
            each for each in layout.blocks if not (kind.across and reader.is_complete(each.headings))
        ]
        if not incomplete:
            low, high = kind.across_reaches
            return NoSuchTable(
                f"{sheet.label}: the highest {kind.across} in the headings must be from {low:g} to {high:g}."
            )
        headings = max(incomplete, key=lambda block: len(block.names)).headings
    else:
        runs = [run for run in layout.others if len(run[0].cells) > 1]
        if not runs:
            return NoSuchTable(
                f"{sheet.label}: there are no rows of numbers. Paste the table in, under its headings."
            )
        first = max(runs, key=len)[0]
        before = sheet.rows[: next(i for i, row in enumerate(sheet.rows) if row is first)]
        above = [row for row in before[-3:] if sum(cell != "" for cell in row.cells) > 1]
        headings = reader.joined(above[-2:] or [first])
    names = {each.name for each in headings}
    seen = ", ".join(f'"{each.text[:40]}"' for each in headings[:30] if each.text)
    lacking = [name for name in kind.required if name not in names]
    if names.isdisjoint(kind.keys):
        lacking.insert(0, kind.keys[0])
    lacking = lacking or [kind.across or kind.main]
    if lacking[0] in kind.keys and headings and not headings[0].text:
        cures = " or ".join(f"columns = {{ {key} = 1 }}" for key in kind.keys)
        more = f" No column is known as {_either(lacking[1:])}, either." if lacking[1:] else ""
        return NoSuchTable(
            f"{sheet.label}: the first column has no heading. Say what it is, with {cures}.{more}"
        )
    settings = ", ".join(f'{name} = "its heading"' for name in lacking)
    cure = f"Name {'them' if lacking[1:] else 'it'} in ship.toml with columns = {{ {settings} }}."
    if kind.across and lacking[-1] not in kind.keys:
        cure += f' If each column is for one {kind.across}, head it with that number alone, such as "10".'
    if sheet.is_pdf and not reader.settings.pages:
        cure += ' Choose its pages with pages = "12-15".'
    return NoSuchTable(
        f"{sheet.label}: no column is known as {_either(lacking)}. The headings are {seen}. {cure}"
    )


def _either(names: list[str]) -> str:
    *others, last = (f'"{name}"' for name in names)
    return f"{', '.join(others)} or {last}" if others else last


def _check_nothing_above(sheet: Sheet, found: Layout) -> None:
    """Rows of the table's own width above its headings are most likely its first rows."""
    first = found.blocks[0].rows[0]
    for run in found.others:
        cells = [cell for cell in run[0].cells if cell != ""]
        is_like_table = len(cells) == sum(cell != "" for cell in first.cells) and all(map(is_number, cells))
        if run[0].number < first.number and is_like_table and run[0] is sheet.rows[0]:
            raise InputError(f"{sheet.label}, {run[0].place}: these numbers stand above the headings.")


def check_block(sheet: Sheet, block: DataBlock, reader: HeadingReader) -> None:
    """Raises InputError for numbers that the table is wrong without, or that would be read under the wrong heading."""
    unused = reader.settings.unused
    if not block.transposed_from:
        _check_row_lengths(sheet, block)
    for i in range(block.width):
        each = block.headings[i] if i < len(block.headings) else Heading("")
        is_waived = unused != "all" and plain(each.text) in map(plain, unused)
        if not each.name and not is_waived and block.holds_numbers(i):
            _check_unread_column(block, i, each.text)


def _check_unread_column(block: DataBlock, i: int, text: str) -> None:
    place = block.place(block.rows[0], i)
    waiver = f'If it is no part of the table, set unused = ["{text}"].'
    # Among headings that are angles or trims, one such as "3O" is a slip, and not a column to pass over.
    across = [j for j, each in enumerate(block.headings) if each.across or each.trim]
    if across:
        is_beside = across[0] - 1 <= i <= across[-1] + 1
        has_digit = re.match(r"\S?\d", text) or (is_beside and re.search(r"(?<![a-z^])\d", text.lower()))
        if across[0] < i < across[-1] or has_digit or (not text and i > across[-1]):
            raise InputError(
                f"{place}: this column's heading cannot be read. Write it like the others. {waiver}"
            )
    attitude = re.fullmatch(r"(.*?)\b(trim|heel|list)\b(.*?)(?:\(?deg\w*\.?\)?|°)?", text.lower())
    if attitude and is_qualifier(attitude[1] + attitude[3]) and attitude[2] not in block.names:
        is_stated = attitude[2] == "trim" and block.trim
        if not is_stated and any(abs(rough_value(row.cell(i))) > 0 for row in block.rows):
            raise InputError(
                f"{place}: the ship is not upright and level in these rows, and this column cannot be used. "
                f"Export the table upright, with any trim in metres. {waiver}"
            )


def _check_row_lengths(sheet: Sheet, block: DataBlock) -> None:
    """In a text file, a row that is too long or too short may have its values under the wrong headings."""
    last_headed = max(i for i, each in enumerate(block.headings) if each.text or each.name)
    last_used = max(i for i, each in enumerate(block.headings) if each.name)
    has_headings = any(each.text for each in block.headings)
    is_text_file = not sheet.name and not sheet.is_pdf
    for row in block.rows:
        if has_headings and is_text_file and any(map(is_number, row.cells[last_headed + 1 :])):
            raise InputError(
                f"{sheet.label}, {row.place}: there are more values than headings. "
                "In a comma-separated file, a number with a comma in it must be in quotes."
            )
        if sheet.delimited and len(row.cells) <= last_used:
            raise InputError(
                f"{sheet.label}, {row.place}: {len(row.cells)} values under {last_headed + 1} headings."
            )
