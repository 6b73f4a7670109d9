"""The list of symbols that opens a document."""

from collections.abc import Sequence

from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.ship.quantities import quantity
from manualgen.tables.glossary import words


def symbols_table(names: Sequence[str]) -> Table:
    """The symbol, the meaning and the unit of each named quantity."""
    return Table(
        "symbols",
        (
            words("symbol", [quantity(name).symbol for name in names]),
            words("meaning", [Text(f"symbol.{name}") for name in names]),
            words("unit", [quantity(name).unit or "" for name in names]),
        ),
    )
