"""Reads a PDF that the designer attaches to the manual."""

import io
import logging
from pathlib import Path

from manualgen.errors import InputError
from manualgen.inputs.files import read_bytes

_MOST_PAGES = 500


def read_attachment(path: Path) -> tuple[bytes, int]:
    """The file, and its number of pages."""
    from pypdf import PdfReader

    content = read_bytes(path)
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
    return content, len(pages)
