"""Converts the cells of one block to metric values, with moulded drafts and x from the aft perpendicular."""

import math
import re
from dataclasses import dataclass, field

from manualgen.base.errors import InputError
from manualgen.inputs.headings import Heading, Trim
from manualgen.inputs.layout import DataBlock, shown
from manualgen.inputs.numbers import Cell, Notation, could_be_either, is_gap, leading_number
from manualgen.ship.fields import ReadingContext
from manualgen.ship.input_tables import Columns
from manualgen.ship.quantities import Quantity
from manualgen.ship.table_files import TableFile
from manualgen.ship.units import FOOT, UNITS, size_of, spelling, system_size

_IMPERIAL_TITLE = re.compile(r"\b(?:feet|ft|long tons)\b", re.IGNORECASE)
_ASSUMED_KG = re.compile(r"\b(?:kg|vcg|pole height)\b[^\d=:]{0,12}[=:]?\s*(\d+(?:[.,]\d+)?)", re.IGNORECASE)
# No length or angle reaches a thousand, so there "1,250" is never a grouped number.
_ALWAYS_UNDER_1000 = ("length", "angle", "immersion")
# A number may be followed by a footnote's star, and in a column of limits by the marks that say what governs.
_FOOTNOTE_MARKS = set("*")
_LIMIT_MARKS = set("*DRGFWL~! ")
_LIMIT_COLUMNS = ("moment", "angle", "max_kg")
_POWERS_OF_LENGTH = {"area": 2, "volume": 3, "volume_moment": 4}


def _check_range(quantity: Quantity, value: float, cell: Cell) -> None:
    """Raises ValueError for a value that the quantity cannot have."""
    if value < quantity.least:
        limit = f"below {quantity.least:g}"
    elif value > quantity.most:
        limit = f"above {quantity.most:g}"
    else:
        return
    raise ValueError(f"{quantity.name} cannot be {limit}, as {shown(cell)} is; check the value and its unit")


@dataclass(frozen=True, eq=False)
class Converter:
    """Converts one block. A fault in a single cell is added to `faults`; any other raises InputError."""

    block: DataBlock
    kind: Columns
    settings: TableFile
    context: ReadingContext
    notation: Notation
    faults: list[str]
    # By the index of the column, which several records of a row may share.
    _converted: dict[int, list[float | str]] = field(default_factory=dict)

    def column(self, index: int, name: str, *, filled_down: bool = False) -> list[float | str]:
        """The values in one column, in the unit of the quantity `name`. A gap or a faulty number is NaN.

        With `filled_down`, an empty cell takes the value above it.
        """
        if index in self._converted:
            return self._converted[index]
        cells = [row.cells[index] if index < len(row.cells) else "" for row in self.block.rows]
        if filled_down:
            for i in range(1, len(cells)):
                if cells[i] == "":
                    cells[i] = cells[i - 1]
        if self.kind.quantity(name).dimension == "text":
            self._converted[index] = [shown(cell) for cell in cells]
        else:
            self._converted[index] = list(self._numbers(cells, index, name))
        return self._converted[index]

    def across(self, heading: Heading, name: str) -> float:
        """The number in a heading, such as the heel over a column of KN, in the unit of the quantity `name`."""
        value = float(heading.across.replace(",", "."))
        return self._to_ship_datum(value * self._unit_size(heading, name), name)

    def trim(self, stated: Trim | None) -> float:
        """A trim that the file states, or else that of its settings: in m, with the sign of the ship's conventions."""
        if stated is None:
            return self.settings.trim * self._trim_sign if self.settings.trim else 0.0
        if stated.unit in UNITS["angle"]:
            raise InputError(
                f"{self.block.label}: trim is given in degrees; give it in metres between perpendiculars."
            )
        value = stated.value * self._unit_size(Heading("trim", unit=stated.unit), "trim")
        if stated.positive == "unclear" and not self.settings.trim_positive:
            raise InputError(
                f"{self.block.label}: the words and the sign leave the direction of trim {stated.value:g} "
                "in doubt. Set trim_positive for this table."
            )
        if stated.positive in ("stern", "bow"):
            return value * (1 if stated.positive == self.context.conventions.trim_positive else -1)
        return value * self._trim_sign

    def kn(self, levers: list[float | str], heels: list[float | str], heading: Heading) -> list[float | str]:
        """KN in m, from levers in m that may be drawn for an assumed KG: KN = GZ + KG sin(heel)."""
        kg = self.settings.assumed_kg
        if kg is None and self._seems_to_assume_kg(heading):
            raise InputError(
                f"{self.block.label}: the table seems to give GZ for an assumed KG, not KN. "
                "Set assumed_kg to that KG, or to 0 if the levers are about the keel."
            )
        return [
            float(lever) + (kg or 0) * math.sin(math.radians(float(heel)))
            for lever, heel in zip(levers, heels)
        ]

    def _seems_to_assume_kg(self, heading: Heading) -> bool:
        """Whether the titles name a KG other than zero, or name none while the heading says GZ."""
        in_titles = _ASSUMED_KG.search(self.block.titles)
        if in_titles:
            return float(in_titles[1].replace(",", ".")) != 0
        return "gz" in heading.flags

    @property
    def _trim_sign(self) -> int:
        """-1 if the file's sign of trim is opposite to the ship's, and otherwise 1."""
        return 1 if self.settings.trim_positive in (None, self.context.conventions.trim_positive) else -1

    def _declared_size(self, dimension: str) -> float | None:
        """The metric size of the unit that the file's "units" setting gives or implies; None if it does neither."""
        units = self.settings.units
        if not isinstance(units, dict):
            return system_size(units, dimension) if units else None
        if dimension in units:
            return size_of(units[dimension], dimension)
        in_feet = "length" in units and size_of(units["length"], "length") == FOOT
        if not in_feet:
            return None
        if dimension in _POWERS_OF_LENGTH:
            return FOOT ** _POWERS_OF_LENGTH[dimension]
        # Tables in feet and long tons give immersion and trimming moment by the inch.
        mass_unit = units.get("mass")
        if mass_unit and spelling(mass_unit) != "t":
            return system_size("imperial", dimension)
        return None

    def _unit_size(self, heading: Heading, name: str) -> float:
        """The metric size of a column's unit: from its heading, or the file's settings, or the ship's units."""
        dimension = self.kind.quantity(name).dimension
        declared = self._declared_size(dimension)
        in_heading = UNITS[dimension].get(heading.unit)
        if in_heading is None and "inches" in heading.flags:
            in_heading = system_size("imperial", dimension)
        if declared and in_heading and declared != in_heading and dimension != "angle":
            raise InputError(
                f'{self.block.label}: the unit in the heading "{heading.text}" is not the one that "units" gives.'
            )
        if not (
            declared or in_heading or self.settings.units or self.context.conventions.units == "imperial"
        ):
            in_feet = _IMPERIAL_TITLE.search(self.block.titles)
            if in_feet and dimension != "angle":
                raise InputError(
                    f'{self.block.label}: the table mentions "{in_feet[0]}", but "{heading.text}" has no unit. '
                    'Set units = "imperial" or "metric".'
                )
        return in_heading or declared or system_size(self.context.conventions.units, dimension)

    def _numbers(self, cells: list[Cell], index: int, name: str) -> list[float]:
        """The cells of a column as metric values. One that cannot be read is NaN, and is added to the faults."""
        heading = self.block.headings[index]
        quantity = self.kind.quantity(name)
        self._check_datum(heading, name)
        size = self._unit_size(heading, name)
        values = []
        for row, cell in zip(self.block.rows, cells):
            try:
                value = math.nan if is_gap(cell) else self._value(cell, name, heading, size)
                _check_range(quantity, value, cell)
            except ValueError as error:
                self.faults.append(f"{self.block.place(row, index)}: {error}.")
                value = math.nan
            values.append(value)
        if not self.settings.decimal:
            self._check_grouping(cells, values, index, name)
        return values

    def _value(self, cell: Cell, name: str, heading: Heading, size: float) -> float:
        """One cell as a metric value. It may be a frame, or a number followed by marks or by the column's unit."""
        quantity = self.kind.quantity(name)
        if isinstance(cell, str):
            if quantity.is_position and (x := self.context.frames.parsed(cell, size)) is not None:
                return x
            number, rest = leading_number(cell)
            if number and rest:
                marks = _LIMIT_MARKS if name in _LIMIT_COLUMNS else _FOOTNOTE_MARKS
                if set(rest) <= marks or UNITS[quantity.dimension].get(spelling(rest)) == size:
                    cell = number
        value = self.notation.value(cell)
        if "frame" in heading.flags and quantity.is_position:
            return self.context.frames.x_of(value)
        return self._to_ship_datum(value * size, name)

    def _to_ship_datum(self, value: float, name: str) -> float:
        """A metric value with the file's own datum taken out: its keel, its sign of trim or its origin of x."""
        if name == "draft":
            return round(value - (self.settings.keel_thickness or 0.0), 9)
        if name == "trim":
            return value * self._trim_sign
        if self.kind.quantity(name).is_position:
            return self.context.from_ap(value, self.settings.x_origin, self.settings.x_positive)
        return value

    def _check_datum(self, heading: Heading, name: str) -> None:
        """Raises InputError if a heading speaks of a datum or a density that the settings do not allow for."""
        origin = self.settings.x_origin or self.context.conventions.x_origin
        other_origin = (heading.flags & {"ap", "midship"}) - {origin}
        if name == "draft" and "keel" in heading.flags and self.settings.keel_thickness is None:
            cause_and_cure = (
                "drafts to the keel. Set keel_thickness, so that they can be brought to moulded ones"
            )
        elif (
            name in ("displacement", "tpc", "mtc")
            and "fresh" in heading.flags
            and self.context.conventions.water_density > 1.01
        ):
            cause_and_cure = (
                "values for fresh water. Set water_density, or confirm it with columns = "
                f'{{ {name} = "{heading.text}" }}'
            )
        elif self.kind.quantity(name).is_position and other_origin:
            cause_and_cure = (
                f'positions from another origin. Set x_origin = "{min(other_origin)}" for this table'
            )
        else:
            return
        raise InputError(f'{self.block.label}: the column "{heading.text}" seems to hold {cause_and_cure}.')

    def _check_grouping(self, cells: list[Cell], values: list[float], index: int, name: str) -> None:
        """Adds a fault if what was read as a thousands separator is more likely a mistyped decimal mark.

        A lone "6,098" among decimal points is a slip of the finger, not six thousand.
        """
        separator = self.notation.thousands_separator
        doubtful = []  # (size, row)
        others = []  # (size, text)
        for row, (cell, value) in enumerate(zip(cells, values)):
            if math.isnan(value):
                continue
            if could_be_either(cell) and separator in str(cell):
                doubtful.append((abs(value), row))
            else:
                others.append((abs(value), shown(cell)))
        if not doubtful:
            return
        least_doubtful, row = min(doubtful)
        greatest_other = max((size for size, _ in others), default=0)
        never_so_large = self.kind.quantity(name).dimension in _ALWAYS_UNDER_1000
        others_lack_separator = any(size >= 1000 and separator not in text for size, text in others)
        far_above_others = greatest_other > 0 and least_doubtful > 20 * greatest_other
        if never_so_large or others_lack_separator or far_above_others:
            self.faults.append(
                f'{self.block.place(self.block.rows[row], index)}: "{cells[row]}" could have a decimal mark or a '
                'thousands separator. Correct it, or set decimal = "," or ".".'
            )
