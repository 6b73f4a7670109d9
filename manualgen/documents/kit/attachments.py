"""The PDFs that a ship's file attaches to a document."""

from dataclasses import replace

from manualgen.content.document import Attached, Document, Section
from manualgen.content.text import Text
from manualgen.ship.ship import Ship


def attached_sections(ship: Ship, name: str) -> list[tuple[str, Section]]:
    """The kind and the section of each PDF that is attached to the named document, in the order of the ship's file."""
    pairs = zip(ship.description.attachments, ship.inputs.attachments)
    own = [(each, file) for each, file in pairs if name in each.documents]
    return [
        (each.kind, Section(each.title, (replace(file.value, file=each.path),), new_page=number > 0))
        for number, (each, file) in enumerate(own)
    ]


def ending_with_attachments(ship: Ship, name: str, document: Document) -> Document:
    """The named document with its attachments as the last chapter, unless it has placed them itself."""
    if any(isinstance(block, Attached) for section in document.walk() for block in section.blocks):
        return document
    sections = tuple(section for _, section in attached_sections(ship, name))
    chapter = Section(Text("manual_part.attachments"), sections, new_page=True)
    return replace(document, sections=(*document.sections, chapter)) if sections else document
