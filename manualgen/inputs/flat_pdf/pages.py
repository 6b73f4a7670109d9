"""Makes each page of a PDF one plain drawing, which can be laid onto another page."""

import io
import logging
from typing import Any

import pypdfium2
from pypdf import PageObject, PdfReader, PdfWriter, Transformation
from pypdf.generic import (
    ArrayObject,
    DecodedStreamObject,
    DictionaryObject,
    NameObject,
    RectangleObject,
    StreamObject,
)
from pypdfium2 import raw as pdfium

from manualgen.content.document import Attached
from manualgen.inputs.flat_pdf.annotations import appearances
from manualgen.inputs.flat_pdf.archival import is_archival
from manualgen.inputs.flat_pdf.layers import Layers
from manualgen.inputs.flat_pdf.parts import Box, NotKept, box, dictionaries, entry, is_true

_MOST_PAGES = 500
# By these a picture or a drawing can bring files, scripts or a program's private data with it.
_PASSENGERS = ("/AF", "/AA", "/PieceInfo", "/Metadata", "/Ref", "/OPI", "/Alternates")


def flattened(content: bytes) -> Attached:
    """The file as upright pages with no annotations, layers, protection, scripts or embedded files."""
    logging.getLogger("pypdf").setLevel(logging.ERROR)
    reader = PdfReader(io.BytesIO(_as_opened(content)))
    catalogue = reader.root_object
    if is_true(catalogue, "/NeedsRendering"):
        raise NotKept("it is an XFA form, whose pages are made by the viewer")
    if entry(catalogue, "/Collection") is not None:
        raise NotKept("it is a portfolio of other files", "Save each of them as a PDF, and attach those.")
    layers, writer = Layers(catalogue), PdfWriter()
    cleaned: dict[int, Any] = {}
    pages = []
    for number, page in enumerate(reader.pages, 1):
        try:
            drawings = [(_own_drawing(page), Transformation())]
            drawings += appearances(page, layers, entry(catalogue, "/AcroForm"))
            for drawing, _ in drawings:
                _clean(drawing, entry(page, "/Resources"), layers, cleaned)
            pages.append((drawings, _shown_box(page), page.rotation))
        except NotKept as error:
            raise NotKept(f"page {number} cannot be attached as a viewer shows it: {error}") from None
    # Only now, as pages share their resources.
    for part in dictionaries(ArrayObject(drawing for drawings, _, _ in pages for drawing, _ in drawings)):
        _forget_layers(part)
    for each in pages:
        _add_page(writer, *each)
    result = io.BytesIO()
    writer.write(result)
    return Attached(result.getvalue(), len(writer.pages), is_archival(catalogue, writer.root_object))


def _as_opened(content: bytes) -> bytes:
    """The file as PDFium, the viewer in Chrome, has it: decrypted, and with the appearances that it draws itself."""
    try:
        pdf = pypdfium2.PdfDocument(content)
    except pypdfium2.PdfiumError as error:
        if error.err_code in (pdfium.FPDF_ERR_PASSWORD, pdfium.FPDF_ERR_SECURITY):
            raise NotKept(
                "cannot be read as a PDF without a password", "Attach a copy that has none."
            ) from None
        raise NotKept(
            "cannot be read as a PDF", "It is damaged or of another kind: save it again as a PDF."
        ) from None
    with pdf:
        if not 0 < len(pdf) <= _MOST_PAGES:
            raise NotKept(f"it has {len(pdf)} pages", f"Attach files of 1 to {_MOST_PAGES} pages each.")
        for page in pdf:
            if pdfium.FPDFPage_GetAnnotCount(page):
                page.render(scale=8 / max(page.get_size()), draw_annots=True).close()
            page.close()
        result = io.BytesIO()
        pdf.save(result, flags=pdfium.FPDF_REMOVE_SECURITY)
    return result.getvalue()


def _shown_box(page: PageObject) -> Box:
    paper, crop = box(page.mediabox), box(page.cropbox)
    left, bottom = max(paper[0], crop[0]), max(paper[1], crop[1])
    right, top = min(paper[2], crop[2]), min(paper[3], crop[3])
    if left >= right or bottom >= top:
        raise NotKept("it has no size")
    return left, bottom, right, top


def _own_drawing(page: PageObject) -> StreamObject:
    """The page's content as a form XObject, so that nothing in it can move or clip what is drawn after it."""
    contents = entry(page, "/Contents", [])
    streams = [each.get_object() for each in (contents if isinstance(contents, list) else [contents])]
    drawing = DecodedStreamObject()
    drawing.set_data(b"\n".join(each.get_data() for each in streams if isinstance(each, StreamObject)))
    drawing[NameObject("/BBox")] = RectangleObject(_shown_box(page))
    drawing[NameObject("/Resources")] = entry(page, "/Resources", DictionaryObject())
    if entry(page, "/Group"):
        drawing[NameObject("/Group")] = page["/Group"]
    return drawing


def _clean(drawing: Any, page_resources: Any, layers: Layers, cleaned: dict[int, Any]) -> None:
    """Takes hidden layers and passengers out of a drawing and all that it uses. `cleaned` has those already done."""
    drawing[NameObject("/Type")], drawing[NameObject("/Subtype")] = (
        NameObject("/XObject"),
        NameObject("/Form"),
    )
    for part in dictionaries(drawing):
        if id(part) in cleaned or not (isinstance(part, StreamObject) or entry(part, "/Type")):
            continue
        cleaned[id(part)] = part
        for key in _PASSENGERS:
            part.pop(key, None)
        if layers.exist and (entry(part, "/Subtype") == "/Form" or entry(part, "/PatternType") == 1):
            _replace_data(part, layers.shown_content(part, entry(part, "/Resources", page_resources)))


def _replace_data(stream: Any, data: bytes) -> None:
    for key in ("/Filter", "/DecodeParms"):
        stream.pop(key, None)
    # An encoded stream's own `set_data` takes only some filters, and keeps what it decoded before.
    StreamObject.set_data(stream, data)
    stream.decoded_self = None


def _add_page(
    writer: PdfWriter, drawings: list[tuple[Any, Transformation]], shown: Box, rotation: int
) -> None:
    """Adds a page that shows this box of the drawings, turned clockwise as a viewer turns it."""
    left, bottom, right, top = shown
    size = (right - left, top - bottom)
    width, height = reversed(size) if rotation % 180 else size
    centred = Transformation().translate(-(left + right) / 2, -(bottom + top) / 2)
    upright = centred.rotate(-rotation).translate(width / 2, height / 2)
    page = writer.add_blank_page(width, height)
    named, operators = DictionaryObject(), []
    for number, (drawing, placing) in enumerate(drawings):
        copy = drawing.clone(writer)
        reference = getattr(copy, "indirect_reference", None) or writer._add_object(copy.flate_encode())
        named[NameObject(f"/Part{number}")] = reference
        matrix = " ".join(f"{each:.6f}" for each in placing.transform(upright).ctm)
        operators.append(f"q {matrix} cm /Part{number} Do Q")
    content = DecodedStreamObject()
    content.set_data("\n".join(operators).encode())
    page[NameObject("/Resources")] = DictionaryObject({NameObject("/XObject"): named})
    page[NameObject("/Contents")] = writer._add_object(content)


def _forget_layers(part: Any) -> None:
    """Leaves no reference to a layer, and of the properties of marked content only the plain values."""
    if isinstance(part, StreamObject):
        part.pop("/OC", None)
    properties = entry(part, "/Properties", {})
    for name in list(properties):
        values = entry(properties, name)
        plain = values.items() if isinstance(values, dict) and entry(values, "/Type") is None else ()
        properties[name] = DictionaryObject(
            {key: value for key, value in plain if not isinstance(value.get_object(), dict | ArrayObject)}
        )
