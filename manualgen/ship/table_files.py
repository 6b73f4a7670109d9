"""How `ship.toml` names a table, and says how it is written."""

import codecs
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, Tag, create_model, model_validator

from manualgen.base.errors import suggest
from manualgen.ship.fields import Extra, Name, Offset, Positive, Record
from manualgen.ship.input_tables import INPUT_TABLES, InputTable
from manualgen.ship.units import UNITS, size_of


def known_encoding(name: str) -> str:
    try:
        b" ".decode(name, "ignore")
    except (LookupError, ValueError):
        raise ValueError(f'"{name}" is not a known encoding; try "utf-8", "gbk" or "cp1252"') from None
    return codecs.lookup(name).name


def _units(units: Any) -> Any:
    if isinstance(units, dict):
        for dimension, unit in units.items():
            if dimension not in UNITS:
                raise ValueError(f'"{dimension}" is not a kind of quantity. {suggest(dimension, UNITS)[:-1]}')
            size_of(str(unit), dimension)
    elif units not in ("metric", "imperial"):
        raise ValueError(
            'give "metric", "imperial", or units by kind, such as { length = "ft", mass = "LT" }'
        )
    return units


Encoding = Annotated[Name, AfterValidator(known_encoding)]


class File(Record):
    """A file that the ship's description names; its text alone will do."""

    file: Name

    @property
    def path(self) -> str:
        return self.file.replace("\\", "/")

    @model_validator(mode="before")
    @classmethod
    def _from_text(cls, given: Any) -> Any:
        return {"file": given} if isinstance(given, str) else given


class TableFile(File):
    sheet: Name | None = None
    # Our name for a column, and its heading in the file or its number from 1.
    columns: dict[str, Annotated[int, Field(strict=True, ge=1)] | str] = Field(default_factory=dict)
    units: Annotated[str | dict[str, str], BeforeValidator(_units)] | None = None
    decimal: Literal[".", ","] | None = None
    encoding: Encoding | None = None
    trim: Offset | None = None
    trim_positive: Literal["stern", "bow"] | None = None
    x_origin: Literal["ap", "midship"] | None = None
    x_positive: Literal["forward", "aft"] | None = None
    assumed_kg: Extra | None = None
    # Given when the drafts are to the underside of the keel.
    keel_thickness: Annotated[Extra, Field(le=2)] | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_text(cls, given: Any) -> Any:
        given = {"file": given} if isinstance(given, str) else given
        if isinstance(given, dict) and isinstance(given.get("file"), str):
            book, mark, sheet = given["file"].partition("#")
            if mark and book.lower().endswith((".xlsx", ".xlsm")):
                return {"sheet": sheet} | given | {"file": book}
        return given


def _listed(value: object) -> object:
    return value if isinstance(value, list) else [value]


Files = Annotated[tuple[TableFile, ...], BeforeValidator(_listed), Field(min_length=1)]


def _form(value: object) -> str:
    return "angle" if isinstance(value, int | float) else "files"


Angles = Annotated[
    Annotated[Files, Tag("files")] | Annotated[Positive, Field(le=180), Tag("angle")], Discriminator(_form)
]


# The section `[tables]`: a key for each input table, none of them required.
_KEYS: dict[str, Any] = {
    table.name: ((Angles if table.may_be_one_angle else Files) | None, None) for table in INPUT_TABLES
}
_TableKeys: Any = create_model("_TableKeys", __base__=Record, **_KEYS)


class TableFiles(_TableKeys):
    def given(self, table: InputTable[Any]) -> tuple[TableFile, ...] | float | None:
        """The files of a table, or the one angle that stands for it, or None."""
        return getattr(self, table.name)
