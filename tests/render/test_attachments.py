"""An attached page is compared with its source, as PDFium draws the two."""

import base64
import io
from pathlib import Path

import numpy as np
import pypdfium2
import pytest
from PIL import Image
from pypdf import PdfReader, PdfWriter
from scipy.ndimage import binary_dilation
from support.box import FEW_ROWS, ONE_ROW, Box
from support.files import run
from support.pdf import needs_pango, pages
from support.raw_pdf import drawing, raw_pdf, stream, words

from manualgen.base.errors import InputError
from manualgen.documents.kit.attachments import attached_sections
from manualgen.inputs.attachments import read_attachment
from manualgen.inputs.load import load_ship
from manualgen.render.pdf.attach import with_attachments
from manualgen.render.pdf.printing import Markup, pdf
from manualgen.ship.input_file import InputFile

BODY = words("VCG 4.30 m", 40, 330)
PLAIN = raw_pdf(BODY)


def attached(content):
    return read_attachment(InputFile(Path("report.pdf"), Path("/report.pdf"), content))


def annotated(entries, look="", page="", catalogue="", body=BODY):
    note = f"<< /Type /Annot /Rect [60 200 260 260] {entries} >>"
    more = note, drawing(words("VCG 4.45 m"), look), drawing(words("No"))
    return raw_pdf(body, *more, page=f"/Annots [5 0 R] {page}", catalogue=catalogue)


STAMP = "/Subtype /Stamp /AP << /N 6 0 R >>"
FIELD = "/Subtype /Widget /F 4 /T (vcg) /DA (/F 18 Tf 0 g)"
FORM = "/AcroForm << /Fields [5 0 R] >>"
REDRAWN = "/AcroForm << /Fields [5 0 R] /NeedAppearances true >>"


def layered(content, settings="/OFF [5 0 R]", usage="", page=""):
    return raw_pdf(
        f"{content} {BODY}",
        f"<< /Type /OCG /Name (Layer) {usage} >>",
        "<< /Type /OCG /Name (Layer) >>",
        drawing(words("OLD"), "/OC 5 0 R"),
        drawing(f"/OC /Inner BDC {words('OLD')} EMC", resources="/Properties << /Inner 5 0 R >>"),
        drawing(words("OLD")),
        page=page,
        catalogue=f"/OCProperties << /OCGs [5 0 R 6 0 R] /D << {settings} >> >>",
        resources="/XObject << /Whole 7 0 R /Part 8 0 R >> /Properties << /Old 5 0 R /New 6 0 R "
        "/Both << /Type /OCMD /OCGs [5 0 R 6 0 R] /P /AllOn >> /Not << /Type /OCMD /VE [/Not 6 0 R] >> >>",
    )


def protected(algorithm, password=""):
    writer, result = PdfWriter(clone_from=io.BytesIO(annotated(f"{STAMP} /F 4"))), io.BytesIO()
    writer.encrypt(password, "owner", algorithm=algorithm)
    writer.write(result)
    return result.getvalue()


def ink(content, scale=1.0):
    with pypdfium2.PdfDocument(content) as document:
        document.init_forms()
        return np.asarray(document[0].render(scale=scale).to_pil().convert("L")) < 200


def alike(one, other):
    """Whether each has ink within a pixel of all the other's."""
    near = np.ones((3, 3), bool)
    return one.shape == other.shape and not any(
        (a & ~binary_dilation(b, near)).any() for a, b in ((one, other), (other, one))
    )


def text(content):
    with pypdfium2.PdfDocument(content) as document:
        return document[0].get_textpage().get_text_bounded()


SHOWN = {
    "stamp": annotated(f"{STAMP} /F 4"),
    "stamp with no flag for printing": annotated(f"{STAMP} /F 0"),
    "turned stamp": annotated(f"{STAMP} /F 4", look="/Matrix [0 1 -1 0 30 7]"),
    "correction": annotated("/Subtype /FreeText /F 4 /AP << /N 6 0 R >>"),
    "field": annotated(f"{FIELD} /FT /Tx /V (4.45) /AP << /N 6 0 R >>", catalogue=FORM),
    "tick box": annotated(
        f"{FIELD} /FT /Btn /AS /Yes /AP << /N << /No 7 0 R /Yes 6 0 R >> >>", catalogue=FORM
    ),
    "ink with no appearance": annotated("/Subtype /Ink /F 4 /C [0 0 0] /InkList [[70 210 250 250]]"),
    "page that leaves its state": annotated(f"{STAMP} /F 4", body=f"{BODY} 2 0 0 2 0 0 cm q 0 0 9 9 re W n"),
    "cropped": annotated(f"{STAMP} /F 4", page="/CropBox [320 390 70 100]"),
    **{
        f"turned {turn}": annotated(f"{STAMP} /F 4", page=f"/Rotate {turn} /CropBox [30 100 280 390]")
        for turn in (90, 180, -90)
    },
    "upright on a turned page": annotated(f"{STAMP} /F 20", page="/Rotate 270"),
    "layer": layered(f"/OC /New BDC {words('NEW')} EMC"),
    "pen and place set in a hidden layer": layered(
        "/OC /Old BDC 9 w 0 0 90 90 re f EMC 9 99 m 99 99 l S "
        "BT /F 18 Tf 20 20 Td /OC /Old BDC (OLD) Tj EMC (NEW) Tj ET"
    ),
    **{each: protected(each) for each in ("RC4-128", "AES-128", "AES-256")},
}
NOT_SHOWN = {
    "hidden": annotated(f"{STAMP} /F 6"),
    "button for the screen": annotated("/Subtype /Widget /FT /Btn /F 0 /AP << /N 6 0 R >>", catalogue=FORM),
    "not viewed": annotated(f"{STAMP} /F 36"),
    "empty field": annotated(f"{FIELD} /FT /Tx", catalogue=FORM),
    **{name: layered(f"/OC /{name} BDC /P BMC EMC {words('OLD')} EMC") for name in ("Old", "Both", "Not")},
    **{name: layered(f"/{name} Do") for name in ("Whole", "Part")},
    "all off": layered("/Whole Do", "/BaseState /OFF /ON [6 0 R]"),
    "layer that is not printed": layered(
        "/Whole Do",
        "/AS [<< /Event /Print /Category [/Print] /OCGs [5 0 R] >>]",
        "/Usage << /Print << /PrintState /OFF >> >>",
    ),
    "stamp on a hidden layer": layered(
        "", page="/Annots [<< /Subtype /Stamp /F 4 /Rect [0 0 200 50] /OC 5 0 R /AP << /N 9 0 R >> >>]"
    ),
}


@pytest.mark.parametrize("name", SHOWN)
def test_a_page_is_attached_as_a_viewer_shows_it(name):
    flat = attached(SHOWN[name]).pdf
    assert alike(ink(flat), ink(SHOWN[name]))
    assert not alike(ink(flat), ink(PLAIN))
    assert "/Annots" not in PdfReader(io.BytesIO(flat)).pages[0]
    assert attached(SHOWN[name]).pdf == flat


def test_a_field_that_each_viewer_draws_anew_keeps_its_value():
    source = annotated(f"{FIELD} /FT /Tx /V (VCG 4.45 m) /AP << /N 6 0 R >>", catalogue=REDRAWN)
    assert "VCG 4.45 m" in text(attached(source).pdf)


@pytest.mark.parametrize("name", NOT_SHOWN)
def test_what_is_hidden_or_not_printed_is_left_out(name):
    flat = attached(NOT_SHOWN[name]).pdf
    assert alike(ink(flat), ink(PLAIN))
    assert text(flat) == "VCG 4.30 m"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (protected("AES-128", "secret"), "without a password"),
        (annotated("/Subtype /FreeText /F 4 /Contents (4.45)"), r"page 1 .*\(FreeText\)"),
        (annotated(f"{FIELD} /FT /Tx /V (4.45)", catalogue=FORM), 'page 1 .*"vcg"'),
        (annotated(f"{FIELD} /FT /Tx /V (4.60) /AP << /N 6 0 R >>", catalogue=REDRAWN), 'page 1 .*"vcg"'),
        (raw_pdf(BODY, catalogue="/NeedsRendering true"), "XFA"),
        (raw_pdf(BODY, catalogue="/Collection << >>"), "portfolio"),
    ],
    ids=["password", "correction", "field", "stale field", "XFA", "portfolio"],
)
def test_a_file_whose_look_cannot_be_kept_is_refused(content, cause):
    with pytest.raises(InputError, match=rf"report\.pdf: .*{cause}"):
        attached(content)


def test_nothing_active_is_carried_over():
    source = raw_pdf(
        "/Span /Note BDC /Part Do EMC",
        "<< /S /JavaScript /JS (PASSENGER) >>",
        "<< /Type /Filespec /F (PASSENGER) /EF << /F 7 0 R >> >>",
        stream("data", "/Type /EmbeddedFile /Name (PASSENGER)"),
        drawing(words("Kept"), "/AF [6 0 R]"),
        page="/AA << /O 5 0 R >> /Annots [<< /Subtype /Link /F 4 /Rect [0 0 9 9] /A 5 0 R >>]",
        catalogue="/OpenAction 5 0 R /Names << /EmbeddedFiles << /Names [(a) 6 0 R] >> >>",
        resources="/XObject << /Part 8 0 R >> /Properties << /Note << /MCAF [6 0 R] >> >>",
    )
    flat = attached(source).pdf
    assert text(flat) == "Kept"
    assert b"PASSENGER" not in flat


@needs_pango
@pytest.mark.parametrize(("turn", "quarters"), [(0, 0), (90, 1)])
def test_the_page_is_laid_upright_within_the_margins(turn, quarters):
    # The margins leave 600 by 800 points of this sheet: twice the source.
    sheet = pdf(Markup("<style>@page { size: calc(600pt + 30mm) calc(800pt + 62mm) }</style>", {}))
    source = annotated(f"{STAMP} /F 4", page=f"/Rotate {turn}")
    laid = ink(with_attachments(sheet, {0: (attached(source), 0)}))
    assert alike(laid[119:919, 51:651], np.rot90(ink(source, 2), quarters))


def claims_pdfa(content):
    metadata = PdfReader(io.BytesIO(content)).root_object.get("/Metadata")
    return metadata is not None and b'pdfaid:part="2"' in metadata.get_object().get_data()


def picture(mode):
    result = io.BytesIO()
    Image.new(mode, (4, 4)).save(result, "JPEG")
    return f'<img src="data:image/jpeg;base64,{base64.b64encode(result.getvalue()).decode()}">'


@needs_pango
def test_pdfa_is_claimed_only_where_it_is_met():
    def holding(content):
        return pdf(Markup('<div id="kept"></div>', {"kept": (attached(content), 0)}))

    own = pdf(Markup(picture("RGB"), {}))
    assert claims_pdfa(own)
    assert "/Interpolate" not in PdfReader(io.BytesIO(own)).pages[0].images[0].indirect_reference.get_object()
    assert claims_pdfa(holding(own))
    assert not claims_pdfa(holding(PLAIN))
    assert not claims_pdfa(pdf(Markup(picture("CMYK"), {})))
    assert not claims_pdfa(pdf(Markup('<p style="background: device-cmyk(0 1 1 0); height: 9pt">', {})))


def test_an_attachment_that_claims_pdfa_without_its_fonts_is_not_believed():
    more = stream('pdfaid:part="2"'), stream("", "/N 3")
    source = raw_pdf(BODY, *more, catalogue="/Metadata 5 0 R /OutputIntents [<< /DestOutputProfile 6 0 R >>]")
    assert not attached(source).is_archival
    assert attached(source.replace(b"/Type1", b"/Type3")).is_archival


ENTRY = '[[attachments]]\nfile = "{0}.pdf"\ntitle = "The {0}"\n'


@needs_pango
def test_any_document_takes_attachments_and_is_verified(tmp_path):
    more = ENTRY.format("plan") + ENTRY.format("report") + 'documents = ["critical-heel"]\n'
    ship = Box().write(tmp_path / "box", step=5, more=FEW_ROWS + more)
    (ship / "plan.pdf").write_bytes(PLAIN)
    (ship / "report.pdf").write_bytes(SHOWN["AES-256"])
    assert [each.title for _, each in attached_sections(load_ship(ship), "loading-manual")] == ["The plan"]
    run("build", ship, "-o", tmp_path / "out", "--only", "critical-heel", "--format", "pdf")
    printed = pages(tmp_path / "out/box/critical-heel.pdf")
    assert "The report" in printed[-1]
    assert "VCG 4.45 m" in printed[-1]
    assert "The plan" not in " ".join(printed)
    run("verify", ship, tmp_path / "out/box")


def test_check_refuses_a_file_that_needs_a_password(tmp_path):
    ship = Box().write(tmp_path, step=5, more=ONE_ROW + ENTRY.format("report"))
    (ship / "report.pdf").write_bytes(protected("AES-128", "secret"))
    assert "report.pdf: cannot be read as a PDF without a password" in run("check", ship, status=2).output
