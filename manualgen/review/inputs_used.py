"""The rows of a ship's tables that one waterline is interpolated from."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from manualgen.content.document import Prose, Section
from manualgen.content.table import Column, Table
from manualgen.content.text import Label, Text
from manualgen.documents.common import trim_words
from manualgen.loading.stability import tabulated_heels
from manualgen.numeric import Array, floats
from manualgen.rules.criterion import Cases
from manualgen.ship.curves import Source, Tabulated, bracket
from manualgen.ship.waterlines import Waterlines
from manualgen.tables.glossary import UNITS, words

_MOST_ANGLES = 12


def _rows(source: Source, water: Waterlines, names: Sequence[str]) -> Iterator[tuple[str, float, Array]]:
    """Each row's place, trim and key, with its weight and its values."""
    if not isinstance(source, Tabulated):
        return
    at, columns = getattr(water, source.key), [source.names.index(name) for name in names]
    for trim, weight in source.neighbours(float(water.trim[0])):
        block = source.blocks[trim]
        below, above, share = (each[0] for each in bracket(block.at, np.clip(at, block.at[0], block.at[-1])))
        for row, part in {above: share, below: 1 - share}.items():
            number = re.findall(r"row (\d+)", block.place(row, columns[0]))[-1]
            key = f"{block.at[row]:.10g} {UNITS[source.key][0]}"
            yield (
                f"{number}: {key}" + (f", t {trim:g}" if source.trims else ""),
                weight * part,
                block.values[row, columns],
            )


def _file(source: Source) -> str:
    path, _, sheet = source.label.partition(", sheet")
    return Path(path).name + sheet


def inputs_used(water: Waterlines, tables: Sequence[str]) -> Section:
    ship, lines = water.ship, []
    wanted = {"hydrostatics": ["displacement", "km"]} | {
        name: list(ship.source(name).names) for name in tables[1:] if ship.has(name)
    }
    for table, names in wanted.items():
        source = ship.source(table)

        def listed(values: Array, names: list[str] = names) -> str:
            return ", ".join(f"{name} {value:.7g}" for name, value in zip(names, values.round(4)))

        rows = "; ".join(
            f"[{place}] {listed(values)} (× {weight:.4f})"
            for place, weight, values in _rows(source, water, names)
        )
        result = listed(water.read(table, names)[0])
        lines.append(
            Prose(
                Text(
                    "explain.rows" if rows else "explain.direct", file=_file(source), rows=rows, result=result
                ),
                "note",
            )
        )
    if not ship.has("deck_edge_angles"):
        lines.append(Prose(Text("explain.deck_edge", angle=float(water.deck_edge_angle[0])), "note"))
    place = Text(
        "explain.waterline",
        trim=trim_words(ship, water.trim[0]),
        displacement=water.displacement[0],
        draft=water.draft[0],
    )
    return Section(Text("explain.inputs"), (Prose(place), *lines))


def lever_table(water: Waterlines, cases: Cases) -> Section:
    heels, source = tabulated_heels(water.ship), water.ship.source("cross_curves")
    shown = [heel for heel in heels if heel <= 60] if len(heels) > _MOST_ANGLES else list(heels)
    if len(shown) > _MOST_ANGLES:
        shown = [
            heel for heel in shown if heel == 12 or heel % 10 == 0 or (heel % 5 == 0 and heel < 40)
        ] or shown[:: 1 + len(shown) // _MOST_ANGLES]
    names, kg = [heels[heel] for heel in shown], float(cases.kg[0])
    kn, sine = water.read("cross_curves", names)[0], kg * np.sin(np.radians(shown))
    rows: list[tuple[Label, Array]] = [
        (f"[{place}] × {weight:.4f}", values) for place, weight, values in _rows(source, water, names)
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
    text = Text("explain.levers", file=_file(source), kg=kg, km=float(water.km[0]), gm=float(cases.gm[0]))
    return Section(Text("explain.levers_title"), (Prose(text, "note"), table))
