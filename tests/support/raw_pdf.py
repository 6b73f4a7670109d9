"""Small PDFs written object by object, so that a test can give them anything that the format allows."""

HELVETICA = "/Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >> >>"


def stream(content, entries=""):
    return f"<< {entries} /Length {len(content)} >>\nstream\n{content}\nendstream"


def words(text, x=20, y=20):
    return f"BT /F 18 Tf {x} {y} Td ({text}) Tj ET"


def drawing(content, entries="", resources=""):
    return stream(
        content, f"/Subtype /Form /BBox [0 0 200 50] /Resources << {HELVETICA} {resources} >> {entries}"
    )


def raw_pdf(content, *more, page="", catalogue="", resources=""):
    """One page of 300 by 400 points. The objects in `more` are numbered from 5."""
    objects = [
        f"<< /Type /Catalog /Pages 2 0 R {catalogue} >>",
        "<< /Type /Pages /Kids [3 0 R] /Count 1 /MediaBox [0 0 300 400] >>",
        f"<< /Type /Page /Parent 2 0 R /Contents 4 0 R /Resources << {HELVETICA} {resources} >> {page} >>",
        stream(content),
        *more,
    ]
    text, places = "%PDF-1.7\n", ""
    for number, each in enumerate(objects, 1):
        places += f"{len(text):010} 00000 n \n"
        text += f"{number} 0 obj\n{each}\nendobj\n"
    size = len(objects) + 1
    table = f"xref\n0 {size}\n0000000000 65535 f \n{places}"
    return f"{text}{table}trailer\n<< /Size {size} /Root 1 0 R >>\nstartxref\n{len(text)}\n%%EOF\n".encode()
