"""What a revision of a ship changed: the inputs, and through them the limits."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from manualgen.base.errors import InputError, MissingInput
from manualgen.base.lazy import Lazy
from manualgen.base.tolerance import Tolerance
from manualgen.content.document import Block, Prose, Section
from manualgen.content.text import Text
from manualgen.inputs.toml_file import read_toml
from manualgen.limits.cases import in_case
from manualgen.review.report import cells_table
from manualgen.review.submitted.comparison import ComparedCell, Comparison, compared
from manualgen.review.submitted.forms import LIMIT_TABLES, TABLE_FORMS
from manualgen.review.submitted.regenerated import regenerated_rows
from manualgen.ship.curves import Tabulated
from manualgen.ship.ship import Ship
from manualgen.tables.catalogue import named_table

# The columns to compare, for the tables in which not every column is compared.
_COLUMNS_COMPARED = {
    "kg-limits": ("max_kg",),
    "hold-volumes": ("heeling_moment", "heeling_moment_untrimmed_ends"),
}
# How many tighter cells of a table are listed, and how many looser.
_SHOWN = 5


@dataclass(frozen=True)
class RevisionReport:
    """The differences between two revisions of a ship."""

    # A line for each change to an input.
    inputs: list[str]
    # In each cell the old value stands as the submitted one, so "unsafe" means that the new one is tighter.
    limits: list[Comparison]
    # The names of the tables that only the new ship has, and only the old.
    gained: list[str]
    lost: list[str]


def _entry_name(entry: dict[str, Any]) -> Any:
    """What an entry in a TOML list is called, or None."""
    for key in ("name", "hold", "tank"):
        if key in entry:
            # A name may be given in each language.
            name = entry[key]
            return name.get("en") or next(iter(name.values()), None) if isinstance(name, dict) else name
    return None


def _flattened(value: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    """Each value of a TOML file with its path, such as `holds["No.1"].aft`."""
    if isinstance(value, dict):
        for key, each in value.items():
            yield from _flattened(each, f"{path}.{key}" if path else key)
    elif isinstance(value, list) and value and all(isinstance(each, dict) for each in value):
        names = [_entry_name(each) for each in value]
        for number, (name, each) in enumerate(zip(names, value), 1):
            if name and names.count(name) == 1:
                yield from _flattened(each, f'{path}["{name}"]')
            else:
                yield from _flattened(each, f"{path}[{number}]")
    else:
        yield path, value


class _InputCell(NamedTuple):
    value: float
    row: int
    column: int


def _input_cells(table: Tabulated) -> dict[tuple[float, float, str], _InputCell]:
    """The cells that have a value, by their trim, the key of their row, and the name of their column."""
    cells = {}
    for trim, block in table.blocks.items():
        for row, column in np.argwhere(~np.isnan(block.values)).tolist():
            cells[trim, block.at[row], table.names[column]] = _InputCell(
                block.values[row, column], row, column
            )
    return cells


def _table_changes(old: Tabulated, new: Tabulated) -> str:
    """How many values of an input table differ, and which changed by the greatest share; empty if none do."""
    before, after = _input_cells(old), _input_cells(new)

    def share_changed(key: tuple[float, float, str]) -> float:
        return abs(after[key].value - before[key].value) / max(abs(before[key].value), 1e-9)

    changed = [key for key in after if key in before and before[key].value != after[key].value]
    counts = {
        "changed": len(changed),
        "added": len(after.keys() - before.keys()),
        "removed": len(before.keys() - after.keys()),
    }
    text = ", ".join(f"{count} {what}" for what, count in counts.items() if count)
    if changed:
        key = max(changed, key=share_changed)
        trim, _, _ = key
        place = new.blocks[trim].place(after[key].row, after[key].column)
        text += f"; most at {place}: {before[key].value:g} -> {after[key].value:g}"
    return text


def _tables(ship: Ship) -> dict[str, Lazy[object]]:
    return {
        **{table.name: given for table, given in ship.inputs.tables.items()},
        **{
            f"cases.{name}.{table.name}": given
            for name, own in ship.inputs.case_tables.items()
            for table, given in own.items()
        },
        **{f"holds.{name}": table for name, table in ship.inputs.approved_holds.items()},
        **{f"tanks.{name}": table for name, table in ship.inputs.soundings.items()},
    }


def _input_changes(old: Ship, new: Ship) -> Iterator[str]:
    before, after = old.inputs.hashes.value, new.inputs.hashes.value
    for name in sorted({*before, *after}):
        if name not in before or name not in after:
            yield f"{name}: {'added' if name in after else 'removed'}"
        elif before[name].content != after[name].content and name.endswith(".toml"):
            was, now = (dict(_flattened(read_toml(ship.files[name]))) for ship in (old, new))
            yield from (
                f"{name}, {key}: {was.get(key, 'not given')} -> {now.get(key, 'not given')}"
                for key in was | now
                if was.get(key) != now.get(key)
            )
        elif before[name].content != after[name].content:
            yield f"{name}: changed"
    old_tables, new_tables = _tables(old), _tables(new)
    for name in old_tables:
        if name not in new_tables:
            continue
        with contextlib.suppress(InputError):
            first, second = old_tables[name].value, new_tables[name].value
            if (
                isinstance(first, Tabulated)
                and isinstance(second, Tabulated)
                and (changes := _table_changes(first, second))
            ):
                yield f"{name}, values: {changes}"


def _limit_changes(old: Ship, new: Ship, name: str) -> Comparison:
    """One table of both ships compared on the old ship's grid, with trim in the old ship's sign."""
    table = named_table(old, name)
    form = TABLE_FORMS[name]
    key = "draft" if name == "kg-limits" else form.keys[0]
    axes = [form.group_axis, key]
    if form.across:
        axes.append(form.across)
    places = [dict(zip(axes, values)) for values in zip(*(table[axis].tolist() for axis in axes))]
    sign = old.description.conventions.stern_sign * new.description.conventions.stern_sign
    # The two ships may sign their trims differently. Adding zero turns -0 into 0.
    asked = [place | {"trim": sign * place["trim"] + 0.0} if "trim" in place else place for place in places]
    result = Comparison(name)
    for record, other, row in regenerated_rows(new, name, asked):
        for column in _COLUMNS_COMPARED.get(name, form.values):
            was = float(table[column][record])
            if isinstance(other, str):
                result.unchecked.append((ComparedCell(places[record], column, was, np.nan), other))
            else:
                # Printed values are compared, so a change too small to print does not count.
                printed = replace(other.column(column), values=other[column][row : row + 1])
                result.cells.append(compared(places[record], printed, 0, was, Tolerance()))
    return result


def revision(old: Ship, new: Ship) -> RevisionReport:
    """Which inputs differ between two revisions of a ship, and which limits."""

    def has(ship: Ship, name: str) -> bool:
        try:
            return bool(len(named_table(ship, name)))
        except MissingInput:
            return False

    def tables(ship: Ship) -> dict[str, tuple[Ship, str]]:
        """By the name that the report gives it: the ship that each table is of, and which table it is."""
        found = {name: (ship, name) for name in LIMIT_TABLES}
        for case in ship.description.cases:
            found[f"kg-limits --case {case.name}"] = in_case(ship, case.name), "kg-limits"
        return {label: each for label, each in found.items() if has(*each)}

    before, after = tables(old), tables(new)
    limits = [
        replace(_limit_changes(ship, after[label][0], name), table=label)
        for label, (ship, name) in before.items()
        if label in after
    ]
    gained = [name for name in after if name not in before]
    lost = [name for name in before if name not in after]
    return RevisionReport(list(_input_changes(old, new)), limits, gained, lost)


def _by_direction(limits: Comparison) -> dict[str, list[ComparedCell]]:
    """The cells that became tighter, and those that became looser, each with the largest change first."""
    cells = sorted(limits.differences, key=lambda cell: -abs(np.nan_to_num(cell.excess, nan=np.inf)))
    return {
        "tighter": [cell for cell in cells if cell.unsafe],
        "looser": [cell for cell in cells if not cell.unsafe],
    }


def revision_sections(found: RevisionReport) -> list[Section]:
    """A section for the changed inputs, and then one for each table of limits."""
    inputs = (
        Prose("\n".join(found.inputs), "bullets") if found.inputs else Prose(Text("review.no_input_changed"))
    )
    tables = (
        Prose(Text(f"review.{key}", names=tuple(names)))
        for key, names in (("gained", found.gained), ("lost", found.lost))
        if names
    )
    sections = [Section(Text("review.inputs"), (inputs, *tables))]
    for limits in found.limits:
        ways = _by_direction(limits)
        counts = {way: len(cells) for way, cells in ways.items()}
        summary = "review.limit_counts" if limits.differences or limits.unchecked else "review.unchanged"
        blocks: list[Block] = [
            Prose(Text(summary, cells=len(limits.cells), unchecked=len(limits.unchecked), **counts))
        ]
        if limits.differences:
            shown = [*ways["tighter"][:_SHOWN], *ways["looser"][:_SHOWN]]
            blocks.append(cells_table(shown, ("old", "new"), ("tighter", "looser")))
        sections.append(Section(limits.table, tuple(blocks)))
    return sections


def revision_json(found: RevisionReport) -> dict[str, Any]:
    """The fields that `diff --json` prints."""
    return {
        "inputs": found.inputs,
        "tables_gained": found.gained,
        "tables_lost": found.lost,
        "not_compared": sum(len(limits.unchecked) for limits in found.limits),
        "changes": [
            {
                "table": limits.table,
                **cell.where,
                "column": cell.column,
                "old": cell.submitted,
                "new": cell.regenerated,
                "change": way,
            }
            for limits in found.limits
            for way, cells in _by_direction(limits).items()
            for cell in cells
        ],
    }
