import pytest
from pypdf import PdfReader

from manualgen.render.pdf import why_no_pdf

needs_pango = pytest.mark.skipif(bool(why_no_pdf()), reason="Pango is not installed")


def pages(path):
    """Each page's text, with single spaces."""
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]
