"""Verifies one PDF of ours that has come without its output folder. Its own pages say how it was built."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from itertools import permutations
from pathlib import Path

import pypdfium2

from manualgen.base.errors import MissingInput
from manualgen.base.resources import TEMPLATES
from manualgen.base.version import __version__
from manualgen.content.text import Text
from manualgen.documents.catalogue import DOCUMENTS
from manualgen.inputs.files import read_file
from manualgen.publishing.options import Options
from manualgen.publishing.publish import render
from manualgen.render.pdf.printing import why_no_pdf
from manualgen.render.text.wording import Wording, wording
from manualgen.review.rebuilt.outputs import MOST_MEGABYTES, FileReport, Verification
from manualgen.review.rebuilt.pdf_changes import pdf_changes
from manualgen.ship.ship import Ship

_FINGERPRINT = "[0-9A-F]{4}-[0-9A-F]{4}-[0-9A-F]{4}"
# Stands in a text for a value that is not known.
_ANY = "\0"


@dataclass(frozen=True)
class Origin:
    """What a PDF's pages say of the build that made it."""

    fingerprints: tuple[str, ...]
    # The name of the document; empty if it is none that `build` prints, or another program has laid it out.
    document: str
    language: str
    version: str


def _squeezed(text: str) -> str:
    """Without spaces, as programs do not agree on where a PDF has them."""
    return "".join(text.replace("\x02", "-").replace("\ufffe", "-").split())


def _pattern(words: str, gap: str) -> str:
    return gap.join(map(re.escape, _squeezed(words).split(_ANY)))


def _wordings(templates: Path | None) -> dict[str, Wording]:
    """Each language alone, and each pair."""
    codes = sorted(
        {path.stem for folder in filter(None, (TEMPLATES, templates)) for path in folder.glob("text/*.toml")}
    )
    return {each: wording(each, templates) for each in (*codes, *map("+".join, permutations(codes, 2)))}


def _texts(content: bytes) -> tuple[list[str], str, str]:
    """The text of each page, and the programs that composed and printed the file. A damaged file has none."""
    try:
        pdf = pypdfium2.PdfDocument(content)
        try:
            texts = [_squeezed(page.get_textpage().get_text_range()) for page in pdf]
            return texts, pdf.get_metadata_value("Creator"), pdf.get_metadata_value("Producer")
        finally:
            pdf.close()
    except pypdfium2.PdfiumError:
        return [], "", ""


def origin_of(ship: Ship, path: Path, templates: Path | None, pages: Collection[int] = ()) -> Origin | None:
    """None if no fingerprint stands on these pages, or on any."""
    texts, creator, producer = _texts(read_file(path, MOST_MEGABYTES).content())
    wordings = _wordings(templates)

    def references(number: str) -> list[str]:
        text = Text("cover.reference", number=number, revision=_ANY, fingerprint="\1")
        found = {each for say in (*wordings.values(), wording("en+zh")) for each in say.versions(text)}
        return [_pattern(each, ".{0,60}?").replace("\1", f"({_FINGERPRINT})") for each in sorted(found)]

    # A yard's own wording may have changed the words before it.
    is_ours = creator.startswith("manualgen")
    patterns = [*references(_ANY), f"({re.escape(ship.fingerprint)})"]
    chosen = "\n".join(text for number, text in enumerate(texts, 1) if not pages or number in pages)
    marks = [mark for pattern in patterns for mark in re.findall(pattern, chosen)]
    if not marks and is_ours:
        marks = re.findall(_FINGERPRINT, chosen)
    if not marks:
        return None
    cover = texts[0]
    named = [
        name
        for name, recipe in DOCUMENTS.items()
        if recipe.compose
        and any(re.search(each, cover) for each in references(ship.description.document.number_of(name)))
    ]
    version = re.search(r"manualgen(\d+\.\d+\.\d+)", cover + _squeezed(creator))
    # A browser or a spreadsheet program lays out the same document in its own way.
    is_as_printed = is_ours or (version and not re.search("Skia|Office|Excel", producer + creator))
    page_of = Text("cover.page_of", page=_ANY, pages=_ANY)
    languages = [code for code, say in wordings.items() if re.search(_pattern(say(page_of), r"\d+"), cover)]
    return Origin(
        tuple(dict.fromkeys(marks)),
        named[0] if len(named) == 1 and is_as_printed else "",
        max(languages, key=lambda code: code.count("+"), default="en"),
        version[1] if version else __version__,
    )


def _regenerated(ship: Ship, origin: Origin, templates: Path | None) -> bytes | None:
    if not origin.document or why_no_pdf():
        return None
    options = Options((origin.document,), ("pdf",), origin.language, templates=templates)
    try:
        return render(ship, options).files[f"{origin.document}.pdf"]
    except MissingInput:
        return None


def verify_pdf(
    ship: Ship, path: Path, origin: Origin, templates: Path | None, *, in_full: bool
) -> Verification:
    """Holds the PDF to the ship's fingerprint. With `in_full`, prints it again in memory and compares the two."""
    found = read_file(path, MOST_MEGABYTES).content()
    regenerated = _regenerated(ship, origin, templates) if in_full else None
    places = pdf_changes(found, regenerated, origin.version) if regenerated and found != regenerated else []
    others = [each for each in origin.fingerprints if each != ship.fingerprint]
    if regenerated and not places:
        # Another fingerprint can then only be on a page that the ship's own files attach.
        state = "identical" if found == regenerated else "same_content"
    elif others:
        state = "outdated"
    else:
        state = "unlike" if regenerated else "unchecked"
    report = FileReport(path.name, state, [], places, origin.version)
    return Verification(origin.version, [], [], [], [report], [], templates=templates)
