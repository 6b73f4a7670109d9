"""A list of a fixed length that shows only the items in use, packed to its top. Without macros no row can hide."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from manualgen.content.text import Text
from manualgen.office.kit.formulas import NONE, first_of
from manualgen.office.kit.grid import Grids


@dataclass(frozen=True)
class Item:
    """Expressions for one item that may be listed."""

    name: str
    # A condition. An item for which it cannot be worked out is listed.
    is_used: str
    # By column. Those that can be added up are 0 in an item that is not used.
    values: Mapping[str, str]


@dataclass(frozen=True)
class Slot:
    """Expressions for one row of the list. Each gives empty text where there is nothing to show."""

    name: str
    values: Mapping[str, str]


def packed(grids: Grids, title: str, items: Sequence[Item], rows: int, summed: Sequence[str]) -> list[Slot]:
    """Writes the working for a list of so many rows.

    If more items are used than fit, the last row says how many it stands for, and has their sums in the columns
    that are `summed`. A value of zero is left blank.
    """
    working, grid = grids.working, grids.new(title, len(items))
    names = grid.add("name", [each.name for each in items])
    used = grid.add("used", [f"IFERROR(IF({each.is_used},1,0),1)" for each in items])
    count = grid.add("count", [f"SUM({used.part(range(row + 1))})" for row in grid.rows])
    columns = {key: grid.add(key, [each.values.get(key, "0") for each in items]) for key in items[-1].values}
    total = count[len(items) - 1]

    def shown(value: str) -> str:
        return f'IF({value}=0,"",{value})'

    def slot(number: int) -> Slot:
        place = working.let(f"{title}: row {number}", f"MATCH({number},{count.all},0)", "0")
        cells = {key: shown(f"INDEX({column.all},{place})") for key, column in columns.items()}
        name = f"INDEX({names.all},{place})"
        if number == rows:
            overflows = f"{total}>{rows}"
            name = (
                f'IF({overflows},({total}-{rows - 1})&" "&{working.words(Text("office.more_items"))},{name})'
            )
            for key, column in columns.items():
                rest = '""'
                if key in summed:
                    # SUMPRODUCT passes over text, so the numbers are counted.
                    whole = f"SUMPRODUCT(({count.all}>={rows})*1,{column.all})"
                    cases = [(f"COUNT({column.all})<{column.rows}", NONE)]
                    rest = shown(working.let(f"{key} of the rest", first_of(cases, whole)))
                cells[key] = f"IF({overflows},{rest},{cells[key]})"
        return Slot(
            f'IF({place}=0,"",{name})', {key: f'IF({place}=0,"",{cell})' for key, cell in cells.items()}
        )

    return [slot(number) for number in range(1, rows + 1)]
