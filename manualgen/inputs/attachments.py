"""Reads a PDF that the designer attaches to the manual."""

import io
import logging

from manualgen.base.errors import InputError
from manualgen.content.document import Attached
from manualgen.ship.input_file import InputFile

_MOST_PAGES = 500


def read_attachment(file: InputFile) -> Attached:
    """The PDF's bytes, with its number of pages. Raises InputError if it cannot be attached."""
    from pypdf import PdfReader

    path = file.path
    content = file.content()
    logging.getLogger("pypdf").setLevel(logging.ERROR)
    try:
        pages = PdfReader(io.BytesIO(content)).pages
        usable = 0 < len(pages) <= _MOST_PAGES and all(
            page.cropbox.width > 0 and page.cropbox.height > 0 for page in pages
        )
    except Exception as error:  # pypdf has no one error type for all that can be wrong in a file
        raise InputError(f"{path}: cannot be read as a PDF without a password: {error}.") from None
    if not usable:
        raise InputError(f"{path}: an attachment has from 1 to {_MOST_PAGES} pages, none of them of no size.")
    return Attached(content, len(pages))
