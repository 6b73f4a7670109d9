"""Keeps a PDF's charts and its other tables out of the one that is looked for."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from manualgen.inputs.sheets.lines import SECTION_TITLE
from manualgen.inputs.sheets.numbers import is_number, rough_value
from manualgen.inputs.sheets.rows import shown
from manualgen.inputs.table.blocks import DataBlock
from manualgen.inputs.table.heading_rows import HeadingReader, plain
from manualgen.inputs.table.headings import is_unit, mentions
from manualgen.inputs.table.layout import Layout
from manualgen.inputs.table.panels import put_together
from manualgen.inputs.table.row_judge import RowJudge, filled


def _is_chart_scale(block: DataBlock) -> bool:
    """Whether a block is one number to a line, falling by round steps, as beside a chart."""
    numbers = [[cell for cell in filled(row) if is_number(cell)] for row in block.rows]
    if any(len(each) != 1 for each in numbers):
        return False
    values = [rough_value(each[0]) for each in numbers]
    step = min((upper - lower for upper, lower in pairwise(values)), default=1.0)
    # Figures that fall by one in their last place are multiples of that step too, but have more digits.
    return step > 0 and all(
        abs(value / step - round(value / step)) < 1e-6 and float(f"{value:.3g}") == value for value in values
    )


def _without_chart_scales(reader: HeadingReader, blocks: list[DataBlock]) -> Iterator[DataBlock]:
    """The words above a scale go on to the next block, as the chart's title may name the hold of that."""
    above: tuple[str, ...] = ()
    last_page = 0
    for block in blocks:
        if block.rows[0].page > last_page + 1:
            above = ()
        if not reader.has_key(block.headings) and _is_chart_scale(block):
            above += (*block.titles, *block.heading_lines)
        else:
            yield replace(block, titles=(*above, *block.titles))
            above = ()
        last_page = block.rows[-1].page


def _is_under_other_units(block: DataBlock) -> bool:
    """Whether a block has taken the headings of the one before, though it has a row of other units over it."""
    words = block.titles[-1].split() if block.titles else []
    is_row_of_units = len(words) > 1 and all(map(is_unit, words))
    own_words = (plain(word) for line in block.heading_lines for word in line.split())
    return is_row_of_units and not all(plain(word) in own_words for word in words)


def _lists_conditions(block: DataBlock) -> bool:
    """Whether each row is a loading condition, with its name and its drafts at the ends."""
    has_names = any(
        mentions(each.text, "condition|工况") and not all(is_number(shown(row.cell(i))) for row in block.rows)
        for i, each in enumerate(block.headings)
    )
    return has_names and sum(each.name == "draft" for each in block.headings) > 1


def _on_adjacent_pages(blocks: list[DataBlock], pages: set[int]) -> Iterator[list[DataBlock]]:
    """The blocks in runs that skip none of these pages. A panel takes its drafts only from a block of its own run."""
    run: list[DataBlock] = []
    for block in blocks:
        if run and not pages.isdisjoint(range(run[-1].rows[-1].page + 1, block.rows[0].page)):
            yield run
            run = []
        run.append(block)
    yield run


def put_together_in_pdf(judge: RowJudge, layout: Layout) -> Layout:
    """The layout with its panels put together. Blocks that are plainly something else go to its other numbers."""
    reader = judge.reader
    kept = [
        block
        for block in _without_chart_scales(reader, layout.blocks)
        if not _is_under_other_units(block) and not _lists_conditions(block)
    ]
    runs = _on_adjacent_pages(kept, {row.page for row in judge.sheet.rows})
    starts = {block.rows[0].place for block in kept}
    return replace(
        layout,
        blocks=[block for run in runs for block in put_together(reader, run)],
        others=[*layout.others, *(each.rows for each in layout.blocks if each.rows[0].place not in starts)],
    )


def within_own_section(blocks: list[DataBlock]) -> list[DataBlock]:
    """A table's blocks, without the lines that stand before the numbered title of its section."""
    first, *rest = blocks
    starts = [i for i, title in enumerate(first.titles) if SECTION_TITLE.match(title)]
    if not starts:
        return blocks
    own = first.titles[starts[-1] :]
    return [
        replace(first, titles=own, earlier_titles=()),
        *(replace(each, earlier_titles=own) for each in rest),
    ]
