"""What the user supplies where a booklet is silent: the keys of `--given`, and their places in ship.toml."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from manualgen.base.errors import InputError, suggest
from manualgen.base.toml_text import parsed_toml
from manualgen.inputs.files import read_file
from manualgen.inputs.toml_file import read_toml
from manualgen.ship.description import Lightship, StabilitySettings, WeatherSettings
from manualgen.ship.fields import Conventions

INPUT_TABLE_NAMES = (
    "hydrostatics",
    "cross_curves",
    "flooding_angles",
    "deck_edge_angles",
    "windage",
    "min_gm",
)
# The keys of each section of ship.toml that a booklet or the user may give, in the order in which they are written.
SECTIONS = {
    "ship": (
        *("name", "kind", "keel_laid", "length_bp", "breadth", "depth", "summer_draft"),
        *(f"lightship.{name}" for name in Lightship.model_fields),
        "confirmed",
    ),
    "conventions": tuple(name for name in Conventions.model_fields if name != "units"),
    "stability": tuple(StabilitySettings.model_fields),
    "weather": tuple(WeatherSettings.model_fields),
    "tables": INPUT_TABLE_NAMES,
}
# It lists the keys whose supplied value is to stand, though the booklet states another.
OVERRULE = "overrule"
_KEYS = (*(key for keys in SECTIONS.values() for key in keys), OVERRULE)


def _flat(data: dict[str, Any]) -> dict[str, Any]:
    """The same keys without their sections, so that they may be written as in ship.toml or on their own."""
    flat: dict[str, Any] = {}
    for key, value in data.items():
        if key in SECTIONS and isinstance(value, dict):
            flat |= _flat(value)
        elif key == "lightship" and isinstance(value, dict):
            flat |= {f"lightship.{name}": each for name, each in value.items()}
        else:
            flat[key] = value
    return flat


def _parsed(text: str) -> dict[str, Any]:
    if "=" not in text:
        return read_toml(read_file(Path(text)))
    try:
        return parsed_toml(text)
    except ValueError as error:
        raise InputError(
            f"--given: {text} is not valid TOML: {error}. Write it as 'breadth = 19.4', with any word in quotes."
        ) from None


def given_files(texts: Iterable[str]) -> list[Path]:
    """Those of the texts of `--given` that name a file."""
    return [Path(text) for text in texts if "=" not in text]


def given_values(texts: Iterable[str]) -> dict[str, Any]:
    """The values by key. Each text is a line of TOML, or the name of a TOML file."""
    given: dict[str, Any] = {}
    for text in texts:
        for key, value in _flat(_parsed(text)).items():
            if key not in _KEYS:
                raise InputError(f'--given: "{key}" is an unknown key. {suggest(key, _KEYS)}')
            earlier = given.setdefault(key, value)
            if isinstance(value, dict) and isinstance(earlier, dict) and earlier.keys().isdisjoint(value):
                given[key] = earlier | value
            elif earlier != value:
                raise InputError(f'--given: "{key}" has two values, {earlier} and {value}. Give one.')
    if not isinstance(given.get(OVERRULE, []), list):
        raise InputError(f'--given: "{OVERRULE}" is a list of keys, such as ["breadth"].')
    return given
