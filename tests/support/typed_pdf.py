"""Writes PDFs as a line printer's listing is saved: lines of Courier, and no library."""

from dataclasses import dataclass

WIDTH, HEIGHT = 595, 842


@dataclass(frozen=True)
class Page:
    lines: list
    # Whether the text runs up the page.
    turned: bool = False
    # The share of the page's height, from its foot, that a picture covers.
    picture: float = 0
    # How a scanner hides the text that it has recognised: "invisible", or "under" the picture.
    hidden: str = ""


def _content(page):
    picture = (
        f"q {WIDTH} 0 0 {HEIGHT * page.picture} 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G /F /AHx ID EE> EI Q\n"
        if page.picture
        else ""
    )
    start = "0 1 -1 0 30 30" if page.turned else f"1 0 0 1 20 {HEIGHT - 30}"
    escaped = (line.replace("\\", "\\\\").replace("(", "\\(").replace(")", "\\)") for line in page.lines)
    lines = "".join(f"({line}) Tj T*\n" for line in escaped)
    text = f"BT /F 7 Tf 9 TL {3 if page.hidden == 'invisible' else 0} Tr {start} Tm\n{lines}ET\n"
    return text + picture if page.hidden == "under" else picture + text


def write_pdf(path, pages):
    """Each page is a Page, or just its lines. One holds 86 lines of 132 letters."""
    kids = " ".join(f"{4 + 2 * i} 0 R" for i in range(len(pages)))
    objects = [
        "<< /Type /Catalog /Pages 2 0 R >>",
        f"<< /Type /Pages /Kids [{kids}] /Count {len(pages)} >>",
        "<< /Type /Font /Subtype /Type1 /BaseFont /Courier /Encoding /WinAnsiEncoding >>",
    ]
    for page in pages:
        content = _content(page if isinstance(page, Page) else Page(page))
        objects.append(
            f"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 {WIDTH} {HEIGHT}] "
            f"/Resources << /Font << /F 3 0 R >> >> /Contents {len(objects) + 2} 0 R >>"
        )
        objects.append(f"<< /Length {len(content)} >>\nstream\n{content}endstream")
    text, index = "%PDF-1.4\n", "0000000000 65535 f \n"
    for number, each in enumerate(objects, 1):
        index += f"{len(text):010} 00000 n \n"
        text += f"{number} 0 obj\n{each}\nendobj\n"
    size = len(objects) + 1
    text += f"xref\n0 {size}\n{index}trailer\n<< /Size {size} /Root 1 0 R >>\nstartxref\n{len(text)}\n%%EOF\n"
    path.write_bytes(text.encode("cp1252"))
    return path


def typed(rows, width=11):
    """The lines of a table, with each cell at the right of its column."""
    return ["".join(cell.rjust(width) for cell in row) for row in rows]


def with_banners(pages):
    return [
        [f"SHIPCALC 4.2      M/V BOX      YARD NO 1207      DATE 14.03.1998      PAGE {number}", "", *lines]
        for number, lines in enumerate(pages, 1)
    ]
