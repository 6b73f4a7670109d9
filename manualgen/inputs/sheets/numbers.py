"""Numbers as people write them: decimal commas, thousands separators, typographic signs."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeAlias

# A number from a workbook, or text; an empty cell is "".
Cell: TypeAlias = float | str

_GAPS = frozenset(("", "-", "--", "---", "nan", "n/a", "na", "#n/a", "null", "none", "/"))
# Typographic minus signs, apostrophes and degree signs become plain ones; invisible characters are dropped.
_PLAIN_SIGNS = str.maketrans("−–—‒‐‑’º˚", "------'°°", "\u200b\u200e\u200f\ufeff")
# What a spreadsheet shows for a formula that fails, in any language, or for a number too wide for its column.
_ERROR = re.compile(
    r"#[^\W\d_][\w/¡¿.]*[!?]|#[¡¿][\w/]+[!?]|#{3,}|#(?:N/?V|N/D|N/B|Н/Д|GETTING_DATA)|(?:Err|Fehler):\d{3}"
)
# A number in any notation.
_NUMBER = re.compile(
    r"[+-]?(?:\d{1,3}(?:[ ']\d{3})+(?:[.,]\d*)?|[.,]?\d[\d.,]*(?:[eE][+-]?\d{1,3})?)", re.ASCII
)
# For each decimal mark, a number that is rightly written with it, with the other mark between its thousands.
_WRITTEN_WITH = {
    mark: re.compile(rf"[+-]?(?:[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+|\d*)(?:[{mark}]\d*)?(?:[eE][+-]?\d+)?")
    for mark, group in ((".", ","), (",", "."))
}
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
# Most cells of most files are written so.
_PLAIN = re.compile(r"-?\d+(?:\.\d+)?", re.ASCII)


def tidy(text: str) -> str:
    """The text with plain signs and digits in place of typographic or full-width ones, and no outer spaces."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(_PLAIN_SIGNS))
    return text.strip()


def is_gap(cell: Cell) -> bool:
    """Whether a cell is empty, or says that it has no value, as "-" and "n/a" do."""
    return isinstance(cell, str) and cell.lower() in _GAPS


def is_error(cell: Cell) -> bool:
    """Whether a cell is a spreadsheet's error, such as #REF!, in place of a number."""
    return isinstance(cell, str) and _ERROR.fullmatch(cell) is not None


def is_number(cell: Cell) -> bool:
    """Whether a cell is a number, in any notation."""
    return not isinstance(cell, str) or _NUMBER.fullmatch(cell) is not None


def could_be_either(cell: Cell) -> bool:
    """Whether a cell's one mark could be a decimal mark or a thousands separator, as in 1,250."""
    return isinstance(cell, str) and _EITHER.fullmatch(cell) is not None


def leading_number(cell: str) -> tuple[str, str]:
    """The number that a cell starts with, or ""; and what follows, such as a unit or a footnote's star."""
    match = _NUMBER.match(cell)
    return (match[0], cell[match.end() :].strip()) if match else ("", cell)


@dataclass(frozen=True)
class Notation:
    """A file's decimal mark; None while nothing in the file settles it."""

    decimal: str | None

    @staticmethod
    def of(cells: Iterable[Cell]) -> "Notation":
        """The notation that most of these cells show. A cell that fits both decimal marks has no say."""
        votes = {".": 0, ",": 0}
        for cell in cells:
            if isinstance(cell, str) and ("." in cell or "," in cell) and not could_be_either(cell):
                if _PLAIN.fullmatch(cell):
                    votes["."] += 1
                    continue
                number = leading_number(cell)[0].replace(" ", "").replace("'", "")
                fits = [mark for mark, pattern in _WRITTEN_WITH.items() if pattern.fullmatch(number)]
                if len(fits) == 1:
                    votes[fits[0]] += 1
        if not any(votes.values()):
            return Notation(None)
        return Notation("," if votes[","] > votes["."] else ".")

    @property
    def thousands_separator(self) -> str:
        """The mark that is not the decimal mark."""
        return "." if self.decimal == "," else ","

    def are_plain(self, cells: Iterable[Cell]) -> bool:
        """Whether `float` reads all these cells as `value` does."""
        return all(
            not isinstance(cell, str) or (self.decimal != "," and _PLAIN.fullmatch(cell)) for cell in cells
        )

    def value(self, cell: Cell) -> float:
        """The number in a cell. Raises ValueError if it is not one in this notation."""
        if not isinstance(cell, str):
            return cell
        number = cell.replace(" ", "").replace("'", "")
        if not is_number(cell):
            raise ValueError(f'"{cell[:40]}" is not a number')
        if self.decimal is None and "," in number:
            raise ValueError(
                f'"{cell}" could have a decimal comma or a thousands separator; set decimal = "," or "."'
            )
        mark = self.decimal or "."
        if not _WRITTEN_WITH[mark].fullmatch(number):
            raise ValueError(f'"{cell[:40]}" is not a number in a file whose decimal mark is "{mark}"')
        return float(number.replace(self.thousands_separator, "").replace(",", "."))


def rough_value(cell: Cell) -> float:
    """A cell's number with any comma taken for a decimal mark, or NaN. It serves to compare cells, not to read them."""
    if not isinstance(cell, str):
        return cell
    number = leading_number(cell)[0].replace(" ", "").replace("'", "")
    try:
        return float(number.replace(",", "" if "." in number else "."))
    except ValueError:
        return math.nan
