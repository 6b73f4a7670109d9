"""A document as a tree of sections, before any language or file format is chosen."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

from manualgen.content.chart import Chart
from manualgen.content.table import Table
from manualgen.content.text import Label, Text, Unit
from manualgen.content.written import Written

# Width and height in mm.
PAPERS = {"A4": (210.0, 297.0), "A3": (297.0, 420.0), "Letter": (215.9, 279.4), "Legal": (215.9, 355.6)}


@dataclass(frozen=True)
class Prose:
    """Each line of the text is a paragraph, or an item of a list."""

    text: Label
    style: Literal["paragraph", "bullets", "steps", "note", "warning"] = "paragraph"


@dataclass(frozen=True)
class Fact:
    """One labelled value. A number is in `unit`, and is printed with `decimals` places."""

    label: Label
    value: Label | float
    unit: str = ""
    decimals: int = 3

    def __post_init__(self) -> None:
        object.__setattr__(self, "unit", Unit(self.unit))


@dataclass(frozen=True)
class Facts:
    """A list of labelled values."""

    facts: tuple[Fact, ...]
    two_columns: bool = False
    # To be filled in by hand, so with room to write.
    is_form: bool = False


@dataclass(frozen=True, eq=False)
class Section:
    """A heading and the blocks under it, which may be sections themselves."""

    title: Label
    blocks: tuple["Block", ...]
    new_page: bool = False
    # On pages of its own that are turned, for a wide table.
    landscape: bool = False

    @property
    def subsections(self) -> list["Section"]:
        """The sections directly under this one."""
        return [block for block in self.blocks if isinstance(block, Section)]

    def walk(self) -> Iterator["Section"]:
        """Yield this section and every section within it, in reading order."""
        yield self
        for section in self.subsections:
            yield from section.walk()


def numbered(sections: Iterable[Section], parent: str = "") -> Iterator[tuple[Section, str]]:
    """Every section and subsection in order, each with its number, such as "3.2"."""
    for number, section in enumerate(sections, 1):
        yield section, f"{parent}{number}"
        yield from numbered(section.subsections, f"{parent}{number}.")


@dataclass(frozen=True)
class Index:
    """A checklist of the items that a rule asks for.

    Each entry is a reference to the rule, its subject, and either the section that deals with it or the
    reason why none does.
    """

    entries: tuple[tuple[Label, Text, Section | Text], ...]


@dataclass(frozen=True)
class Attached:
    """A PDF file supplied by the user, to be bound into the document, and its number of pages."""

    pdf: bytes
    pages: int
    # Whether its pages may go into a PDF/A file.
    is_archival: bool = False
    # As ship.toml names it.
    file: str = ""


Block: TypeAlias = Prose | Facts | Table | Chart | Section | Index | Attached | Written


@dataclass(frozen=True)
class Imprint:
    """What the cover and the page margins say."""

    ship_name: str
    identification: tuple[Fact, ...]
    number: str
    revision: str
    date: str
    company: str
    # Identifies the input files that the document is made from.
    fingerprint: str
    # A key of PAPERS.
    paper: str
    # The file, and its media type.
    logo: tuple[bytes, str] | None
    # The revision, date and description of each issue.
    history: tuple[tuple[str, str, str], ...]
    # The names of those who prepared, checked and submitted it. Any may be empty.
    signers: tuple[str, str, str] = ("", "", "")

    @property
    def reference(self) -> Text:
        """The line that identifies this issue: document number, revision and fingerprint."""
        return Text(
            "cover.reference", number=self.number, revision=self.revision, fingerprint=self.fingerprint
        )


@dataclass(frozen=True, eq=False)
class Document:
    """A whole manual or appendix."""

    title: Text
    subtitle: Label
    imprint: Imprint
    sections: tuple[Section, ...]
    # Without cover and contents.
    brief: bool = False
    # For a brief one that is read on deck: its landscape pages have type of 8 pt or more, wherever that fits.
    large_type: bool = False
    # What the submission still lacks. It is listed after the cover.
    to_be_supplied: tuple[Label, ...] = ()

    def walk(self) -> Iterator[Section]:
        """Yield every section at every depth, in reading order."""
        for section in self.sections:
            yield from section.walk()
