import shutil
import subprocess

import numpy as np
import pypdfium2
import pytest
from pypdf import PdfReader

from manualgen.render.pdf.printing import why_no_pdf

needs_pango = pytest.mark.skipif(bool(why_no_pdf()), reason="Pango is not installed")


def pages(path):
    """Each page's text, with single spaces."""
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def ink(pdf):
    """For each page, which of its pixels are not white, at one to a point."""
    document = pypdfium2.PdfDocument(pdf)
    try:
        return [np.asarray(page.render().to_pil().convert("L")) < 250 for page in document]
    finally:
        document.close()


def _has_chinese_font():
    return (
        shutil.which("fc-list")
        and subprocess.run(["fc-list", ":lang=zh-cn"], capture_output=True, check=False).stdout
    )


needs_chinese_font = pytest.mark.skipif(
    bool(why_no_pdf()) or not _has_chinese_font(), reason="Pango or a Chinese font is not installed"
)


def least_type(page):
    """The smallest type on a page of pdfplumber's, in points. A subscript, which follows larger type, is left out."""
    least, line = 99.0, None
    for letter in page.chars:
        size = round(letter["size"] if letter["upright"] else letter["width"], 1)
        if not (line and abs(size - 0.72 * line) < 0.1):
            least, line = min(least, size), size
    return least
