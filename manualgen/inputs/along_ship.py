"""Tables that run along the ship: Bonjean curves, the lightship distribution and the strength limits."""

import re
from collections.abc import Sequence
from pathlib import PurePath

import numpy as np

from manualgen.base.errors import InputError
from manualgen.inputs.curves import tabulated
from manualgen.inputs.table.reader import Reader
from manualgen.inputs.table.records import Records
from manualgen.ship.girder import LIMITS, Bonjean, Distribution, GirderLimits, StrengthCase
from manualgen.ship.input_tables import BONJEAN, LIGHTSHIP_DISTRIBUTION, STRENGTH_LIMITS
from manualgen.ship.table_files import TableFile

_CASE_NAMES = {
    "seagoing": "sea",
    "at sea": "sea",
    "海上": "sea",
    "航行": "sea",
    "harbor": "harbour",
    "port": "harbour",
    "港内": "harbour",
    "进水": "flooded",
}
# The words that give the case in a title, or in the name of a sheet or a file.
_CASE_WORDS = {
    "flooded": r"flood|damage|进水",
    "harbour": r"harbou?r|(?<![a-z])port(?![a-z])|sheltered|港",
    "sea": r"sea(?![a-fh-z])|海上|航行",
}


def read_bonjean(reader: Reader, files: Sequence[TableFile]) -> Bonjean:
    """The Bonjean curves in these files. If they start above the baseline, an area of zero is added there."""
    records = reader.read(files, BONJEAN.columns, BONJEAN.name).complete(["x", "draft", "area"])
    table = tabulated(records, BONJEAN.columns)
    if records.faults:
        raise records.error()
    block = table.blocks[0.0]
    if np.isnan(block.values).any() or min(block.values.shape) < 2:
        raise InputError(
            f"{table.label}: it needs an area under every draft, at two stations and two drafts or more."
        )
    drafts = np.array([float(name) for name in table.names])
    areas = block.values
    if drafts[0] > 0:
        drafts = np.append(0, drafts)
        areas = np.column_stack([np.zeros(len(areas)), areas])
    return Bonjean(table.label, block.at, drafts, areas)


def read_distribution(reader: Reader, files: Sequence[TableFile]) -> Distribution:
    """The lightship distribution in these files."""
    records = reader.read(files, LIGHTSHIP_DISTRIBUTION.columns, LIGHTSHIP_DISTRIBUTION.name)
    records.complete(["aft", "fore", "mass"])
    backward = np.flatnonzero(records["fore"] <= records["aft"])
    if len(backward):
        raise InputError(f'{records.place(backward[0], "fore")}: "fore" must be forward of "aft".')
    if not records["mass"].sum():
        raise InputError(f"{records.label}: the masses add up to nothing.")
    return Distribution(records.label, records["aft"], records["fore"], records["mass"])


def _case(reader: Reader, records: Records, record: int) -> str:
    """The case that a row of limits is for: from its column, its settings or its titles, and else at sea."""
    block, _, columns = records.origins[record]
    settings = records.settings[block]
    if "case" in columns:
        written = str(records.values["case"][record]).lower()
        if not written:
            raise InputError(f"{records.place(record, 'case')}: the value is missing.")
        return _CASE_NAMES.get(written, written)
    if settings.case:
        return settings.case
    sheet = block.label.partition(", sheet")[2]
    for text in (*reversed(block.titles), sheet, PurePath(settings.path).stem):
        named = [case for case, words in _CASE_WORDS.items() if re.search(words, text, re.IGNORECASE)]
        if len(named) > 1:
            raise InputError(
                f'{block.label}: it does not say which case it is for. Set case = "{named[-1]}" or "{named[0]}".'
            )
        if named:
            break
    case = named[0] if named else "sea"
    note = f'{block.label}: it has no column "case", and is taken as the limits for case = "{case}".'
    if note not in reader.account.notes:
        reader.account.notes.append(note)
    return case


def read_limits(reader: Reader, files: Sequence[TableFile]) -> dict[StrengthCase, GirderLimits]:
    """The permissible bending in kN m and shear in kN, for each case that these files give."""
    records = reader.read(files, STRENGTH_LIMITS.columns, STRENGTH_LIMITS.name)
    records.complete(["x", *LIMITS])
    cases = [_case(reader, records, record) for record in range(len(records))]
    for i, given in enumerate(cases):
        if given not in list(StrengthCase):
            raise InputError(f'{records.place(i, "case")}: "{given}" is none of {", ".join(StrengthCase)}.')
    limits = {}
    for case in StrengthCase:
        if case not in cases:
            continue
        rows = np.flatnonzero(np.array(cases) == case)
        rows = rows[np.argsort(records["x"][rows], kind="stable")]
        repeated = np.flatnonzero(np.diff(records["x"][rows]) == 0)
        if len(repeated):
            place = records.place(rows[repeated[0] + 1], "x")
            raise InputError(f"{place}: this position stands twice for the case {case}.")
        # Sagging and negative shear are written with or without their sign.
        values = {name: sign * np.abs(records[name][rows]) for name, sign in LIMITS.items()}
        limits[case] = GirderLimits(records["x"][rows], values)
    return limits
