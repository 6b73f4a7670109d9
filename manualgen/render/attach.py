"""Lays attached pages onto the pages kept for them, so that they share the manual's margins and numbering."""

import io
from collections.abc import Mapping

from pypdf import PdfReader, PdfWriter, Transformation

from manualgen.base.numeric import POINTS_PER_MM

# Left, bottom, right and top: inside the margins, and under a heading.
_MARGINS = [mm * POINTS_PER_MM for mm in (18, 20, 12, 42)]


def with_attachments(pdf: bytes, places: Mapping[int, tuple[bytes, int]]) -> bytes:
    """`places` gives, for a page of the manual, an attached file and the page of it; both count from 0."""
    writer = PdfWriter(clone_from=io.BytesIO(pdf))
    readers = {content: PdfReader(io.BytesIO(content)) for content, _ in places.values()}
    left, bottom, right, top = _MARGINS
    for number, (content, index) in places.items():
        target, source = writer.pages[number], readers[content].pages[index]
        # Links, forms and scripts in it are left behind.
        source.pop("/Annots", None)
        width, height = (
            float(target.mediabox.width) - left - right,
            float(target.mediabox.height) - bottom - top,
        )
        box = source.cropbox
        turn = -source.rotation % 360
        size = [float(box.width), float(box.height)][:: -1 if turn % 180 else 1]
        if size[0] > size[1]:
            turn, size = turn + 90, size[::-1]
        centred = Transformation().translate(
            -float(box.left + box.right) / 2, -float(box.bottom + box.top) / 2
        )
        fitted = centred.rotate(turn).scale(min(width / size[0], height / size[1]))
        target.merge_transformed_page(source, fitted.translate(left + width / 2, bottom + height / 2))
        target.compress_content_streams()
    result = io.BytesIO()
    writer.write(result)
    return result.getvalue()
