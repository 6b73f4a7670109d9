"""The [document] table of ship.toml: what the yard's title block says."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field, model_validator

from manualgen.base.errors import suggest
from manualgen.ship.fields import Date, Name, Record, Words
from manualgen.ship.table_files import File

# Each document's name, and the two letters that end its number.
DOCUMENT_CODES = {
    "allowable-moments": "AM",
    "critical-heel": "CH",
    "kg-limits": "KG",
    "hold-mass": "HM",
    "hold-volumes": "HV",
    "hydrostatics": "HS",
    "grain-manual": "GM",
    "sequences": "LS",
    "loading-manual": "LM",
    "loading-booklet": "LB",
    "ship-office": "SO",
    "untrimmed-ends": "UE",
    "stowage-plan": "SP",
    "review": "RV",
    "revision": "RR",
    "explanation": "EX",
}
# These are made from something other than the ship's folder alone, or are not printed.
_NOT_BOUND = ("ship-office", "stowage-plan", "review", "revision", "explanation")
# The documents that can take the yard's chapters and attachments.
PRINTED_DOCUMENTS = tuple(name for name in DOCUMENT_CODES if name not in _NOT_BOUND)


def _printed_document(name: str) -> str:
    if name not in PRINTED_DOCUMENTS:
        raise ValueError(f'"{name}" is no document that can take it. {suggest(name, PRINTED_DOCUMENTS)}')
    return name


def _some(names: tuple[str, ...]) -> tuple[str, ...]:
    if not names:
        raise ValueError('name at least one document, such as ["loading-manual"]')
    return names


DocumentNames = Annotated[
    tuple[Annotated[str, AfterValidator(_printed_document)], ...], AfterValidator(_some)
]


class Signers(Record):
    """The names that are printed on the cover, beside the places for the signatures."""

    prepared: Words = ""
    """The person who prepared the documents."""
    checked: Words = ""
    """The person who checked them."""
    submitted: Words = ""
    """The person or the company that submits them for approval."""


class Revision(Record):
    """One line of the table of revisions."""

    revision: Name
    """Its letter or number."""
    date: Date
    """Its date, such as 2026-03-02."""
    description: Words = ""
    """What changed."""


class DocumentSettings(Record):
    """`[document]`: the numbers, the revision, the company and the paper of her documents."""

    number: Words = ""
    """The number that all documents share. Each adds its own two letters."""
    numbers: dict[str, Name] = Field(default_factory=dict)
    """By document, a number of its own."""
    revision: Words = "0"
    """The revision; by default that of the last of `revisions`."""
    date: Date | None = None
    """The date on the documents; by default that of the last of `revisions`."""
    revisions: tuple[Revision, ...] = ()
    """The table of revisions."""
    company: Words = ""
    """The company that issues the documents."""
    signed: Signers = Signers()
    """The names of those who sign the covers."""
    amends: Words = ""
    """For an addendum: the number and the revision of the approved manual that it amends."""
    logo: File | None = None
    """A picture for the covers."""
    paper: Literal["A4", "A3", "Letter", "Legal"] = "A4"
    """The size of the paper."""

    @model_validator(mode="after")
    def _numbers_are_of_documents(self) -> "DocumentSettings":
        for name in self.numbers:
            if name not in DOCUMENT_CODES:
                raise ValueError(
                    f'"numbers" names "{name}", which is no document. {suggest(name, DOCUMENT_CODES)}'
                )
        return self

    def number_of(self, document: str) -> str:
        """A document's number: its own if it has one, or else the common number with its two letters."""
        if document in self.numbers:
            return self.numbers[document]
        code = DOCUMENT_CODES[document]
        return f"{self.number}-{code}" if self.number else code

    @model_validator(mode="before")
    @classmethod
    def _default_to_last_revision(cls, given: Any) -> Any:
        revisions = given.get("revisions") if isinstance(given, dict) else None
        if not (isinstance(revisions, list) and revisions and isinstance(revisions[-1], dict)):
            return given
        last = {key: revisions[-1][key] for key in ("revision", "date") if key in revisions[-1]}
        if any(str(given.get(key, value)) != str(value) for key, value in last.items()):
            raise ValueError(
                '"revision" and "date" differ from the last of "revisions"; they can be left out'
            )
        return last | given
