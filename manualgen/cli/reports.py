"""Writes a command's own document, where the user asks for it."""

from collections.abc import Callable, Mapping
from itertools import combinations
from pathlib import Path
from typing import TYPE_CHECKING

import click

from manualgen.base.errors import InputError

if TYPE_CHECKING:
    from manualgen.content.document import Document
    from manualgen.ship.ship import Ship


def write_files(files: Mapping[Path, bytes]) -> None:
    """Writes each file whole, and says so."""
    from manualgen.base.writing import replace_files

    for path, content in files.items():
        replace_files(path.parent, {path.name: content})
        click.echo(f"Wrote {path}", err=True)


def _as_pdf(document: "Document", lang: str) -> bytes:
    """Raises InputError if this machine cannot make a PDF."""
    from manualgen.render.pdf.html import Typesetter
    from manualgen.render.pdf.printing import pdf, why_no_pdf
    from manualgen.render.text.wording import wording

    if why_no_pdf():
        raise InputError(f"{why_no_pdf()} Or use --html in place of --pdf, and print from a browser.")
    return pdf(Typesetter(wording(lang))(document))


def refuse_same_file(**paths: Path | None) -> None:
    """Raises InputError if two options, given by their names, would write one file."""
    given = [(option, path) for option, path in paths.items() if path]
    for (first, path), (second, other) in combinations(given, 2):
        if path.absolute() == other.absolute():
            raise InputError(f"{path}: --{first} and --{second} name the same file. Give each its own.")


def refuse_unsafe_paths(ship: "Ship", **paths: Path | None) -> None:
    """Raises InputError if two options would write one file, or one would replace a file of the ship's."""
    from manualgen.base.writing import refuse_overwriting
    from manualgen.inputs.files import stored_as
    from manualgen.inputs.folder import toml_names
    from manualgen.publishing.output_folder import input_paths

    refuse_same_file(**paths)
    encoding = ship.context.encoding
    names = toml_names(ship.folder, "voyages", encoding)
    voyages = [path for name in names for path in stored_as(ship.folder / name, encoding)]
    refuse_overwriting(filter(None, paths.values()), [*input_paths(ship), *voyages])


def write_document(
    compose: Callable[[], "Document"],
    lang: str,
    pdf: Path | None,
    html: Path | None,
    xlsx: Path | None = None,
) -> None:
    """Writes the document as a web page, a workbook and a PDF, as asked. It is composed only if one is."""
    from manualgen.render.text.wording import wording

    if not (pdf or html or xlsx):
        return
    document = compose()
    if html:
        from manualgen.render.web.page import WebPages

        write_files({html: WebPages(wording(lang))(document)})
    if xlsx:
        from manualgen.render.xlsx.workbook import workbook

        write_files({xlsx: workbook(document, wording(lang))})
    # Last, as this machine may not be able to make one.
    if pdf:
        write_files({pdf: _as_pdf(document, lang)})
