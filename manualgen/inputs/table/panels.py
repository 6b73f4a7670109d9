"""Tables that are printed in pieces: side by side, in panels of columns, or as a matrix for each quantity."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from manualgen.inputs.table.blocks import DataBlock
from manualgen.inputs.table.heading_rows import HeadingReader
from manualgen.inputs.table.headings import Heading


def put_together(reader: HeadingReader, blocks: list[DataBlock]) -> list[DataBlock]:
    """The blocks, each with one key to its rows and a quantity over each column, as far as that can be told."""
    blocks = [part for block in blocks for part in _side_by_side(reader, block)]
    return _with_keys(reader, _named_by_titles(reader, blocks))


def _side_by_side(reader: HeadingReader, block: DataBlock) -> Iterator[DataBlock]:
    """A block whose headings start again from the key is a long table that was folded to save paper."""
    texts = [each.text for each in block.headings]
    first = next((i for i, each in enumerate(block.headings) if each.name in reader.kind.keys), None)
    starts = [i for i, text in enumerate(texts) if first is not None and text == texts[first] != ""]
    if len(starts) < 2 or block.transposed_from or min(b - a for a, b in pairwise(starts)) < 2:
        yield block
        return
    edges = [start - starts[0] for start in starts]
    for start, end in pairwise([*edges, block.width]):
        rows = [replace(row, cells=row.cells[start:end]) for row in block.rows]
        if filled := [row for row in rows if any(cell != "" for cell in row.cells)]:
            yield replace(block, headings=block.headings[start:end], rows=filled)


def _named_by_titles(reader: HeadingReader, blocks: list[DataBlock]) -> list[DataBlock]:
    """Columns that are headed only by their trim hold the quantity that the title above them names."""
    titled = {}
    last: Heading | None = None
    for block in blocks:
        if any("unnamed" in each.flags for each in block.headings):
            names = [reader.in_title(title) for title in reversed(block.titles[-3:])]
            # A matrix without a title is the rest of the one before.
            last = next((each for each in names if each.name), None) if block.titles else last
            titled[block] = last
    if not any(titled.values()):
        return blocks

    def named(each: Heading, title: Heading | None) -> Heading:
        if "unnamed" not in each.flags:
            return each
        if title is None:
            return replace(each, name="")
        positive = title.positive or each.positive
        text = f"{title.text.strip()}, {each.text}"
        return replace(title, text=text, trim=each.trim, unit=each.unit or title.unit, positive=positive)

    return [
        replace(block, headings=[named(each, titled.get(block)) for each in block.headings])
        for block in blocks
    ]


def _with_keys(reader: HeadingReader, blocks: list[DataBlock]) -> list[DataBlock]:
    """A panel without the column of the key takes it from the first block with as many rows that lacks its columns."""
    result = []
    # For each block with a key, the columns that it and its panels have.
    columns: dict[DataBlock, set[tuple[str, str]]] = {}
    for block in blocks:
        own = {(each.name, each.across) for each in block.headings if each.name}
        if reader.has_key(block.headings):
            columns[block] = own
            result.append(block)
            continue
        partners = (
            each for each, has in columns.items() if len(each.rows) == len(block.rows) and not has & own
        )
        partner = next(partners, None)
        if partner is None:
            result.append(block)
            continue
        columns[partner] |= own
        axes = [i for i, each in enumerate(partner.headings) if each.name in (*reader.kind.keys, "trim")]
        rows = [
            replace(row, cells=[*(keyed.cell(i) for i in axes), *row.cells])
            for keyed, row in zip(partner.rows, block.rows)
        ]
        headings = [*(partner.headings[i] for i in axes), *block.headings]
        result.append(replace(block, headings=headings, rows=rows, trim=partner.trim, titles=partner.titles))
    return result
