"""Writes a command's own document, where the user asks for it."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import click

from manualgen.base.errors import InputError

if TYPE_CHECKING:
    from manualgen.content.document import Document


def write_files(files: Mapping[Path, bytes]) -> None:
    """Writes each file whole, and says so."""
    from manualgen.base.writing import replace_files

    for path, content in files.items():
        replace_files(path.parent, {path.name: content})
        click.echo(f"Wrote {path}", err=True)


def as_pdf(document: "Document", lang: str) -> bytes:
    """Raises InputError if this machine cannot make a PDF."""
    from manualgen.render.html import Typesetter
    from manualgen.render.pdf import pdf, why_no_pdf
    from manualgen.render.wording import wording

    if why_no_pdf():
        raise InputError(why_no_pdf())
    return pdf(Typesetter(wording(lang))(document))
