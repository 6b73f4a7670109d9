"""Lines of numbers in a PDF that look like the rest of a table, and were not read as part of it."""

from collections.abc import Iterator

from manualgen.inputs.sheets.lines import is_figure
from manualgen.inputs.sheets.rows import Row, Sheet, shown
from manualgen.inputs.table.blocks import DataBlock

# The page of a line, and its number there.
Place = tuple[int, int]


def places(block: DataBlock) -> list[Place]:
    """The place of each line that a block's data was read from."""
    return [(row.page, row.number) for row in block.transposed_from or block.rows]


def is_row_of_numbers(row: Row) -> bool:
    """Whether a row has several cells, and a third or more of them are figures."""
    cells = [shown(cell) for cell in row.cells if cell != ""]
    return len(cells) > 1 and 3 * sum(map(is_figure, cells)) >= len(cells)


def _is_like_a_row(row: Row, last: Row) -> bool:
    """Whether a line could follow this row of a table. Its words tell, as it may have been cut into cells wrongly."""
    first = shown(row.cell(0))
    if row.layout == last.layout and first and is_figure(first) and is_row_of_numbers(row):
        return True
    words = row.text.split()
    return len(words) > 1 and sum(map(is_figure, words)) > len(words) / 2


def strays(sheet: Sheet, blocks: list[DataBlock], taken: set[Place]) -> Iterator[Row]:
    """The lines of numbers within a table or straight after it, but for those that are `taken` by any table.

    A page break or the table's own headings may come between. Any other text after a block ends the table.
    """
    own = {place for block in blocks for place in places(block)}
    ends = {places(block)[-1] for block in blocks}
    headings = {line for block in blocks for line in block.heading_lines}
    last = None
    for row in sheet.rows:
        if (row.page, row.number) in own:
            last = row
        elif not last or row.is_in_margin or row.text in headings:
            continue
        elif (row.page, row.number) not in taken and _is_like_a_row(row, last):
            yield row
        elif (last.page, last.number) in ends:
            last = None
