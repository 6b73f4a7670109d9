"""Names what a table's file holds beside the table: columns, runs of rows, titles and scans."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from manualgen.base.errors import InputError
from manualgen.base.page_numbers import page_ranges, ranges
from manualgen.inputs.sheets.numbers import is_number, rough_value
from manualgen.inputs.sheets.rows import Row, Sheet
from manualgen.inputs.table.blocks import DataBlock
from manualgen.inputs.table.doubtful_trims import borrowed_trim
from manualgen.inputs.table.finder import find_table
from manualgen.inputs.table.heading_rows import plain
from manualgen.inputs.table.headings import mentions
from manualgen.inputs.table.layout import Layout
from manualgen.inputs.table.strays import strays
from manualgen.ship.input_tables import Columns
from manualgen.ship.table_files import TableFile

_MOST_TITLES = 6
# In a PDF, a shorter run of numbers is most likely the scale of a chart.
_LEAST_ROWS_OF_A_TABLE = 3


@dataclass(frozen=True)
class Leftovers:
    """What one table leaves unread of its sheet."""

    layout: Layout
    # The block and the index of each column.
    columns: list[tuple[DataBlock, int]]

    def less_table(self, sheet: Sheet, kind: Columns, settings: TableFile) -> "Leftovers":
        """What is still left when another table has been read from the same sheet."""
        if not self.columns and not self.layout.others:
            return self
        try:
            blocks = find_table(sheet, kind, settings).blocks
        except InputError:
            return self  # that table's own error
        headings = {each.text for block in blocks for each in block.headings if each.name}
        rows = {row.place for block in blocks for row in block.transposed_from or block.rows}
        return Leftovers(
            replace(self.layout, others=[run for run in self.layout.others if run[-1].place not in rows]),
            [column for column in self.columns if column_name(*column).strip('"') not in headings],
        )


def column_name(block: DataBlock, index: int) -> str:
    """A column by its heading in quotes, or by its number."""
    text = block.headings[index].text if index < len(block.headings) else ""
    return f'"{text}"' if text else f"column {index + 1}"


def counts_rows(block: DataBlock, index: int) -> bool:
    """Whether a column only numbers the rows."""
    text = block.headings[index].text if index < len(block.headings) else ""
    numbers = [rough_value(row.cell(index)) for row in block.rows]
    is_counter = index == 0 and (text in ("", "#") or mentions(text, "id|no|nr|index|row|序号"))
    return is_counter and numbers == [numbers[0] + i for i in range(len(numbers))]


def _loses_nothing(block: DataBlock, index: int, kind: Columns) -> bool:
    """Whether an unread column only says in another way which row it is."""
    name = block.headings[index].name if index < len(block.headings) else ""
    is_spare_key = name in kind.keys and (len(kind.keys) > 1 or name == "x")
    return is_spare_key or counts_rows(block, index)


def rows_place(runs: list[list[Row]]) -> str:
    """Where some runs of rows stand, as "rows 20-31" or "pages 3, 7"."""
    if runs[0][0].page:
        return page_ranges(row.page for run in runs for row in run)
    numbers = ranges(number for run in runs for number in range(run[0].number, run[-1].number + 1))
    return f"row {numbers}" if numbers.isdigit() else f"rows {numbers}"


def is_table(run: list[Row]) -> bool:
    """Whether a run of numbers is worth a warning: it is more than a date in a title, or a chart's scale."""
    if run[0].page:
        return len(run) >= _LEAST_ROWS_OF_A_TABLE
    return len(run) > 1 or (
        len(run[0].cells) > 1 and all(is_number(cell) for cell in run[0].cells if cell != "")
    )


def unused_in(
    sheet: Sheet,
    left: Leftovers,
    kind: Columns,
    settings: TableFile,
    warn: Callable[[str], None],
) -> Iterator[str]:
    """Says what of a sheet was not used, and warns of whatever the user may have meant to be read."""
    layout, unread = left.layout, left.columns
    if names := list(dict.fromkeys(column_name(*column) for column in unread)):
        yield f"the column{'s' * (len(names) > 1)} {', '.join(names)}"
    waived = {plain(text) for text in settings.unused}
    doubtful = [column_name(*column) for column in unread if not _loses_nothing(*column, kind)]
    doubtful = [name for name in dict.fromkeys(doubtful) if plain(name.strip('"')) not in waived]
    if doubtful and settings.unused != "all":
        warn(
            f'not read: {", ".join(doubtful)}. Name any that is needed in "columns"; '
            'then set unused = "all", or list their headings there.'
        )
    if layout.others:
        yield f"the other numbers in {rows_place(layout.others)}"
    width = len(layout.blocks[0].headings)
    lost = [
        run
        for run in layout.others
        if is_table(run) or len(run[0].cells) == width == sum(map(is_number, run[0].cells))
    ]
    lost += [[row] for row in _rows_passed_over(layout)]
    if sheet.is_pdf:
        lost += [[row] for row in strays(sheet, layout.blocks, set())]
    if lost and settings.unused != "all":
        cure = 'choose the table\'s own pages with "pages"' if sheet.is_pdf else "take them out"
        warn(
            f"the numbers in {rows_place(lost)} are not read, as they are not under this table's headings. "
            f'If they belong to it, give them its headings; if not, {cure}, or set unused = "all".'
        )
    if sheet.is_pdf and kind.by_trim and (warning := borrowed_trim(layout.blocks)):
        warn(warning)
    if sheet.scans:
        yield f"the pictures on {page_ranges(sheet.scans)}"
        warn(
            f"{page_ranges(sheet.scans)} may be a scan, and is not read. If the table goes on there, type that part in."
        )
    pages = {row.page for block in layout.blocks for row in block.transposed_from or block.rows}
    texts = list(dict.fromkeys(row.text for row in layout.remarks if row.page in pages))
    if texts:
        listed = ", ".join(f'"{text[:60]}"' for text in texts[:_MOST_TITLES])
        more = f" and {len(texts) - _MOST_TITLES} more" if len(texts) > _MOST_TITLES else ""
        yield f"the text {listed}{more}, but for any unit, sign or density shown above"


def _rows_passed_over(layout: Layout) -> list[Row]:
    """The lines within a table that were taken for remarks, though they start with a number and have another."""
    first, last = layout.blocks[0].rows[0], layout.blocks[-1].rows[-1]
    return [
        row
        for row in layout.remarks
        if not row.page
        and not layout.blocks[0].transposed_from
        and first.number < row.number <= last.number + 1
        and is_number(row.cell(0))
        and sum(map(is_number, row.cells)) > 1
    ]
