"""The blocks of a PDF whose trim may not be their own."""

from manualgen.inputs.table.blocks import DataBlock


def borrowed_trim(blocks: list[DataBlock]) -> str:
    """A warning if a table starts at a trim that was stated over another table; otherwise empty."""
    first = blocks[0]
    if not first.trim or not first.trim.value or not first.trim_is_borrowed:
        return ""
    return (
        f"the table on page {first.page(first.rows[0])} is taken to be at trim {first.trim.value:g}, "
        "which is stated over an earlier table. If it is not, type it into a file of its own."
    )
