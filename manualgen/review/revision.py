"""What a revision of a ship changed: her inputs, and through them her limits."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from manualgen.base.errors import InputError, MissingInput
from manualgen.base.lazy import Lazy
from manualgen.base.tolerance import Tolerance
from manualgen.content.document import Block, Prose, Section
from manualgen.content.text import Text
from manualgen.inputs.toml_file import read_toml
from manualgen.review.comparison import ComparedCell, Comparison, compared
from manualgen.review.report import cells_table
from manualgen.review.submitted import FORMS, regenerated
from manualgen.ship.curves import Tabulated
from manualgen.ship.ship import Ship
from manualgen.tables.catalogue import named_table

_LIMITS = {"kg-limits": ("max_kg",), "hold-volumes": ("heeling_moment", "heeling_moment_untrimmed_ends")}
_SHOWN = 5


@dataclass(frozen=True)
class RevisionReport:
    inputs: list[str]
    # In each cell the old value stands as the submitted one, so "unsafe" means that the new one is tighter.
    limits: list[Comparison]
    gained: list[str]
    lost: list[str]


def _flattened(value: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(value, dict):
        for key, each in value.items():
            yield from _flattened(each, f"{path}.{key}" if path else key)
    elif isinstance(value, list) and value and all(isinstance(each, dict) for each in value):
        names = [next((each[key] for key in ("name", "hold", "tank") if key in each), None) for each in value]
        for number, (name, each) in enumerate(zip(names, value), 1):
            yield from _flattened(
                each, f'{path}["{name}"]' if name and names.count(name) == 1 else f"{path}[{number}]"
            )
    else:
        yield path, value


def _table_changes(old: Tabulated, new: Tabulated) -> str:
    def cells(table: Tabulated) -> dict[tuple[float, float, str], tuple[float, int, int]]:
        return {
            (trim, block.at[i], table.names[j]): (block.values[i, j], i, j)
            for trim, block in table.blocks.items()
            for i, j in np.argwhere(~np.isnan(block.values)).tolist()
        }

    before, after = cells(old), cells(new)
    changed = [key for key in after if key in before and before[key][0] != after[key][0]]
    counts = {
        "changed": len(changed),
        "added": len(after.keys() - before.keys()),
        "removed": len(before.keys() - after.keys()),
    }
    text = ", ".join(f"{count} {what}" for what, count in counts.items() if count)
    if changed:
        key = max(
            changed, key=lambda key: abs(after[key][0] - before[key][0]) / max(abs(before[key][0]), 1e-9)
        )
        text += (
            f"; most at {new.blocks[key[0]].place(*after[key][1:])}: {before[key][0]:g} -> {after[key][0]:g}"
        )
    return text


def _tables(ship: Ship) -> dict[str, Lazy[object]]:
    return {
        **{table.name: given for table, given in ship.inputs.tables.items()},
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
    for name in (name for name in old_tables if name in new_tables):
        with contextlib.suppress(InputError):
            first, second = old_tables[name].value, new_tables[name].value
            if (
                isinstance(first, Tabulated)
                and isinstance(second, Tabulated)
                and (changes := _table_changes(first, second))
            ):
                yield f"{name}, values: {changes}"


def _limit_changes(old: Ship, new: Ship, name: str) -> Comparison:
    """On the old ship's grid, with trim in the old ship's sign."""
    table, form = named_table(old, name), FORMS[name]
    key = "draft" if name == "kg-limits" else form.keys[0]
    axes = [form.named_by or "trim", key, *filter(None, [form.across])]
    places = [dict(zip(axes, values)) for values in zip(*(table[axis].tolist() for axis in axes))]
    sign = old.description.conventions.stern_sign * new.description.conventions.stern_sign
    asked = [place | {"trim": sign * place["trim"] + 0.0} if "trim" in place else place for place in places]
    result = Comparison(name)
    for record, other, row in regenerated(new, name, asked):
        for column in _LIMITS.get(name, form.values):
            was = float(table[column][record])
            if isinstance(other, str):
                result.unchecked.append((ComparedCell(places[record], column, was, np.nan), other))
            else:
                printed = replace(other.column(column), values=other[column][row : row + 1])
                result.cells.append(compared(places[record], printed, 0, was, Tolerance()))
    return result


def revision(old: Ship, new: Ship) -> RevisionReport:
    def has(ship: Ship, name: str) -> bool:
        try:
            return bool(len(named_table(ship, name)))
        except MissingInput:
            return False

    before, after = ([name for name in FORMS if has(ship, name)] for ship in (old, new))
    limits = [_limit_changes(old, new, name) for name in before if name in after]
    gained, lost = (
        [name for name in after if name not in before],
        [name for name in before if name not in after],
    )
    return RevisionReport(list(_input_changes(old, new)), limits, gained, lost)


def _by_direction(limits: Comparison) -> dict[str, list[ComparedCell]]:
    cells = sorted(limits.differences, key=lambda cell: -abs(np.nan_to_num(cell.excess, nan=np.inf)))
    return {
        "tighter": [cell for cell in cells if cell.unsafe],
        "looser": [cell for cell in cells if not cell.unsafe],
    }


def revision_sections(found: RevisionReport) -> list[Section]:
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
        blocks: list[Block] = [
            Prose(
                Text(
                    "review.limit_counts" if limits.differences or limits.unchecked else "review.unchanged",
                    cells=len(limits.cells),
                    unchecked=len(limits.unchecked),
                    **counts,
                )
            )
        ]
        if limits.differences:
            blocks.append(
                cells_table(
                    [*ways["tighter"][:_SHOWN], *ways["looser"][:_SHOWN]],
                    ("old", "new"),
                    ("tighter", "looser"),
                )
            )
        sections.append(Section(limits.table, tuple(blocks)))
    return sections


def revision_json(found: RevisionReport) -> dict[str, Any]:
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
