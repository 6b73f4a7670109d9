"""Units that an input may be written in, with their sizes in the metric units that the program works in."""

import math
import re
import unicodedata

FOOT = 0.3048  # m
LONG_TON = 1.0160469088  # t
_TONNE_FORCE = 9.81  # kN

# For each dimension: our unit first, the imperial one second, then other spellings and sizes.
UNITS: dict[str, dict[str, float]] = {
    "length": {"m": 1, "ft": FOOT, "feet": FOOT, "mm": 0.001, "cm": 0.01, "inch": FOOT / 12, "in": FOOT / 12}
    | {"米": 1, "м": 1, "厘米": 0.01, "см": 0.01, "毫米": 0.001, "мм": 0.001}
    | dict.fromkeys(("metre", "metres", "meter", "meters"), 1),
    "mass": {
        "t": 1,
        "lt": LONG_TON,
        "longtons": LONG_TON,
        "吨": 1,
        "т": 1,
        "mt": 1,
        "tonne": 1,
        "tonnes": 1,
    },
    "area": {"m2": 1, "ft2": FOOT**2, "平方米": 1, "м2": 1, "sqm": 1},
    "volume": {"m3": 1, "ft3": FOOT**3, "立方米": 1, "米3": 1, "м3": 1, "cbm": 1, "cum": 1}
    | dict.fromkeys(("litre", "litres", "liters", "ltr", "dm3"), 0.001),
    "volume_moment": {"m4": 1, "ft4": FOOT**4, "米4": 1, "м4": 1},
    "moment": {
        "tm": 1,
        "ltft": LONG_TON * FOOT,
        "ftlt": LONG_TON * FOOT,
        "mt": 1,
        "tonnem": 1,
        "tonnesm": 1,
        "吨米": 1,
        "тм": 1,
        "knm": 1 / _TONNE_FORCE,
    },
    "stowage": {"m3/t": 1, "ft3/lt": FOOT**3 / LONG_TON, "ft3/t": FOOT**3},
    "immersion": {"t/cm": 1, "lt/in": LONG_TON / 2.54, "吨/厘米": 1, "т/см": 1}
    | dict.fromkeys(("tonne/cm", "tonnes/cm", "mt/cm"), 1),
    "trimming": {
        "tm/cm": 1,
        "ltft/in": LONG_TON * FOOT / 2.54,
        "ftlt/in": LONG_TON * FOOT / 2.54,
        "吨米/厘米": 1,
        "тм/см": 1,
        "tonnem/cm": 1,
        "tonnesm/cm": 1,
    },
    "force": {"kn": 1, "lt": LONG_TON * _TONNE_FORCE, "t": _TONNE_FORCE, "mn": 1000},
    "bending": {"knm": 1, "ltft": LONG_TON * FOOT * _TONNE_FORCE, "tm": _TONNE_FORCE, "mnm": 1000}
    | dict.fromkeys(("tonnem", "tonnesm"), _TONNE_FORCE),
    "density": {"t/m3": 1, "tonne/m3": 1, "kg/m3": 0.001},
    "share": {"%": 1, "percent": 1},
    "count": {"no": 1, "nos": 1},
    "angle": {"deg": 1, "°": 1, "degree": 1, "degrees": 1, "度": 1, "град": 1, "rad": 180 / math.pi},
}
# Our unit as it is written, for each dimension that a key of a TOML file can have.
METRIC_UNITS = {name: next(iter(units)) for name, units in UNITS.items()} | {"moment": "t m"}


def spelling(unit: str) -> str:
    """One spelling for m³, m^3 and M3, or t·m, t-m and t m."""
    return re.sub(r"[\s·∙⋅•.*^×-]", "", unicodedata.normalize("NFKC", unit.replace("º", "°")).lower())


def size_of(unit: str, dimension: str) -> float:
    """The size of a unit in the metric unit of its dimension: 0.3048 for "ft". Raises ValueError if unknown."""
    if spelling(unit) not in UNITS[dimension]:
        known = ", ".join(name for name in UNITS[dimension] if name.isascii())
        raise ValueError(f'"{unit}" is not a unit of {dimension.replace("_", " ")}; known: {known}')
    return UNITS[dimension][spelling(unit)]


def system_size(system: str, dimension: str) -> float:
    """As `size_of`, for the unit that a bare number has in the "metric" or the "imperial" system."""
    metric, imperial, *_ = UNITS[dimension].values()
    return imperial if system == "imperial" else metric
