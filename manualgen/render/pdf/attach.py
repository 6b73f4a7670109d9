"""Lays attached pages onto the pages kept for them, so that they share the manual's margins and numbering."""

import io
from collections.abc import Mapping

from pypdf import PdfReader, PdfWriter, Transformation

from manualgen.base.numeric import POINTS_PER_MM

# Left, bottom, right and top, in points: inside the margins, and under a heading.
_MARGINS = [mm * POINTS_PER_MM for mm in (18, 20, 12, 42)]


def with_attachments(pdf: bytes, places: Mapping[int, tuple[bytes, int]]) -> bytes:
    """The PDF with each attached page drawn on the page kept for it, turned to portrait and scaled to fit.

    `places` gives, for a page of the manual, an attached file and the page of it; both count from 0.
    """
    writer = PdfWriter(clone_from=io.BytesIO(pdf))
    readers = {content: PdfReader(io.BytesIO(content)) for content, _ in places.values()}
    left, bottom, right, top = _MARGINS
    for number, (content, index) in places.items():
        target = writer.pages[number]
        source = readers[content].pages[index]
        # Links, forms and scripts in it are left behind.
        source.pop("/Annots", None)
        width = float(target.mediabox.width) - left - right
        height = float(target.mediabox.height) - bottom - top
        box = source.cropbox
        turn = -source.rotation % 360
        source_width, source_height = float(box.width), float(box.height)
        if turn % 180:
            source_width, source_height = source_height, source_width
        if source_width > source_height:
            turn += 90
            source_width, source_height = source_height, source_width
        centred = Transformation().translate(
            -float(box.left + box.right) / 2, -float(box.bottom + box.top) / 2
        )
        fitted = centred.rotate(turn).scale(min(width / source_width, height / source_height))
        target.merge_transformed_page(source, fitted.translate(left + width / 2, bottom + height / 2))
        target.compress_content_streams()
    result = io.BytesIO()
    writer.write(result)
    return result.getvalue()
