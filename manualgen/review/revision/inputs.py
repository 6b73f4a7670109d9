"""Which inputs differ between two revisions of a ship, and what changed in each."""

import contextlib
import math
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.lazy import Lazy
from manualgen.content.text import Label, Text
from manualgen.inputs.toml_file import read_toml
from manualgen.ship.curves import Tabulated
from manualgen.ship.girder import Bonjean, Distribution
from manualgen.ship.hull import Hull
from manualgen.ship.ship import Ship

# How many changed lines of a file are quoted, and how many characters of each.
_QUOTED = 3
_LONGEST = 80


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


class _Value(NamedTuple):
    value: float
    place: str


def _values(table: object) -> Iterator[tuple[object, _Value]]:
    """Each number of an input table as it was read, by what identifies it in both revisions."""
    if isinstance(table, Tabulated):
        for trim, block in table.blocks.items():
            for row, column in np.argwhere(~np.isnan(block.values)).tolist():
                key = trim, block.at[row], table.names[column]
                yield key, _Value(block.values[row, column], block.place(row, column))
        return
    named: dict[str, float] = {}
    if isinstance(table, Distribution):
        for aft, fore, mass in zip(table.aft, table.fore, table.mass):
            place = f"x {aft:g} – {fore:g} m"
            named[place] = named.get(place, 0) + mass
    elif isinstance(table, Bonjean):
        for (row, column), area in np.ndenumerate(table.areas):
            named[f"x {table.x[row]:g} m, d {table.drafts[column]:g} m"] = area
    elif isinstance(table, Hull):
        centre = zip(("LCB (m)", "TCB (m)", "KB (m)"), table.body.centre.round(4))
        named = {"V (m³)": round(table.body.volume, 2), **dict(centre)}
    elif isinstance(table, dict):
        for case, limits in table.items():
            for name, values in limits.values.items():
                named |= {f"{case}, {name}, x {x:g} m": value for x, value in zip(limits.x, values)}
    yield from ((place, _Value(value, place)) for place, value in named.items())


def _table_changes(name: str, old: object, new: object) -> Text | None:
    """How many values of an input table differ, and which changed by the greatest share."""
    before, after = dict(_values(old)), dict(_values(new))

    def share_changed(key: object) -> float:
        return abs(after[key].value - before[key].value) / max(abs(before[key].value), 1e-9)

    changed = [
        key for key in after if key in before and not math.isclose(before[key].value, after[key].value)
    ]
    counts = {
        "changed": len(changed),
        "added": len(after.keys() - before.keys()),
        "removed": len(before.keys() - after.keys()),
    }
    said = tuple(Text(f"revision.values_{what}", count=count) for what, count in counts.items() if count)
    line = Text("revision.values", name=name, counts=said)
    if not changed:
        return line if said else None
    key = max(changed, key=share_changed)
    return Text(
        "revision.most_at", line=line, place=after[key].place, old=before[key].value, new=after[key].value
    )


def _is_given(ship: Ship, table: str) -> bool:
    """Whether a file gives the table, rather than the hull."""
    return getattr(ship.description.tables, table) is not None


def _tables(ship: Ship) -> dict[str, Lazy[object]]:
    return {
        **{table.name: given for table, given in ship.inputs.tables.items() if _is_given(ship, table.name)},
        **({"hull": ship.inputs.hull} if ship.inputs.hull else {}),
        **{
            f"cases.{name}.{table.name}": given
            for name, own in ship.inputs.case_tables.items()
            for table, given in own.items()
        },
        **{f"holds.{name}": table for name, table in ship.inputs.approved_holds.items()},
        **{f"tanks.{name}": table for name, table in ship.inputs.soundings.items()},
    }


def _lines(ship: Ship, name: str) -> dict[int, str]:
    """The lines of a text file by their numbers. A workbook, a PDF or a picture has none."""
    content = ship.files[name].data
    if b"\0" in content or content.startswith(b"%PDF"):
        return {}
    text = content.decode(ship.description.encoding or "utf-8-sig", errors="replace")
    return {number: line.strip() for number, line in enumerate(text.splitlines(), 1)}


def _file_changes(old: Ship, new: Ship, name: str) -> Iterator[Text]:
    """The lines that only one revision of a file has, the first few of them quoted."""
    before, after = _lines(old, name), _lines(new, name)
    in_both = {*before.values()} & {*after.values()} | {""}
    gone, come = ([each for each in lines.items() if each[1] not in in_both] for lines in (before, after))
    if not (gone or come):
        yield Text("revision.file_changed", name=name)
    pairs = list(zip_longest(gone, come))
    for was, now in pairs[:_QUOTED]:
        first, second = (each[1][:_LONGEST] if each else Text("revision.not_given") for each in (was, now))
        yield Text("revision.line", name=name, number=(now or was)[0], old=first, new=second)
    if len(pairs) > _QUOTED:
        yield Text("revision.more_lines", name=name, count=len(pairs) - _QUOTED)


def _key_changes(old: Ship, new: Ship, name: str) -> Iterator[Text]:
    try:
        was, now = (dict(_flattened(read_toml(ship.files[name]))) for ship in (old, new))
    except InputError:
        yield from _file_changes(old, new, name)
        return
    for key in was | now:
        if was.get(key) != now.get(key):
            first, second = (
                str(each[key]) if key in each else Text("revision.not_given") for each in (was, now)
            )
            yield Text("revision.key", name=name, key=key, old=first, new=second)


def input_changes(old: Ship, new: Ship) -> Iterator[Label]:
    """A line for each file, key and table that differs."""
    before, after = old.inputs.hashes.value, new.inputs.hashes.value
    for name in sorted({*before, *after}):
        if name not in before or name not in after:
            yield Text("revision.file_added" if name in after else "revision.file_removed", name=name)
        elif before[name].content != after[name].content:
            yield from (_key_changes if name.endswith(".toml") else _file_changes)(old, new, name)
    old_tables, new_tables = _tables(old), _tables(new)
    for name in old_tables:
        # A table that cannot be read is named with the limits that rest on it.
        with contextlib.suppress(InputError):
            if name in new_tables and (
                line := _table_changes(name, old_tables[name].value, new_tables[name].value)
            ):
                yield line
