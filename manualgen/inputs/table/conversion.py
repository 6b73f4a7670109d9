"""From the blocks of one file to records, with an account of how each column was understood."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.numeric import Array
from manualgen.inputs.sheets.numbers import Cell, Notation, rough_value
from manualgen.inputs.table.blocks import DataBlock
from manualgen.inputs.table.cells import Converter
from manualgen.inputs.table.column_choice import column_sets, common_key
from manualgen.inputs.table.datums import Datums, Scale
from manualgen.inputs.table.headings import Heading
from manualgen.inputs.table.records import Records
from manualgen.inputs.table.titles import stated_trim_direction
from manualgen.ship.account import ColumnReading
from manualgen.ship.fields import ReadingContext
from manualgen.ship.input_tables import Columns
from manualgen.ship.table_files import TableFile

Values = dict[str, list[float | str]]


def add_blocks(
    records: Records,
    blocks: list[DataBlock],
    kind: Columns,
    settings: TableFile,
    context: ReadingContext,
    warn: Callable[[str], None],
) -> list[ColumnReading]:
    """Converts one file's blocks and appends them to the records. Returns how each of their columns was read."""
    notation = Notation(settings.decimal) if settings.decimal else Notation.of(_used_cells(blocks))
    trim_direction = stated_trim_direction(blocks)
    key = common_key(kind, blocks)
    readings = []
    for block in blocks:
        records.settings[block] = settings
        converter = Converter(
            Datums(block, kind, settings, context, trim_direction, warn), notation, records.faults
        )
        for columns, heading in column_sets(converter.datums, key):
            values, more = _record_values(converter, columns, heading)
            readings += more
            count = len(block.rows)
            # A quantity that only some blocks have is NaN in the others.
            for name in dict.fromkeys([*values, *records.values]):
                column = records.values.setdefault(name, [np.nan] * len(records))
                column.extend(values.get(name, [np.nan] * count))
            records.origins += [(block, row, columns) for row in block.rows]
        used = {*converter.converted, *converter.letter_columns}
        records.unread += [
            (block, i) for i in range(block.width) if i not in used and block.holds_anything(i)
        ]
    return _merged(readings)


def _used_cells(blocks: list[DataBlock]) -> Iterator[Cell]:
    for block in blocks:
        columns = [i for i, each in enumerate(block.headings) if each.name]
        for row in block.rows:
            yield from map(row.cell, columns)


def _fills_down(name: str, kind: Columns, columns: dict[str, int]) -> bool:
    """Whether an empty cell means "as above": a value that many rows share is often written once."""
    return (
        name == "trim"
        or kind.quantity(name).dimension == "text"
        or (name in kind.keys and kind.across in columns)
    )


def _record_values(
    converter: Converter, columns: dict[str, int], heading: Heading | None
) -> tuple[Values, list[ColumnReading]]:
    """The values of one record for each row of a block, by quantity; and how each quantity was read."""
    block, kind = converter.block, converter.kind
    count = len(block.rows)
    values = {
        name: converter.column(i, name, filled_down=_fills_down(name, kind, columns))
        for name, i in columns.items()
    }
    # For each quantity, what it was read from.
    sources = {name: (block.headings[i].text, converter.scales.get(i)) for name, i in columns.items()}
    if heading and (heading.across or heading.trim):
        sources[heading.name] = (
            f"under each {kind.across if heading.across else 'trim'}",
            sources[heading.name][1],
        )
    if heading and heading.across:
        value, scale = converter.across(heading, kind.across)
        values[kind.across] = [value] * count
        sources[kind.across] = ("the headings", scale)
    if kind.by_trim and "trim" not in values:
        in_heading = heading if heading and heading.trim else None
        trim, scale = converter.trim(in_heading.trim if in_heading else block.trim, in_heading)
        values["trim"] = [trim] * count
        sources["trim"] = (
            "the headings" if in_heading else "the titles" if block.trim else "none",
            scale,
        )
    elif kind.by_trim:
        _compare_trim_with_title(converter, values["trim"])
    if "draft" in columns and kind.by_trim:
        _bring_drafts_amidships(converter, columns, values, sources)
    if "kn" in values:
        values["kn"] = converter.kn(values["kn"], values["heel"], block.headings[columns["kn"]])
    return values, [_reading(converter, name, values[name], *source) for name, source in sources.items()]


def _compare_trim_with_title(converter: Converter, trims: list[float | str]) -> None:
    stated = converter.block.trim
    if stated and stated.unit in ("", "m") and len(set(trims)) == 1:
        column = next(i for i, each in enumerate(converter.block.headings) if each.name == "trim")
        written = rough_value(converter.block.rows[0].cell(column))
        if abs(abs(written) - abs(stated.value)) > 0.006:
            converter.datums.warn(
                f"a title says trim {stated.value:g}, but the column under it says {written:g}, which is taken."
            )


def _bring_drafts_amidships(
    converter: Converter,
    columns: dict[str, int],
    values: Values,
    sources: dict[str, tuple[str, Scale | None]],
) -> None:
    """Replaces drafts at a perpendicular or at LCF by those amidships. Drafts at both ends also give the trim."""
    block, context = converter.block, converter.datums.context
    flags = block.headings[columns["draft"]].flags
    if flags.isdisjoint({"ap", "fp", "lcf"}):
        return
    stern_sign = context.conventions.stern_sign
    drafts = np.array(values["draft"], dtype=float)
    by_stern = stern_sign * np.array(values["trim"], dtype=float)
    forward_of_midship: float | Array = -0.5 if "ap" in flags else 0.5  # in lengths of the ship
    other_end = [
        i
        for i, each in enumerate(block.headings)
        if each.name == "draft" and each.flags ^ flags == {"ap", "fp"}
    ]
    if other_end:
        by_stern = (
            2 * forward_of_midship * (np.array(converter.column(other_end[0], "draft"), dtype=float) - drafts)
        )
        values["trim"] = (stern_sign * by_stern).round(6).tolist()
        sources["trim"] = ("the two drafts", None)
    elif "lcf" in flags and by_stern.any():
        if "lcf" not in values:
            raise InputError(
                f"{block.label}: its drafts are at LCF, and it has no LCF to bring them amidships with. "
                "Add that column, or the drafts amidships."
            )
        forward_of_midship = np.array(values["lcf"], dtype=float) / context.length_bp - 0.5
    values["draft"] = (drafts + by_stern * forward_of_midship).round(9).tolist()


def _reading(
    converter: Converter, name: str, values: list[float | str], heading: str, scale: Scale | None
) -> ColumnReading:
    numbers = [value for value in values if not isinstance(value, str) and not math.isnan(value)]
    ends = [min(numbers, default=math.nan), max(numbers, default=math.nan)]
    if converter.kind.quantity(name).is_position:
        context = converter.datums.context
        ends = sorted(context.conventions.as_written(end, context.length_bp) for end in ends)
    return ColumnReading(heading, name, scale.unit if scale else "", scale.sign if scale else "", *ends)


def _merged(readings: list[ColumnReading]) -> list[ColumnReading]:
    """One reading for the like columns of all blocks, with the range of them all."""
    merged: dict[tuple[str, ...], ColumnReading] = {}
    for each in readings:
        alike = (each.heading, each.meaning, each.unit, each.sign)
        before = merged.get(alike, each)
        merged[alike] = replace(
            each, low=float(np.fmin(before.low, each.low)), high=float(np.fmax(before.high, each.high))
        )
    return list(merged.values())
