"""What the yard has written under one heading of a chapter of its own."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from manualgen.content.text import Label

# A table's cells, row by row. The first row has the headings.
Rows: TypeAlias = tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Passage:
    """Paragraphs, lists, tables and pictures, in one language."""

    # Every text in it is escaped, and its only addresses are the `data:` of its pictures.
    html: str
    # The same without markup, for a workbook: each paragraph, item of a list, and table.
    plain: tuple[Label | Rows, ...]


@dataclass(frozen=True, eq=False)
class Written:
    """A passage in each language, by the language's code."""

    versions: Mapping[str, Passage]

    def passages(self, codes: Iterable[str]) -> list[Passage]:
        """The passage in each of these languages, without repeats. English stands in for a language that it lacks."""
        return list(dict.fromkeys(self.versions.get(code, self.versions["en"]) for code in codes))
