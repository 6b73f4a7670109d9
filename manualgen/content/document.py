"""A document as a tree of sections, before any language or file format is chosen."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

from manualgen.content.chart import Chart
from manualgen.content.table import Table
from manualgen.content.text import Label, Text

# Width and height in mm.
PAPERS = {"A4": (210.0, 297.0), "A3": (297.0, 420.0), "Letter": (215.9, 279.4), "Legal": (215.9, 355.6)}


@dataclass(frozen=True)
class Prose:
    """Each line of the text is a paragraph, or an item of a list."""

    text: Label
    style: Literal["paragraph", "bullets", "steps", "note", "warning"] = "paragraph"


@dataclass(frozen=True)
class Fact:
    label: Label
    value: Label | float
    unit: str = ""
    decimals: int = 3


@dataclass(frozen=True)
class Facts:
    facts: tuple[Fact, ...]
    two_columns: bool = False
    is_form: bool = False


@dataclass(frozen=True, eq=False)
class Section:
    title: Label
    blocks: tuple["Block", ...]
    new_page: bool = False

    @property
    def subsections(self) -> list["Section"]:
        return [block for block in self.blocks if isinstance(block, Section)]

    def walk(self) -> Iterator["Section"]:
        yield self
        for section in self.subsections:
            yield from section.walk()


@dataclass(frozen=True)
class Index:
    """References, each with its subject, and the section that deals with it or the reason why none does."""

    entries: tuple[tuple[str, Text, Section | Text], ...]


@dataclass(frozen=True)
class Attached:
    pdf: bytes
    pages: int


Block: TypeAlias = Prose | Facts | Table | Chart | Section | Index | Attached


@dataclass(frozen=True)
class Imprint:
    """What the cover and the page margins say."""

    ship_name: str
    identification: tuple[Fact, ...]
    number: str
    revision: str
    date: str
    company: str
    fingerprint: str
    paper: str
    # The file, and its media type.
    logo: tuple[bytes, str] | None
    # The revision, date and description of each issue.
    history: tuple[tuple[str, str, str], ...]

    @property
    def reference(self) -> Text:
        return Text(
            "cover.reference", number=self.number, revision=self.revision, fingerprint=self.fingerprint
        )


@dataclass(frozen=True, eq=False)
class Document:
    title: Text
    subtitle: Label
    imprint: Imprint
    sections: tuple[Section, ...]
    # Without cover and contents.
    brief: bool = False

    def walk(self) -> Iterator[Section]:
        for section in self.sections:
            yield from section.walk()
