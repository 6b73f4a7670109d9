"""What kind of file some bytes are, whatever it is called."""

import io
import re
import zipfile
from pathlib import Path

from manualgen.base.errors import InputError

ZIP_SIGNATURE = b"PK\x03\x04"
# That of Microsoft's compound files: XLS, DOC, and any Office file with a password.
COMPOUND_SIGNATURE = b"\xd0\xcf\x11\xe0"
WORKBOOKS = ("XLSX", "XLS", "XLSB", "ODS")

_AS_PDF = "Export it as PDF, or paste the table into a spreadsheet"
_AS_WORKBOOK = "Open it in a spreadsheet program, and save it as XLSX or CSV"
_UNPACK = "Unpack it, and name the table's own file"
_PICTURE = ("a picture, such as a scan", "Type the table in, or ask for the file that it was printed from")
# What a file is and how to get its table out, by a pattern that its first bytes match.
_BY_START = (
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|BM....\x00\x00|RIFF....WEBP|AT&TFORM", *_PICTURE),
    (rb"\{\\rtf", "an RTF document", _AS_PDF),
    (rb"%!PS", "a PostScript file", "Convert it to PDF"),
    (rb"\x1f\x8b|Rar!\x1a|7z\xbc\xaf", "an archive", _UNPACK),
    (rb"SQLite format 3|....Standard (Jet|ACE) DB", "a database", "Export the table as CSV"),
    (
        rb"AC10\d\d\x00",
        "an AutoCAD drawing",
        "Export its table as CSV, or plot it to PDF with its text as text",
    ),
    (rb"\s*(<\?xml[^>]*>\s*)?(<!doctype html|<html|<table|MIME-Version:)", "a web page", _AS_WORKBOOK),
    (rb"\s*<\?xml.*(office:spreadsheet|opendocument\.spreadsheet)", "a spreadsheet in XML", _AS_WORKBOOK),
    (rb"\s*<\?xml", "an XML file", "Export the table from its program as CSV, XLSX or PDF"),
    (rb'\s*(\[\s*)?\{\s*"[^"]*"\s*:', "a JSON file", "Export the table as CSV"),
)
# The same for a ZIP archive, by the start of the name of something in it.
_BY_MEMBER = (
    ("word/", "a Word document", _AS_PDF),
    ("ppt/", "a PowerPoint presentation", _AS_PDF),
    ("Index/", "an Apple Numbers or Pages file", "Export it to Excel or as CSV"),
    ("content.xml", "an OpenDocument text or drawing", _AS_PDF),
)
# The same for files that only their own program knows, by the ending of their names.
_BY_ENDING = (
    ((".msd", ".hmd"), "a Maxsurf file", "Copy the table from its Results window into a spreadsheet"),
    (
        (".db",),
        "a NAPA project or another database",
        "List the table there, and save the list as text or CSV",
    ),
    ((".rep", ".pf"), "a GHS report", "Print it to PDF, or save it as text"),
)


def _refusal(path: Path, what: str, cure: str) -> InputError:
    return InputError(f"{path}: this is {what}, which is not read. {cure}.")


def table_format(path: Path, content: bytes) -> str:
    """One of WORKBOOKS, "PDF" or "text". Raises InputError, which says what it is, for any other file."""
    if b"%PDF-" in content[:1024]:
        return "PDF"
    if content.startswith(ZIP_SIGNATURE):
        return _zipped_format(path, content)
    if content.startswith(COMPOUND_SIGNATURE):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise _refusal(path, "an Office file with a password", "Save it without one")
        if "WordDocument".encode("utf-16-le") in content:
            raise _refusal(path, "a Word document", _AS_PDF)
        return "XLS"
    start = content[:4000].removeprefix(b"\xef\xbb\xbf")
    for pattern, what, cure in _BY_START:
        if re.match(pattern, start, re.DOTALL | re.IGNORECASE):
            raise _refusal(path, what, cure)
    for endings, what, cure in _BY_ENDING:
        if path.suffix.lower() in endings and b"\x00\x00" in start:
            raise _refusal(path, what, cure)
    return "text"


def _zipped_format(path: Path, content: bytes) -> str:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            names = archive.namelist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return "XLSX"  # its reader says that it is damaged
    if "xl/workbook.bin" in names:
        return "XLSB"
    if any(name.startswith("xl/") for name in names):
        return "XLSX"
    if b"opendocument.spreadsheet" in content[:200] or (
        "content.xml" in names and path.suffix.lower() == ".ods"
    ):
        return "ODS"
    for member, what, cure in _BY_MEMBER:
        if any(name.startswith(member) for name in names):
            raise _refusal(path, what, cure)
    raise _refusal(path, "a ZIP archive", _UNPACK)
