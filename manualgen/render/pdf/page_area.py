"""Marks on each page of a PDF where its margins are, so that `verify` can tell running heads from text."""

from typing import Any

_POINTS_PER_PIXEL = 0.75


def mark_page_areas(document: Any, pdf: Any) -> None:
    """A finisher for WeasyPrint's `write_pdf`. The area within the margins becomes the page's ArtBox."""
    import pydyf

    pages = [each for each in pdf.objects if isinstance(each, dict) and each.get("Type") == "/Page"]
    for page, laid_out in zip(pages, document.pages, strict=True):
        box = laid_out._page_box
        right = laid_out.width - box.margin_right
        top = laid_out.height - box.margin_top
        corners = (box.margin_left, box.margin_bottom, right, top)
        page["ArtBox"] = pydyf.Array([round(_POINTS_PER_PIXEL * each, 2) for each in corners])
