"""Checks a table made by any software, on that table's own grid."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from manualgen.base.errors import InputError, OutsideTables, suggest
from manualgen.base.tolerance import Tolerance
from manualgen.base.toml_text import parsed_toml
from manualgen.content.table import Table
from manualgen.inputs.layout import NoSuchTable
from manualgen.inputs.reader import Reader, Records
from manualgen.inputs.toml_file import validated
from manualgen.limits.stability import GRAIN_TABLES, INTACT_TABLES
from manualgen.review.comparison import ComparedCell, Comparison, Where, compared, key_of, rows_by
from manualgen.rules.grain_shift import FACTOR_PARTLY_FILLED
from manualgen.ship.input_tables import Columns
from manualgen.ship.ship import Ship
from manualgen.ship.table_files import TableFile
from manualgen.ship.waterlines import covered
from manualgen.spaces.hold_capacity import hold_capacities
from manualgen.tables.axes import Axes
from manualgen.tables.catalogue import named_table
from manualgen.tables.glossary import CRITERION_LIMITS, column_quantity

_AFLOAT = ("displacement", "draft")
_ROWS_AT_ONCE = 40


@dataclass(frozen=True)
class _Form:
    keys: tuple[str, ...]
    values: tuple[str, ...]
    across: str = ""
    # The column that names the hold.
    named_by: str = ""


FORMS = {
    "allowable-moments": _Form(_AFLOAT, ("moment",), "kg"),
    "critical-heel": _Form(_AFLOAT, ("angle",), "kg"),
    "kg-limits": _Form(_AFLOAT, ("max_kg", "min_gm", *CRITERION_LIMITS)),
    "hold-mass": _Form(("draft",), ("sea_max", "sea_min", "harbour_max", "harbour_min"), named_by="holds"),
    "hold-volumes": _Form(
        ("level", "ullage"),
        ("heeling_moment", "volume", "vcg", "lcg", "heeling_moment_untrimmed_ends"),
        named_by="hold",
    ),
}


@dataclass(frozen=True)
class Submission:
    table: str
    file: str
    # Keys as a table has them in ship.toml.
    settings: str = ""
    hold: str = ""
    includes_factor: bool = False


def _records(ship: Ship, submission: Submission, form: _Form) -> Records:
    try:
        given = parsed_toml(f"settings = {{ {submission.settings} }}")["settings"]
    except ValueError as error:
        raise InputError(f"--settings: this is not valid TOML: {error}.") from None
    settings = validated(TableFile, given | {"file": submission.file}, Path("--settings"), ship.context)
    reader, errors = Reader(Path(), ship.context), []
    for first in form.values[:4]:
        others = (*(name for name in form.values if name != first), *filter(None, [form.named_by]))
        kind = Columns(
            form.keys,
            (first,),
            others,
            form.across,
            (0, 100),
            trimmed=not form.named_by,
            own_quantities=tuple(CRITERION_LIMITS.values()),
        )
        try:
            records = reader.read([settings], kind)
        except NoSuchTable as error:
            errors.append(error)
            continue
        return records.complete(
            [name for name in kind.names if name in records.values and name not in form.values]
        )
    raise errors[0]


def _hold_names(ship: Ship, submission: Submission, records: Records, column: str) -> list[str]:
    """From the file's column, else from the option, else from the sheet's name or title."""
    single = [hold.name for hold in ship.holds]
    known = [*single, *(f"{a}+{b}" for a, b in zip(single, single[1:] if column == "holds" else ()))]

    def plain(name: str) -> str:
        return "".join(name.split()).casefold()

    spellings = {plain(name): name for name in known} | {
        plain("+".join(name.split("+")[::-1])): name for name in known
    }
    if column in records.values or submission.hold:
        given = records.values.get(column) or [submission.hold] * len(records)
        return [spellings.get(plain(str(name)), str(name)) for name in given]
    names = {}
    for block in {block for block, _, _ in records.origins}:
        title = plain(block.label.partition(", sheet")[2] or block.titles)
        names[block] = (
            known[0]
            if len(known) == 1
            else max((name for name in known if plain(name) in title), key=len, default="")
        )
        if not names[block]:
            raise InputError(
                f'{block.label}: it does not say which hold it is for. Add a column "{column}", or give --hold.'
            )
    return [names[block] for block, _, _ in records.origins]


def check_submission(ship: Ship, submission: Submission, tolerance: Tolerance | None) -> Comparison:
    if submission.table not in FORMS:
        raise InputError(
            f'--table: "{submission.table}" cannot be verified. {suggest(submission.table, FORMS)}'
        )
    form = FORMS[submission.table]
    records = _records(ship, submission, form)
    key = next(name for name in form.keys if name in records.values)
    group = form.named_by or "trim"
    axes = {group: _hold_names(ship, submission, records, group) if form.named_by else records.values[group]}
    axes |= {name: records.values[name] for name in filter(None, (key, form.across))}
    columns = [name for name in form.values if name in records.values]
    tolerances = {name: tolerance or column_quantity(name).tolerance or Tolerance() for name in columns}
    result = Comparison(
        submission.table,
        tolerances={name: each.shown(column_quantity(name).unit or "") for name, each in tolerances.items()},
    )
    values = {name: ship.x_as_written(records[name]) if name == "lcg" else records[name] for name in columns}
    for name in (
        name for name in columns if name.startswith("heeling_moment") and submission.includes_factor
    ):
        values[name] = values[name] / FACTOR_PARTLY_FILLED
    places = [dict(zip(axes, each)) for each in zip(*axes.values())]
    for record, table, row in regenerated(ship, submission.table, places):
        for name in columns:
            given = float(values[name][record])
            if isinstance(table, Table) and name in table.names:
                result.cells.append(
                    compared(places[record], table.column(name), row, given, tolerances[name])
                )
            elif not math.isnan(given):
                why = table if isinstance(table, str) else f'the ship has no data for "{name}"'
                result.unchecked.append((ComparedCell(places[record], name, given, math.nan), why))
    return result


def regenerated(ship: Ship, name: str, places: Sequence[Where]) -> Iterator[tuple[int, Table | str, int]]:
    """For each record: the table and the row that answer to it, or the reason why none does."""
    groups: dict[float | str, dict[float, list[int]]] = defaultdict(lambda: defaultdict(list))
    for record, place in enumerate(places):
        group, at, *_ = place.values()
        groups[group][float(at)].append(record)
    for rows in groups.values():
        listed = list(rows.values())
        pending = [listed[i : i + _ROWS_AT_ONCE] for i in range(0, len(listed), _ROWS_AT_ONCE)]
        while pending:
            batch = pending.pop(0)
            records = [record for row in batch for record in row]
            try:
                table, found = _table_for(ship, name, [places[record] for record in records])
                yield from zip(records, [table] * len(records), found)
            except OutsideTables as error:
                if len(batch) > 1:
                    pending[:0] = [batch[: len(batch) // 2], batch[len(batch) // 2 :]]
                else:
                    yield from ((record, str(error), 0) for record in records)


def _table_for(ship: Ship, name: str, places: Sequence[Where]) -> tuple[Table, list[int]]:
    group, key, *across = places[0]
    which, at = places[0][group], np.array([place[key] for place in places], dtype=float)
    asked = {axis: [float(place[axis]) for place in places] for axis in across}
    if key == "ullage":
        key, at = (
            "level",
            (hold_capacities(ship)[str(which)].levels[1] if which in hold_capacities(ship) else 0) - at,
        )
    if key == "displacement":
        # A row printed to the tonne may fall just outside the data that it was made from.
        ends = covered(
            ship, float(which), INTACT_TABLES if name == "kg-limits" else GRAIN_TABLES
        ).displacement
        at = np.where(np.abs(np.clip(at, *ends) - at) <= 0.5, np.clip(at, *ends), at)
    asked[key] = at.round(5).tolist()
    if min(min(values) for values in asked.values()) < 0:
        raise OutsideTables("a value on its axes is below zero")
    by = {axis: tuple(sorted(set(values))) for axis, values in asked.items()}
    table = named_table(ship, name, Axes(**by, **({"trim": (float(which),)} if group == "trim" else {})))
    if across and key == "draft":
        # These tables run by displacement; each draft's rows follow one another.
        drafts = np.repeat(by["draft"], len(by[across[0]]))
        table = replace(
            table,
            columns=(*table.columns, replace(table.column("trim"), name="draft", values=drafts, decimals=5)),
        )
    rows = rows_by(table, [group, *asked])
    found = [rows.get(key_of([which, *each])) for each in zip(*asked.values())]
    if None in found:
        raise OutsideTables(f'the ship has no hold "{which}", or the level is outside it')
    return table, [row for row in found if row is not None]
