"""Puts the yard's own chapters into a document."""

from dataclasses import replace

from manualgen.content.document import Attached, Document, Index, Section
from manualgen.ship.ship import Ship


def _is_annex(section: Section) -> bool:
    return any(isinstance(block, Attached | Index) for each in section.walk() for block in each.blocks)


def with_chapters(ship: Ship, name: str, document: Document) -> Document:
    """The named document with the yard's chapters after ours, and before its attachments and its checklist."""
    given = zip(ship.description.chapters, ship.inputs.chapters, strict=True)
    chapters = [section.value for chapter, section in given if name in chapter.documents]
    ours = document.sections
    end = len(ours)
    while end and _is_annex(ours[end - 1]):
        end -= 1
    return replace(document, sections=(*ours[:end], *chapters, *ours[end:]))
