"""Which of a block's columns are read, where several could give the same quantity."""

from collections.abc import Iterator
from dataclasses import replace

from manualgen.base.errors import InputError
from manualgen.inputs.table.blocks import DataBlock
from manualgen.inputs.table.datums import Datums
from manualgen.inputs.table.headings import Heading
from manualgen.inputs.table.trims import Trim
from manualgen.ship.input_tables import Columns
from manualgen.ship.units import UNITS


def common_key(kind: Columns, blocks: list[DataBlock]) -> str:
    """The quantity that identifies the rows: the first of the table's keys that every block has."""
    in_all = [key for key in kind.keys if all(key in block.names for block in blocks)]
    return (in_all or [key for key in kind.keys if key in blocks[0].names])[0]


def _needed(block: DataBlock, kind: Columns, key: str) -> list[tuple[int, Heading]]:
    """The index and heading of each known column, less those that only repeat what others say."""
    known = [(i, each) for i, each in enumerate(block.headings) if each.name]
    if key in block.names:
        spare_keys = set(kind.keys) - {key, *kind.optional}
        known = [(i, each) for i, each in known if each.name not in spare_keys]
    # A position that is given both as a distance and as a frame is read from the distance.
    if any(each.name == "x" and "frame" not in each.flags for _, each in known):
        known = [(i, each) for i, each in known if each.name != "x" or "frame" not in each.flags]
    if "km" in block.names:
        known = [(i, each) for i, each in known if each.name != "bm"]
    if not kind.by_trim:
        known = _at_level_trim(block, known)
    # Beside a row of columns under angles, a heading that says only "KN" or "heel" is their title.
    if any(each.across for _, each in known):
        titles = (kind.across, *kind.required)
        known = [(i, each) for i, each in known if each.across or each.name not in titles]
    return known


def _at_level_trim(block: DataBlock, known: list[tuple[int, Heading]]) -> list[tuple[int, Heading]]:
    """The columns of a table that is used at level trim alone, such as a tank's, less those for other trims."""
    level = [
        (i, replace(each, trim=None))
        for i, each in known
        if each.is_chosen or not (each.trim and each.trim.value)
    ]
    for _, each in known:
        if all(other.name != each.name for _, other in level):
            raise InputError(
                f'{block.label}: "{each.text}" is for a trim, and no column gives the {each.name} at even keel. '
                'Add that column, under the heading "Trim 0".'
            )
    return level


def _detours(column: Heading, datums: Datums) -> int:
    """How far a column is from the form that we work in. Of two for one quantity, the nearer is read."""
    flags = column.flags
    if column.is_chosen:
        return -2
    if column.name == "draft":
        other_keel = ("keel" in flags) != bool(datums.settings.keel_thickness)
        return 4 * ("lcf" in flags) + 2 * bool(flags & {"ap", "fp"}) + other_keel
    if column.name in ("displacement", "tpc", "mtc"):
        is_fresh = (datums.settings.density or datums.context.conventions.water_density) < 1.01
        return (("salt" in flags) - ("fresh" in flags)) * (1 if is_fresh else -1)
    if datums.kind.quantity(column.name).is_position:
        origin = datums.settings.x_origin or datums.context.conventions.x_origin
        return len(flags & {"ap", "midship", "fp"} - {origin}) - (origin in flags)
    if column.name == "inertia":
        return column.unit in UNITS["moment"] or ("fsm" in flags and not column.unit)
    return "port" in flags


def _chosen(datums: Datums, candidates: list[int]) -> int:
    """The one column that is read of those that give one quantity. Raises InputError if none is better."""
    block = datums.block

    def rank(i: int) -> tuple[int, bool, bool]:
        flags = block.headings[i].flags
        # Beside a column that is headed "Volume", one that is headed "Trim 0" holds corrections.
        return _detours(block.headings[i], datums), "unnamed" in flags, "shortened" in flags

    first, *rest = sorted(candidates, key=rank)
    best = block.headings[first]
    for i in rest:
        other = block.headings[i]
        is_tie = rank(i) == rank(first)
        is_other_end = best.name == "draft" and best.flags ^ other.flags == {"ap", "fp"}
        if is_tie and not is_other_end and any(row.cell(i) != row.cell(first) for row in block.rows):
            cause = f'{block.label}: the columns "{best.text}" and "{other.text}" could each be {best.name}.'
            if best.across or best.trim:
                raise InputError(f"{cause} Take one out.")
            one, two = (
                (f'"{best.text}"', f'"{other.text}"') if best.text != other.text else (first + 1, i + 1)
            )
            raise InputError(
                f"{cause} Choose with columns = {{ {best.name} = {one} }} or {{ {best.name} = {two} }}."
            )
    return first


def column_sets(datums: Datums, key: str) -> Iterator[tuple[dict[str, int], Heading | None]]:
    """For each record that a row makes: the index of each quantity's column, and the heading that sets it apart.

    A table that runs across angles or trims makes a record for each of them. Any other makes one, with no
    such heading.
    """
    block = datums.block
    candidates: dict[tuple[Trim | None, str], dict[str, list[int]]] = {}
    for i, each in _needed(block, datums.kind, key):
        candidates.setdefault((each.trim, each.across), {}).setdefault(each.name, []).append(i)
    groups = {
        group: {name: _chosen(datums, indices) for name, indices in columns.items()}
        for group, columns in candidates.items()
    }
    # The columns under no trim and no angle belong to every record.
    shared = groups.pop((None, ""), {})
    if not groups:
        yield shared, None
    for columns in groups.values():
        yield shared | columns, block.headings[next(iter(columns.values()))]
