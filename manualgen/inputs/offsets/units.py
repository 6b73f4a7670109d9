"""The unit of the lengths in a table of offsets, which often has waterlines in one unit and breadths in another."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from manualgen.inputs.sheets.rows import Row
from manualgen.ship.hull_files import OffsetsFile
from manualgen.ship.units import UNITS, spelling

_IN_TITLE = {
    "mm": r"mm|millimet(?:re|er)s?|毫米|мм",
    "cm": r"cm|centimet(?:re|er)s?",
    "ft": r"ft|feet",
    "m": r"m|met(?:re|er)s?",
}


@dataclass(frozen=True)
class TableUnits:
    """The units that a table may be in, in the order in which they are believed."""

    # From its settings, and then from its titles.
    stated: tuple[str, ...]
    # That of a bare number in her files.
    usual: str

    @staticmethod
    def of(settings: OffsetsFile, titles: Iterable[Row], system: str) -> "TableUnits":
        """From a file's settings, the text round its table, and the ship's "metric" or "imperial"."""
        systems = {"metric": "m", "imperial": "ft"}
        given = settings.units
        stated = [
            spelling(given.get("length", "")) if isinstance(given, dict) else systems.get(given or "", "")
        ]
        # A unit that follows a number, as in "LBP 60 m", is that number's alone.
        text = re.sub(r"\d\s*[a-z]+", " ", " ".join(row.text for row in titles).lower())
        for unit, words in _IN_TITLE.items():
            if re.search(rf"(?<![a-z.])(?:{words})(?![a-z]|\.\w)", text):
                stated.append(unit)
        return TableUnits(tuple(filter(None, stated)), systems[system])

    def chosen(self, values: Iterable[float], about: float, own: str = "") -> str:
        """The first unit, from that in their own heading on, in which these values are of the order of `about` m.

        Metres and millimetres are too far apart to be mistaken for each other.
        """
        candidates = [*filter(None, [own]), *self.stated, self.usual, "m", "mm"]
        sizes = [abs(value) for value in values if abs(value) > 0]
        typical = float(np.median(sizes)) if sizes else 0.0
        fitting = (unit for unit in candidates if about / 40 < typical * UNITS["length"][unit] < about * 10)
        return next(fitting, candidates[0])
