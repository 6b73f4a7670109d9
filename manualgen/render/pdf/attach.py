"""Lays attached pages onto the pages kept for them, so that they share the manual's margins and numbering."""

import io
from collections.abc import Mapping
from typing import Any

from pypdf import PdfReader, PdfWriter, Transformation
from pypdf.generic import DictionaryObject, NameObject

from manualgen.base.numeric import POINTS_PER_MM
from manualgen.content.document import Attached

# Left, bottom, right and top, in points: inside the margins, and under a heading.
_MARGINS = [mm * POINTS_PER_MM for mm in (18, 20, 12, 42)]


def with_attachments(pdf: bytes, places: Mapping[int, tuple[Attached, int]]) -> bytes:
    """The PDF with each attached page drawn on the page kept for it, turned to portrait and scaled to fit.

    `places` gives, for a page of the manual, an attached file and the page of it; both count from 0.
    """
    manual = PdfReader(io.BytesIO(pdf))
    writer = PdfWriter(clone_from=manual)
    writer.pdf_header = manual.pdf_header
    readers = {file: PdfReader(io.BytesIO(file.pdf)) for file in dict.fromkeys(f for f, _ in places.values())}
    left, bottom, right, top = _MARGINS
    for number, (file, index) in places.items():
        target = writer.pages[number]
        source = readers[file].pages[index]
        width = float(target.mediabox.width) - left - right
        height = float(target.mediabox.height) - bottom - top
        source_width, source_height = float(source.mediabox.width), float(source.mediabox.height)
        placing = Transformation().translate(-source_width / 2, -source_height / 2)
        if source_width > source_height:
            placing = placing.rotate(90)
            source_width, source_height = source_height, source_width
        fitted = placing.scale(min(width / source_width, height / source_height))
        _unshare_resources(target)
        target.merge_transformed_page(source, fitted.translate(left + width / 2, bottom + height / 2))
        target.compress_content_streams()
    result = io.BytesIO()
    writer.write(result)
    return result.getvalue()


def _unshare_resources(page: Any) -> None:
    """WeasyPrint's pages share one list of pictures, to which each attached page would otherwise add its own."""
    resources = DictionaryObject(page["/Resources"])
    resources[NameObject("/XObject")] = DictionaryObject(page["/Resources"]["/XObject"])
    page[NameObject("/Resources")] = resources
