"""Numbers as people write them: decimal commas, thousands separators, typographic signs."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeAlias

# A number from a workbook, or text; an empty cell is "".
Cell: TypeAlias = float | str

_GAPS = frozenset(("", "-", "--", "---", "nan", "n/a", "na", "#n/a", "null", "none", "/"))
_SIGNS = str.maketrans("−–—‒‐‑’º˚", "------'°°", "\u200b\u200e\u200f\ufeff")
_NUMBER = re.compile(
    r"[+-]?(?:\d{1,3}(?:[ ']\d{3})+(?:[.,]\d*)?|[.,]?\d[\d.,]*(?:[eE][+-]?\d{1,3})?)", re.ASCII
)
_WRITTEN_WITH = {
    mark: re.compile(rf"[+-]?(?:[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+|\d*)(?:[{mark}]\d*)?(?:[eE][+-]?\d+)?")
    for mark, group in ((".", ","), (",", "."))
}
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


def tidy(text: str) -> str:
    return (text if text.isascii() else unicodedata.normalize("NFKC", text.translate(_SIGNS))).strip()


def is_gap(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in _GAPS


def is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or _NUMBER.fullmatch(cell) is not None


def could_be_either(cell: Cell) -> bool:
    """As 1,250 could."""
    return isinstance(cell, str) and _EITHER.fullmatch(cell) is not None


def leading_number(cell: str) -> tuple[str, str]:
    """A number and what follows it, such as a unit or a footnote's star."""
    match = _NUMBER.match(cell)
    return (match[0], cell[match.end() :].strip()) if match else ("", cell)


@dataclass(frozen=True)
class Notation:
    """A file's decimal mark; None while nothing in the file settles it."""

    decimal: str | None

    @staticmethod
    def of(cells: Iterable[Cell]) -> "Notation":
        votes = {".": 0, ",": 0}
        for cell in cells:
            if isinstance(cell, str) and ("." in cell or "," in cell) and not could_be_either(cell):
                number = leading_number(cell)[0].replace(" ", "").replace("'", "")
                fits = [mark for mark, pattern in _WRITTEN_WITH.items() if pattern.fullmatch(number)]
                if len(fits) == 1:
                    votes[fits[0]] += 1
        return Notation(max(votes, key=lambda mark: votes[mark]) if any(votes.values()) else None)

    @property
    def group(self) -> str:
        return "." if self.decimal == "," else ","

    def value(self, cell: Cell) -> float:
        if not isinstance(cell, str):
            return cell
        number = cell.replace(" ", "").replace("'", "")
        if not is_number(cell):
            raise ValueError(f'"{cell[:40]}" is not a number')
        if self.decimal is None and "," in number:
            raise ValueError(
                f'"{cell}" could have a decimal comma or a thousands separator; set decimal = "," or "."'
            )
        if not _WRITTEN_WITH[self.decimal or "."].fullmatch(number):
            raise ValueError(
                f'"{cell[:40]}" is not a number in a file whose decimal mark is "{self.decimal or "."}"'
            )
        return float(number.replace(self.group, "").replace(",", "."))
