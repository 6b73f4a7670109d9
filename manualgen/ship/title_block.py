"""The [document] table of ship.toml: what the yard's title block says."""

from typing import Any, Literal

from pydantic import Field, model_validator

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
    "explanation": "EX",
}


class Revision(Record):
    """One line of the table of revisions."""

    revision: Name
    date: Date
    description: Words = ""


class DocumentSettings(Record):
    """`[document]`: the numbers, the revision, the company and the paper of her documents."""

    number: Words = ""
    # By document, where it is not the number above with the document's two letters.
    numbers: dict[str, Name] = Field(default_factory=dict)
    # By default those of the last in the table of revisions.
    revision: Words = "0"
    date: Date | None = None
    revisions: tuple[Revision, ...] = ()
    company: Words = ""
    logo: File | None = None
    paper: Literal["A4", "A3", "Letter", "Legal"] = "A4"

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
