"""The unit, origin, direction and density of a column: from its heading, its titles and the settings.

A table's own settings come first, then what the file says, then the ship's conventions. Where they disagree, that
is said.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from manualgen.base.errors import InputError
from manualgen.inputs.sheets.numbers import rough_value
from manualgen.inputs.table import titles
from manualgen.inputs.table.blocks import DataBlock
from manualgen.inputs.table.headings import Heading, heading, units_of
from manualgen.ship.fields import ReadingContext
from manualgen.ship.input_tables import Columns
from manualgen.ship.table_files import TableFile
from manualgen.ship.units import FOOT, UNITS, size_of, spelling, system_size

_SEA_WATER = 1.025  # t/m3
_POWERS_OF_LENGTH = {"area": 2, "volume": 3, "volume_moment": 4}
_ORIGIN_NAMES = {"ap": "the aft perpendicular", "midship": "amidships", "fp": "the fore perpendicular"}
_MASS_COLUMN = Columns(("mass",), ())


@dataclass(frozen=True)
class Scale:
    """How a column's numbers become our values: value = zero + factor x number."""

    factor: float
    # The file's unit, and its origin and direction, in words.
    unit: str
    sign: str = ""
    zero: float = 0.0


@dataclass(frozen=True, eq=False)
class Datums:
    """The units, origins and directions in which the columns of one block are written."""

    block: DataBlock
    kind: Columns
    settings: TableFile
    context: ReadingContext
    # As `titles.stated_trim_direction` gives it for the whole file.
    trim_direction: str
    warn: Callable[[str], None]

    def scale(self, column: Heading, name: str, lettered: list[float] | None = None) -> Scale:
        """The scale of a column. `lettered` are its numbers, forward or to starboard, if letters give their sides."""
        size, unit = self.unit(column, name)
        quantity = self.kind.quantity(name)
        if name == "draft":
            return self._draft(column, size, unit)
        if name == "trim":
            end = "bow" if lettered else self._trim_positive(column)
            sign = "by the letters F and A" if lettered else f"positive by the {end}"
            return Scale(size * (1 if end == self.context.conventions.trim_positive else -1), unit, sign)
        if quantity.is_position and "frame" in column.flags:
            return Scale(1, "frames")
        if quantity.is_position:
            return self._position(column, name, size, unit, lettered)
        if name == "tcg":
            to_port = column.positive == "port" and not lettered
            sign = (
                "by the letters P and S" if lettered else f"positive to {'port' if to_port else 'starboard'}"
            )
            return Scale(-size if to_port else size, unit, sign)
        if name in ("displacement", "tpc", "mtc"):
            density = self._water_density(column, name)
            ratio = self.context.conventions.water_density / density
            return Scale(size * ratio, unit, "" if ratio == 1 else f"in water of {density:.3f} t/m³")
        if name == "inertia" and self._is_moment(column):
            density = self._liquid_density()
            size = UNITS["moment"].get(column.unit) or system_size(self.context.conventions.units, "moment")
            return Scale(size / density, column.unit or "tm", f"a moment, for a liquid of {density:.3f} t/m³")
        return Scale(size, unit)

    def _decided(self, key: str, stated: str, source: str) -> str:
        """The value of the setting `key` for this table, where `source` in the file states one."""
        own, ships = getattr(self.settings, key), getattr(self.context.conventions, key)
        if stated and own and stated != own:
            self.warn(
                f'{source} says {key} = "{stated}", but its settings say "{own}", which is taken. Check which is right.'
            )
        elif stated and not own and stated != ships:
            self.warn(
                f'{source} says {key} = "{stated}", which is taken, though [conventions] has "{ships}". '
                f'To confirm it, set {key} = "{stated}" for this table.'
            )
        return str(own or stated or ships)

    def _trim_positive(self, column: Heading) -> str:
        if end := {"aft": "stern", "forward": "bow"}.get(column.positive):
            return self._decided("trim_positive", end, f'the heading "{column.text}"')
        return self._decided("trim_positive", self.trim_direction, "a title")

    def _draft(self, column: Heading, size: float, unit: str) -> Scale:
        keel = self.settings.keel_thickness
        if "keel" in column.flags and keel is None:
            raise self._doubt(
                column, "drafts to the keel. Set keel_thickness, so that they can be brought to moulded ones"
            )
        places = [
            place
            for flag, place in (_ORIGIN_NAMES | {"lcf": "LCF"}).items()
            if flag in column.flags - {"midship"}
        ]
        sign = f"{'to the keel' if keel else 'moulded'}, {f'at {places[0]}' if places else 'amidships'}"
        return Scale(size, unit, sign, -(keel or 0.0))

    def _position(
        self, column: Heading, name: str, size: float, unit: str, lettered: list[float] | None
    ) -> Scale:
        length = self.context.length_bp
        origins = column.flags & set(_ORIGIN_NAMES)
        side = column.positive if column.positive in ("forward", "aft") else ""
        if "fp" in origins:
            forward = lettered or side == "forward" or (not side and self._is_negative(column))
            sign = f"from the fore perpendicular, positive {'forward' if forward else 'aft'}"
            return Scale(size if forward else -size, unit, sign, length)
        title_origin, title_side = titles.stated_origin(self.block)
        in_heading = f'the heading "{column.text}"'
        expected = self.settings.x_origin or self.context.conventions.x_origin
        if origins - {expected} and (self.settings.x_origin or not (side or title_side or lettered)):
            origin = min(origins - {expected})
            raise self._doubt(
                column,
                f'positions from another origin. Set x_origin = "{origin}" for this table, and x_positive = "aft" '
                "if they are positive aft",
            )
        if origins:
            origin = self._decided("x_origin", min(origins), in_heading)
        elif lettered and not title_origin:
            # Nothing lies far abaft the aft perpendicular, and no centre of the hull lies near it.
            is_of_hull = name in ("lcb", "lcf") and max(lettered) * size < 0.25 * length
            from_midship = is_of_hull or min(lettered) * size < -0.1 * length
            origin = self._decided("x_origin", "midship" if from_midship else "", "the use of F and A")
        else:
            origin = self._decided("x_origin", title_origin, "a title")
        if lettered:
            positive, sign = "forward", "by the letters F and A"
        else:
            positive = self._decided("x_positive", side or title_side, in_heading if side else "a title")
            sign = f"positive {positive}"
        zero, direction = self.context.conventions.datum(length, origin, positive)
        return Scale(size * direction, unit, f"from {_ORIGIN_NAMES[origin]}, {sign}", zero)

    def _is_negative(self, column: Heading) -> bool:
        index = self.block.headings.index(column)
        return sum(np.sign(np.nan_to_num(rough_value(row.cell(index)))) for row in self.block.rows) < 0

    def _doubt(self, column: Heading, cause_and_cure: str) -> InputError:
        return InputError(f'{self.block.label}: the column "{column.text}" seems to hold {cause_and_cure}.')

    @cached_property
    def _stated_density(self) -> float | None:
        return titles.stated_density(self.block)

    def _water_density(self, column: Heading, name: str) -> float:
        """The density in t/m3 of the water that a column of displacements, TPC or MTC is for."""
        ships, own = self.context.conventions.water_density, self.settings.density
        stated = self._stated_density if 0.99 <= (self._stated_density or 0) <= 1.05 else None
        source = "a title"
        is_fresh = (own or stated or ships) < 1.01
        if ("fresh" in column.flags and not is_fresh) or ("salt" in column.flags and is_fresh):
            if "fresh" in column.flags and not (column.is_chosen or own):
                raise self._doubt(column, "values for fresh water. Set density = 1.0 for this table")
            # The heading speaks of this column alone, so it wins over the settings too.
            stated, own = titles.FRESH_WATER if "fresh" in column.flags else _SEA_WATER, None
            source = f'the heading "{column.text}"'
        if stated and own and abs(stated - own) > 1e-4:
            self.warn(
                f"{source} says density = {stated:g}, but its settings say {own:g}, which is taken. "
                "Check which is right."
            )
        elif stated and not own and abs(stated - ships) > 1e-4:
            self.warn(
                f"{source} says that it is for water of {stated:.3f} t/m3, and [conventions] has {ships:.3f}; "
                f"its masses are brought to that. To confirm it, set density = {stated:.3f} for this table."
            )
        return own or stated or ships

    def _is_moment(self, column: Heading) -> bool:
        """Whether a tank's free surface is given as a moment, and not as an inertia."""
        if column.unit or "fsm" not in column.flags:
            return column.unit in UNITS["moment"]
        if column.is_chosen:
            self.warn(
                f'"{column.text}" has no unit, and is taken as an inertia in m4. '
                "If it is in t m, add that to its heading."
            )
        return not column.is_chosen

    def _liquid_density(self) -> float:
        """The density in t/m3 that a tank's free-surface moments are for: as set, as stated, or as its masses show."""
        if given := self.settings.density or self._stated_density:
            return given
        columns = self.block.headings
        in_tonnes = [i for i, each in enumerate(columns) if not each.name and _is_mass(each)]
        volume = next((i for i, each in enumerate(columns) if each.name == "volume"), None)
        if len(in_tonnes) == 1 and volume is not None:
            fullest = max(self.block.rows, key=lambda row: np.nan_to_num(rough_value(row.cell(volume))))
            cubic_metres = rough_value(fullest.cell(volume)) * self.unit(columns[volume], "volume")[0]
            tonnes = rough_value(fullest.cell(in_tonnes[0])) * UNITS["mass"][columns[in_tonnes[0]].unit]
            if cubic_metres > 0 and 0.4 <= tonnes / cubic_metres <= 3:
                return round(tonnes / cubic_metres, 3)
        return self.context.liquid_density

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

    def unit(self, column: Heading, name: str) -> tuple[float, str]:
        """The metric size and the name of a column's unit: from its heading or title, its settings, or the ship's."""
        quantity = self.kind.quantity(name)
        dimension = quantity.dimension
        known = UNITS[dimension]
        declared = self._declared_size(dimension)
        fills_table = bool(column.across) and name == column.name
        in_heading = known.get(column.unit)
        if in_heading is None and "inches" in column.flags:
            in_heading = system_size("imperial", dimension)
        if in_heading is None and not column.across:
            self._warn_of_other_unit(column, name)
        if (
            declared
            and in_heading
            and declared != in_heading
            and dimension != "angle"
            and self._is_contradiction(declared, in_heading)
        ):
            raise InputError(
                f'{self.block.label}: the unit in the heading "{column.text}" is not the one that "units" gives. '
                "Correct the one that is wrong."
            )
        in_title = (
            None
            if in_heading
            else known.get(titles.stated_unit(self.block, quantity, fills_table=fills_table))
        )
        if declared and in_title and declared != in_title:
            self.warn(
                f'a title gives {name} another unit than "units" does, which is taken. Check which is right.'
            )
        is_settled = declared or in_heading or in_title or self.settings.units
        if not is_settled and self.context.conventions.units != "imperial" and dimension != "angle":
            self._refuse_if_imperial(column)
        size = in_heading or declared or in_title or system_size(self.context.conventions.units, dimension)
        return size, next((unit for unit, each in known.items() if each == size), "")

    def _is_contradiction(self, declared: float, in_heading: float) -> bool:
        """Centimetres in a heading do not contradict units = "metric"."""
        is_power_of_ten = np.log10(in_heading / declared) % 1 == 0
        return isinstance(self.settings.units, dict) or not is_power_of_ten

    def _refuse_if_imperial(self, column: Heading) -> None:
        if word := titles.imperial_word(self.block):
            raise InputError(
                f'{self.block.label}: the table mentions "{word}", but "{column.text}" has no unit. '
                'Set units = "imperial" or "metric".'
            )

    def _warn_of_other_unit(self, column: Heading, name: str) -> None:
        """A column that `columns` chooses may have a unit that is not known, or not one of its quantity."""
        quantity = self.kind.quantity(name)
        text = column.text.rstrip()
        bracketed = text[max(text.rfind("("), text.rfind("[")) + 1 : -1] if text.endswith((")", "]")) else ""
        is_unknown = not column.unit and 0 < len(bracketed) < 8 and not column.positive and not column.flags
        is_wrong = column.unit not in ("", "tons", "-", *units_of(quantity))
        if column.is_chosen and (is_unknown or is_wrong) and not self.settings.units:
            self.warn(
                f'the unit in the heading "{column.text}" is not one that we know for {name}, which is taken in '
                f'{quantity.unit}. Check that this is the column, and give its unit with "units".'
            )


def _is_mass(column: Heading) -> bool:
    words = column.text.lower().replace("capacity", "mass")
    return column.unit in UNITS["mass"] and heading(words, _MASS_COLUMN).name == "mass"
