"""The rows of a ship's tables that one waterline is interpolated from."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from manualgen.base.numeric import Array, floats
from manualgen.content.document import Prose, Section
from manualgen.content.table import Column, Table
from manualgen.content.text import Label, Text
from manualgen.documents.common import trim_words
from manualgen.geometry.gz_curves import GzCurves
from manualgen.limits.stability import tabulated_heels
from manualgen.ship.curves import Source, Tabulated, bracket
from manualgen.ship.input_tables import CROSS_CURVES, DECK_EDGE_ANGLES, HYDROSTATICS, WaterlineTable
from manualgen.ship.waterlines import Waterlines
from manualgen.tables.glossary import column_quantity, words

_MOST_ANGLES = 12


def _rows(source: Source, waterlines: Waterlines, names: Sequence[str]) -> Iterator[tuple[str, float, Array]]:
    """Each row's place, trim and key, with its weight and its values."""
    if not isinstance(source, Tabulated):
        return
    at, columns = getattr(waterlines, source.key), [source.names.index(name) for name in names]
    for trim, weight in source.neighbours(float(waterlines.trim[0])):
        block = source.blocks[trim]
        below, above, share = (each[0] for each in bracket(block.at, np.clip(at, block.at[0], block.at[-1])))
        for row, part in {above: share, below: 1 - share}.items():
            number = re.findall(r"row (\d+)", block.place(row, columns[0]))[-1]
            key = f"{block.at[row]:.10g} {column_quantity(source.key).unit}"
            yield (
                f"{number}: {key}" + (f", t {trim:g}" if source.trims else ""),
                weight * part,
                block.values[row, columns],
            )


def _file(source: Source) -> str:
    path, _, sheet = source.label.partition(", sheet")
    return Path(path).name + sheet


def inputs_used(waterlines: Waterlines, tables: Sequence[WaterlineTable]) -> Section:
    ship, lines = waterlines.ship, []
    wanted = {
        table: list(ship.table(table).names)
        for table in tables
        if table is not CROSS_CURVES and ship.has(table)
    }
    for table, names in [(HYDROSTATICS, ["displacement", "km"]), *wanted.items()]:
        source = ship.table(table)

        def listed(values: Array, names: list[str] = names) -> str:
            return ", ".join(f"{name} {value:.7g}" for name, value in zip(names, values.round(4)))

        rows = "; ".join(
            f"[{place}] {listed(values)} (× {weight:.4f})"
            for place, weight, values in _rows(source, waterlines, names)
        )
        result = listed(waterlines.read(table, names)[0])
        lines.append(
            Prose(
                Text(
                    "explain.rows" if rows else "explain.direct", file=_file(source), rows=rows, result=result
                ),
                "note",
            )
        )
    if not ship.has(DECK_EDGE_ANGLES):
        lines.append(Prose(Text("explain.deck_edge", angle=float(waterlines.deck_edge_angle[0])), "note"))
    place = Text(
        "explain.waterline",
        trim=trim_words(ship, waterlines.trim[0]),
        displacement=waterlines.displacement[0],
        draft=waterlines.draft[0],
    )
    return Section(Text("explain.inputs"), (Prose(place), *lines))


def lever_table(waterlines: Waterlines, gz_curves: GzCurves) -> Section:
    heels, source = tabulated_heels(waterlines.ship), waterlines.ship.cross_curves
    shown = [heel for heel in heels if heel <= 60] if len(heels) > _MOST_ANGLES else list(heels)
    if len(shown) > _MOST_ANGLES:
        shown = [
            heel for heel in shown if heel == 12 or heel % 10 == 0 or (heel % 5 == 0 and heel < 40)
        ] or shown[:: 1 + len(shown) // _MOST_ANGLES]
    names, kg = [heels[heel] for heel in shown], float(gz_curves.kg[0])
    kn, sine = waterlines.read(CROSS_CURVES, names)[0], kg * np.sin(np.radians(shown))
    rows: list[tuple[Label, Array]] = [
        (f"[{place}] × {weight:.4f}", values) for place, weight, values in _rows(source, waterlines, names)
    ]
    rows += [("KN", kn), ("KG sin θ", sine), ("GZ", kn - sine)]
    values = np.array([each for _, each in rows]).T
    columns = (
        Column(str(heel), floats(column), f"{heel:g}°", decimals=3) for heel, column in zip(shown, values)
    )
    table = Table(
        "levers",
        (words("row", [label for label, _ in rows]), *columns),
        axes=("row",),
        bold_rows=frozenset([len(rows) - 1]),
    )
    text = Text(
        "explain.levers", file=_file(source), kg=kg, km=float(waterlines.km[0]), gm=float(gz_curves.gm[0])
    )
    return Section(Text("explain.levers_title"), (Prose(text, "note"), table))
