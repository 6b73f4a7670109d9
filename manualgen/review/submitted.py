"""Checks a table made by any software, on that table's own grid."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from manualgen.base.errors import InputError, OutsideTables, suggest
from manualgen.base.tolerance import Tolerance
from manualgen.base.toml_text import parsed_toml
from manualgen.content.table import Table
from manualgen.inputs.finder import NoSuchTable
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

_WATERLINE_KEYS = ("displacement", "draft")
_ROWS_AT_ONCE = 40


@dataclass(frozen=True)
class _TableForm:
    """The columns that one kind of submitted table may have."""

    # Any one of these may identify a row.
    keys: tuple[str, ...]
    # The columns that are checked.
    values: tuple[str, ...]
    # The axis that runs across the top, if there is one.
    across: str = ""
    # The column that names the hold, if the table is by hold.
    hold_column: str = ""

    @property
    def group_axis(self) -> str:
        """The name of the outermost axis: the hold if the table is by hold, and otherwise the trim."""
        return self.hold_column or "trim"


TABLE_FORMS = {
    "allowable-moments": _TableForm(_WATERLINE_KEYS, ("moment",), "kg"),
    "critical-heel": _TableForm(_WATERLINE_KEYS, ("angle",), "kg"),
    "kg-limits": _TableForm(_WATERLINE_KEYS, ("max_kg", "min_gm", *CRITERION_LIMITS)),
    "hold-mass": _TableForm(
        ("draft",), ("sea_max", "sea_min", "harbour_max", "harbour_min"), hold_column="holds"
    ),
    "hold-volumes": _TableForm(
        ("level", "ullage"),
        ("heeling_moment", "volume", "vcg", "lcg", "heeling_moment_untrimmed_ends"),
        hold_column="hold",
    ),
}


@dataclass(frozen=True)
class Submission:
    """A file to be checked as one of TABLE_FORMS, with what the user says about it."""

    table: str
    file: str
    # How the file is written, in the keys that a table has in ship.toml.
    settings: str = ""
    # The hold that the file is for, if it does not say.
    hold: str = ""
    # Whether its heeling moments include the factor for partly filled holds.
    includes_factor: bool = False


def _records(ship: Ship, submission: Submission, form: _TableForm) -> Records:
    """The rows of the submitted file."""
    try:
        given = parsed_toml(f"settings = {{ {submission.settings} }}")["settings"]
    except ValueError as error:
        raise InputError(f"--settings: this is not valid TOML: {error}.") from None
    settings = validated(TableFile, given | {"file": submission.file}, Path("--settings"), ship.context)
    reader = Reader(Path(), ship.context)
    errors = []
    # The reader needs one column that must be there, and the file may have any of the main ones. Each is tried.
    for first in form.values[:4]:
        others = [name for name in form.values if name != first]
        if form.hold_column:
            others.append(form.hold_column)
        kind = Columns(
            form.keys,
            (first,),
            tuple(others),
            form.across,
            (0, 100),
            by_trim=not form.hold_column,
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
    """The hold of each record: from the file's column, else from --hold, else from the sheet's name or title."""
    single = [hold.name for hold in ship.holds]
    known = list(single)
    if column == "holds":
        known += [f"{first}+{second}" for first, second in pairwise(single)]

    def plain(name: str) -> str:
        return "".join(name.split()).casefold()

    spellings = {plain(name): name for name in known}
    # A pair may be written either way round.
    spellings |= {plain("+".join(reversed(name.split("+")))): name for name in known}
    if column in records.values or submission.hold:
        given = records.values.get(column) or [submission.hold] * len(records)
        return [spellings.get(plain(str(name)), str(name)) for name in given]
    names = {}
    for block in {block for block, _, _ in records.origins}:
        title = plain(block.label.partition(", sheet")[2] or block.context)
        if len(known) == 1:
            names[block] = known[0]
        else:
            # The longest match, so that "No.1+No.2" is not taken for "No.1".
            names[block] = max((name for name in known if plain(name) in title), key=len, default="")
        if not names[block]:
            raise InputError(
                f'{block.label}: it does not say which hold it is for. Add a column "{column}", or give --hold.'
            )
    return [names[block] for block, _, _ in records.origins]


def check_submission(ship: Ship, submission: Submission, tolerance: Tolerance | None) -> Comparison:
    """Compares each value in the file with ours. With no tolerance given, each column has its usual one."""
    if submission.table not in TABLE_FORMS:
        raise InputError(
            f'--table: "{submission.table}" cannot be verified. {suggest(submission.table, TABLE_FORMS)}'
        )
    form = TABLE_FORMS[submission.table]
    records = _records(ship, submission, form)
    key = next(name for name in form.keys if name in records.values)
    hold_column = form.hold_column
    groups = _hold_names(ship, submission, records, hold_column) if hold_column else records.values["trim"]
    axes = {form.group_axis: groups, key: records.values[key]}
    if form.across:
        axes[form.across] = records.values[form.across]
    columns = [name for name in form.values if name in records.values]
    tolerances = {name: tolerance or column_quantity(name).tolerance or Tolerance() for name in columns}
    result = Comparison(
        submission.table,
        tolerances={name: each.shown(column_quantity(name).unit or "") for name, each in tolerances.items()},
    )
    values = {name: ship.x_as_written(records[name]) if name == "lcg" else records[name] for name in columns}
    for name in columns:
        if name.startswith("heeling_moment") and submission.includes_factor:
            values[name] = values[name] / FACTOR_PARTLY_FILLED
    places = [dict(zip(axes, each)) for each in zip(*axes.values())]
    for record, table, row in regenerated_rows(ship, submission.table, places):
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


def regenerated_rows(
    ship: Ship, name: str, places: Sequence[Where]
) -> Iterator[tuple[int, Table | str, int]]:
    """For each place: its index, a regenerated table that has it, and its row in that table.

    Where a place is outside the ship's data, the reason stands in for the table. The axes of a place must be
    in this order: the trim or the hold, the key of the row, and any axis across the top.
    """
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
                    # One row outside the data fails its whole batch, so the halves are tried separately.
                    pending[:0] = [batch[: len(batch) // 2], batch[len(batch) // 2 :]]
                else:
                    yield from ((record, str(error), 0) for record in records)


def _table_for(ship: Ship, name: str, places: Sequence[Where]) -> tuple[Table, list[int]]:
    """The table regenerated at these places, which share one trim or hold, and the row of each place in it."""
    group, key, *across = places[0]
    trim_or_hold = places[0][group]
    at = np.array([place[key] for place in places], dtype=float)
    asked = {axis: [float(place[axis]) for place in places] for axis in across}
    if key == "ullage":
        capacities = hold_capacities(ship)
        top = capacities[str(trim_or_hold)].levels[1] if trim_or_hold in capacities else 0
        key = "level"
        at = top - at
    if key == "displacement":
        # A row printed to the tonne may fall just outside the data that it was made from.
        needed = INTACT_TABLES if name == "kg-limits" else GRAIN_TABLES
        inside = np.clip(at, *covered(ship, float(trim_or_hold), needed).displacement)
        at = np.where(np.abs(inside - at) <= 0.5, inside, at)
    asked[key] = at.round(5).tolist()
    if min(min(values) for values in asked.values()) < 0:
        raise OutsideTables("a value on its axes is below zero")
    grid = {axis: tuple(sorted(set(values))) for axis, values in asked.items()}
    if group == "trim":
        grid["trim"] = (float(trim_or_hold),)
    table = named_table(ship, name, Axes(**grid))
    if across and key == "draft":
        # These tables run by displacement; each draft's rows follow one another.
        drafts = np.repeat(grid["draft"], len(grid[across[0]]))
        table = replace(
            table,
            columns=(*table.columns, replace(table.column("trim"), name="draft", values=drafts, decimals=5)),
        )
    rows = rows_by(table, [group, *asked])
    found = [rows.get(key_of([trim_or_hold, *each])) for each in zip(*asked.values())]
    if None in found:
        raise OutsideTables(f'the ship has no hold "{trim_or_hold}", or the level is outside it')
    return table, [row for row in found if row is not None]
