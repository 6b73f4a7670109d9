"""The part of a long table that one section prints. Each part has a name of its own, for its sheet in a workbook."""

from dataclasses import replace

import numpy as np

from manualgen.content.table import Table


def at_trim(table: Table, trim: float) -> Table:
    """The rows for one trim in m, without the column of trims."""
    return replace(table.part("trim", trim), name=f"{table.name} {trim:g}")


def of_hold(table: Table, column: str, name: str) -> Table:
    """The rows for one hold or pair of holds, without the `column` that names it."""
    return replace(table.part(column, name), name=f"{table.name} {name}")


def with_untrimmed_ends(rows: Table) -> Table:
    """Those of one hold's rows of "hold-volumes" that have a heeling moment for untrimmed ends."""
    applies = rows.take(~np.isnan(rows["heeling_moment_untrimmed_ends"]))
    return replace(applies, name=rows.name.replace("hold-volumes", "untrimmed-ends"))
