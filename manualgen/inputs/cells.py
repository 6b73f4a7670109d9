"""From the cells of one block to values in our units, datums and signs."""

import math
import re
from dataclasses import dataclass, field

from manualgen.base.errors import InputError
from manualgen.inputs.headings import Heading, Trim
from manualgen.inputs.layout import DataBlock, shown
from manualgen.inputs.numbers import Cell, Notation, could_be_either, is_gap, leading_number
from manualgen.ship.fields import ReadingContext
from manualgen.ship.input_tables import Columns
from manualgen.ship.table_files import TableFile
from manualgen.ship.units import FOOT, UNITS, size_of, spelling, system_size

_IMPERIAL_TITLE = re.compile(r"\b(?:feet|ft|long tons)\b", re.IGNORECASE)
_ASSUMED_KG = re.compile(r"\b(?:kg|vcg|pole height)\b[^\d=:]{0,12}[=:]?\s*(\d+(?:[.,]\d+)?)", re.IGNORECASE)
# No length or angle reaches a thousand, so there "1,250" is never a grouped number.
_SMALL = ("length", "angle", "immersion")
# After a number: a footnote's star, and in a table of limits the marks that say what governs.
_SIGNS = (set("*"), set("*DRGFWL~! "))
_LIMITS = ("moment", "angle", "max_kg")
_DERIVED = {"area": 2, "volume": 3, "volume_moment": 4}


@dataclass(frozen=True, eq=False)
class Converter:
    block: DataBlock
    kind: Columns
    settings: TableFile
    context: ReadingContext
    notation: Notation
    faults: list[str]
    _done: dict[int, list[float | str]] = field(default_factory=dict)

    def column(self, index: int, name: str, *, filled_down: bool = False) -> list[float | str]:
        if index not in self._done:
            cells = [row.cells[index] if index < len(row.cells) else "" for row in self.block.rows]
            for i in range(1, len(cells) if filled_down else 0):
                cells[i] = cells[i - 1] if cells[i] == "" else cells[i]
            is_text = self.kind.quantity(name).dimension == "text"
            self._done[index] = [*map(shown, cells)] if is_text else [*self._numbers(cells, index, name)]
        return self._done[index]

    def across(self, heading: Heading, name: str) -> float:
        value = float(heading.across.replace(",", "."))
        return self._referred(value * self._size(heading, name), name, Heading(heading.text))

    def trim(self, stated: Trim | None) -> float:
        if stated is None:
            return self.settings.trim * self._trim_sign if self.settings.trim else 0.0
        if stated.unit in UNITS["angle"]:
            raise InputError(
                f"{self.block.label}: trim is given in degrees; give it in metres between perpendiculars."
            )
        value = stated.value * self._size(Heading("trim", unit=stated.unit), "trim")
        if stated.positive == "unclear" and not self.settings.trim_positive:
            raise InputError(
                f"{self.block.label}: the words and the sign leave the direction of trim {stated.value:g} "
                "in doubt. Set trim_positive for this table."
            )
        if stated.positive in ("stern", "bow"):
            return value * (1 if stated.positive == self.context.conventions.trim_positive else -1)
        return value * self._trim_sign

    def kn(self, levers: list[float | str], heels: list[float | str], heading: Heading) -> list[float | str]:
        """Cross curves drawn for an assumed KG are brought to the keel."""
        kg, titled = self.settings.assumed_kg, _ASSUMED_KG.search(self.block.titles)
        titled_kg = float(titled[1].replace(",", ".")) if titled else None
        if kg is None and (titled_kg or ("gz" in heading.flags and titled_kg is None)):
            raise InputError(
                f"{self.block.label}: the table seems to give GZ for an assumed KG, not KN. "
                "Set assumed_kg to that KG, or to 0 if the levers are about the keel."
            )
        return [
            float(lever) + (kg or 0) * math.sin(math.radians(float(heel)))
            for lever, heel in zip(levers, heels)
        ]

    @property
    def _trim_sign(self) -> int:
        return 1 if self.settings.trim_positive in (None, self.context.conventions.trim_positive) else -1

    def _declared(self, dimension: str) -> float | None:
        units = self.settings.units
        if not isinstance(units, dict):
            return system_size(units, dimension) if units else None
        if dimension in units:
            return size_of(units[dimension], dimension)
        length, mass = self._declared("length") if dimension != "length" else None, units.get("mass")
        if length and dimension in _DERIVED and length == FOOT:
            return length ** _DERIVED[dimension]
        # Tables in feet and long tons give immersion and trimming moment by the inch.
        return (
            system_size("imperial", dimension) if length == FOOT and mass and spelling(mass) != "t" else None
        )

    def _size(self, heading: Heading, name: str) -> float:
        dimension = self.kind.quantity(name).dimension
        declared, headed = self._declared(dimension), UNITS[dimension].get(heading.unit)
        if "inches" in heading.flags:
            headed = headed or system_size("imperial", dimension)
        if declared and headed and declared != headed and dimension != "angle":
            raise InputError(
                f'{self.block.label}: the unit in the heading "{heading.text}" is not the one that "units" gives.'
            )
        if not (declared or headed or self.settings.units or self.context.conventions.units == "imperial"):
            in_feet = _IMPERIAL_TITLE.search(self.block.titles)
            if in_feet and dimension != "angle":
                raise InputError(
                    f'{self.block.label}: the table mentions "{in_feet[0]}", but "{heading.text}" has no unit. '
                    'Set units = "imperial" or "metric".'
                )
        return headed or declared or system_size(self.context.conventions.units, dimension)

    def _numbers(self, cells: list[Cell], index: int, name: str) -> list[float]:
        heading, quantity = self.block.headings[index], self.kind.quantity(name)
        self._check_datum(heading, name)
        size, values = self._size(heading, name), []
        for row, cell in zip(self.block.rows, cells):
            try:
                value = math.nan if is_gap(cell) else self._value(cell, name, heading, size)
                if value < quantity.least or value > quantity.most:
                    limit = (
                        f"below {quantity.least:g}" if value < quantity.least else f"above {quantity.most:g}"
                    )
                    raise ValueError(
                        f"{name} cannot be {limit}, as {shown(cell)} is; check the value and its unit"
                    )
            except ValueError as error:
                self.faults.append(f"{self.block.place(row, index)}: {error}.")
                value = math.nan
            values.append(value)
        if not self.settings.decimal:
            self._check_grouping(cells, values, index, name)
        return values

    def _value(self, cell: Cell, name: str, heading: Heading, size: float) -> float:
        if isinstance(cell, str):
            is_position = self.kind.quantity(name).is_position
            if is_position and (x := self.context.frames.parsed(cell, size)) is not None:
                return x
            number, rest = leading_number(cell)
            if (
                number
                and rest
                and (
                    set(rest) <= _SIGNS[name in _LIMITS]
                    or UNITS[self.kind.quantity(name).dimension].get(spelling(rest)) == size
                )
            ):
                cell = number
        value = self.notation.value(cell)
        if "frame" in heading.flags and self.kind.quantity(name).is_position:
            return self.context.frames.x_of(value)
        return self._referred(value * size, name, heading)

    def _referred(self, value: float, name: str, heading: Heading) -> float:
        if name == "draft":
            return round(value - (self.settings.keel_thickness or 0.0), 9)
        if name == "trim":
            return value * self._trim_sign
        if self.kind.quantity(name).is_position:
            return self.context.from_ap(value, self.settings.x_origin, self.settings.x_positive)
        return value

    def _check_datum(self, heading: Heading, name: str) -> None:
        origin = self.settings.x_origin or self.context.conventions.x_origin
        other_origin = heading.flags & {"ap", "midship"} - {origin}
        if name == "draft" and "keel" in heading.flags and self.settings.keel_thickness is None:
            cure = "drafts to the keel. Set keel_thickness, so that they can be brought to moulded ones"
        elif (
            name in ("displacement", "tpc", "mtc")
            and "fresh" in heading.flags
            and self.context.conventions.water_density > 1.01
        ):
            cure = (
                "values for fresh water. Set water_density, or confirm it with columns = "
                f'{{ {name} = "{heading.text}" }}'
            )
        elif self.kind.quantity(name).is_position and other_origin:
            cure = f'positions from another origin. Set x_origin = "{min(other_origin)}" for this table'
        else:
            return
        raise InputError(f'{self.block.label}: the column "{heading.text}" seems to hold {cure}.')

    def _check_grouping(self, cells: list[Cell], values: list[float], index: int, name: str) -> None:
        """A lone "6,098" among decimal points is a slip of the finger, not six thousand."""
        grouped = [could_be_either(cell) and self.notation.group in str(cell) for cell in cells]
        doubtful = [(abs(value), i) for i, value in enumerate(values) if grouped[i] and value == value]
        others = [
            (abs(value), shown(cells[i]))
            for i, value in enumerate(values)
            if not grouped[i] and value == value
        ]
        if doubtful:
            least, row = min(doubtful)
            ungrouped = any(value >= 1000 and self.notation.group not in text for value, text in others)
            if (
                self.kind.quantity(name).dimension in _SMALL
                or ungrouped
                or (others and least > 20 * max(others)[0] > 0)
            ):
                self.faults.append(
                    f'{self.block.place(self.block.rows[row], index)}: "{cells[row]}" could have a decimal mark or a '
                    'thousands separator. Correct it, or set decimal = "," or ".".'
                )
