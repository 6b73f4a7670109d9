"""How `ship.toml` names a table, and says how it is written."""

import codecs
import re
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, Tag, create_model, model_validator

from manualgen.base.errors import suggest
from manualgen.base.page_numbers import parsed_pages
from manualgen.ship.as_typed import accepts, also, one_or_more
from manualgen.ship.fields import LengthOrZero, Name, Offset, Positive, Record, Words
from manualgen.ship.input_tables import INPUT_TABLES, InputTable
from manualgen.ship.units import UNITS, size_of


def known_encoding(name: str) -> str:
    """Python's own name for a text encoding. Raises ValueError if there is no such encoding."""
    try:
        b" ".decode(name, "ignore")
    except (LookupError, ValueError):
        raise ValueError(f'"{name}" is not a known encoding; try "utf-8", "gbk" or "cp1252"') from None
    return codecs.lookup(name).name


def _units(units: Any) -> Any:
    if isinstance(units, dict):
        for dimension, unit in units.items():
            if dimension not in UNITS:
                # The full stop is added when the error is reported.
                hint = suggest(dimension, UNITS)[:-1]
                raise ValueError(f'"{dimension}" is not a kind of quantity. {hint}')
            size_of(str(unit), dimension)  # raises ValueError for an unknown unit
    elif (units := str(units).strip().lower()) not in ("metric", "imperial"):
        raise ValueError(
            'give "metric", "imperial", or units by kind, such as { length = "ft", mass = "LT" }'
        )
    return units


@accepts(lambda _: {"type": ["string", "integer", "array"]})
def _pages(given: Any) -> tuple[int, ...]:
    return parsed_pages(",".join(map(str, given)) if isinstance(given, list | tuple) else str(given))


@accepts(also("integer", "string"))
def _row_numbers(given: Any) -> Any:
    if given == "all":
        return given
    numbers = given if isinstance(given, list | tuple) else [given]
    if not all(
        (type(each) is int and each > 0) or (isinstance(each, str) and ", " in each) for each in numbers
    ):
        raise ValueError('give the numbers of the rows as `check` names them, such as [12, 196]; or "all"')
    return numbers


ConfirmedRows = Annotated[tuple[int | str, ...] | Literal["all"], BeforeValidator(_row_numbers)]
Encoding = Annotated[Name, AfterValidator(known_encoding)]


@accepts(lambda text: text)
def _without_escapes(name: Any) -> Any:
    # In double quotes, TOML takes the backslash of "tables\trim.csv" and the letter after it for a tab.
    if isinstance(name, str) and (escape := re.search(r"[\b\t\n\f\r\x1b]", name.rstrip())):
        typed = name.replace(escape[0], "\\" + "btnfre"["\b\t\n\f\r\x1b".index(escape[0])])
        raise ValueError(
            f'in "{typed}", TOML does not read the backslash as such. Write file paths with / between folders'
        )
    return name


class File(Record):
    """A file that ship.toml names, either as `{ file = "name" }` or by its name alone."""

    file: Annotated[Name, BeforeValidator(_without_escapes)]
    """The file's name within the ship's folder."""

    @property
    def path(self) -> str:
        """Its name within the ship's folder, with / between folders."""
        return self.file.replace("\\", "/")

    @model_validator(mode="before")
    @classmethod
    @accepts(also("string"))
    def _from_text(cls, given: Any) -> Any:
        return {"file": given} if isinstance(given, str) else given


class TableFile(File):
    """A file that holds a table, with the settings for reading it. They override the ship's conventions."""

    sheet: Name | None = None
    """The sheet of a workbook."""
    pages: Annotated[tuple[int, ...], BeforeValidator(_pages)] = ()
    """The pages of a PDF, counted from its first, such as "12-15"; by default all."""
    columns: dict[str, Annotated[int, Field(strict=True, ge=1)] | str] = Field(default_factory=dict)
    """Our name for a column, and its heading in the file or its number from 1."""
    unused: tuple[Words, ...] | Literal["all"] = ()
    """The headings of columns that are meant to be left unread, so that no warning names them; or "all"."""
    confirmed: ConfirmedRows = ()
    """The rows that `check` takes for slips, and that are right all the same; or "all", for the whole table."""
    units: Annotated[str | dict[str, str], BeforeValidator(_units)] | None = None
    """The value "metric", "imperial", or units by kind, such as { length = "ft", mass = "LT" }."""
    decimal: Literal[".", ","] | None = None
    """The decimal mark."""
    encoding: Encoding | None = None
    """The encoding of a text file that is not UTF-8, such as "gbk"."""
    trim: Offset | None = None
    """The trim, for a file that does not state its own."""
    trim_positive: Literal["stern", "bow"] | None = None
    """The direction of a positive trim in this file."""
    x_origin: Literal["ap", "midship"] | None = None
    """Where x is zero in this file."""
    x_positive: Literal["forward", "aft"] | None = None
    """The direction in which x rises in this file."""
    assumed_kg: LengthOrZero | None = None
    """For cross curves that give GZ for this KG in place of KN."""
    keel_thickness: Annotated[LengthOrZero, Field(le=2)] | None = None
    """Given if the drafts are to the underside of the keel."""
    tank_top: LengthOrZero | None = None
    """For a hold's table by depth of cargo: the height above the baseline from which that is measured."""
    density: Annotated[Positive, Field(ge=0.4, le=3)] | None = None
    """Of the water for its displacements, or of the liquid for its free-surface moments, in t/m3."""
    case: Literal["sea", "harbour", "flooded"] | None = None
    """For strength limits that have no column for the case."""

    @model_validator(mode="before")
    @classmethod
    @accepts(also("string"))
    def _from_text(cls, given: Any) -> Any:
        """Accepts a name alone, and "book.xlsx#sheet" for one sheet of a workbook."""
        given = {"file": given} if isinstance(given, str) else given
        if isinstance(given, dict) and isinstance(given.get("file"), str):
            book, mark, sheet = given["file"].partition("#")
            if mark and book.lower().endswith((".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")):
                return {"sheet": sheet} | given | {"file": book}
        return given


Files = Annotated[tuple[TableFile, ...], BeforeValidator(one_or_more), Field(min_length=1)]


def _angle_or_files(value: object) -> str:
    return "angle" if isinstance(value, int | float) else "files"


Angles = Annotated[
    Annotated[Files, Tag("files")] | Annotated[Positive, Field(le=180), Tag("angle")],
    Discriminator(_angle_or_files),
]


def _meaning(table: InputTable[Any]) -> str:
    columns = ", ".join(table.columns.names)
    one_angle = " Or one angle in degrees, for every draft." if table.may_be_one_angle else ""
    return f"The file or files of this table, whose columns are among: {columns}.{one_angle}"


# The section `[tables]`: a key for each input table, none of them required.
_KEYS: dict[str, Any] = {
    table.name: (
        (Angles if table.may_be_one_angle else Files) | None,
        Field(None, description=_meaning(table)),
    )
    for table in INPUT_TABLES
}
_TableKeys: Any = create_model("_TableKeys", __base__=Record, **_KEYS)


class TableFiles(_TableKeys):
    """`[tables]`: the files of each input table."""

    def given(self, table: InputTable[Any]) -> tuple[TableFile, ...] | float | None:
        """The files of a table, or the one angle in degrees that stands for it, or None."""
        return getattr(self, table.name)
