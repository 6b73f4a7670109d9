"""What kind of file some bytes are, whatever it is called; and for a kind that is not read, what to do instead."""

import io
import re
import zipfile
from pathlib import Path
from typing import NamedTuple

from manualgen.base.errors import InputError
from manualgen.ship.input_file import InputFile

ZIP_SIGNATURE = b"PK\x03\x04"
# That of Microsoft's compound files: XLS, DOC, and any Office file with a password.
COMPOUND_SIGNATURE = b"\xd0\xcf\x11\xe0"
WORKBOOKS = ("XLSX", "XLS", "XLSB", "ODS")


class _Foreign(NamedTuple):
    """A format that is not read."""

    name: str
    # A pattern that is found near the start of such a file; empty if only its name tells.
    signature: bytes = b""
    suffixes: str = ""
    # How to get a table out of it, and how to get a hull; empty if it is no source of that.
    for_table: str = ""
    for_hull: str = ""


_AS_PDF = "Export it as PDF, or paste the table into a spreadsheet"
_AS_WORKBOOK = "Open it in a spreadsheet program, and save it as XLSX or CSV"
_UNPACK = "Unpack it, and name the table's own file"
_FROM_CAD = (
    "Open it in a CAD program, such as Rhino or FreeCAD, and export the surfaces as an STL or OBJ mesh"
)
_FROM_MODELLER = "Open it in a modelling program, such as Blender, and export it as an STL or OBJ mesh"
_FROM_ITS_PROGRAM = "Export it from that program as an STL or OBJ mesh"
_FOREIGN = (
    _Foreign(
        "a picture, such as a scan",
        rb"\A(\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|BM....\x00\x00|RIFF....WEBP|AT&TFORM)",
        for_table="Type the table in, or ask for the file that it was printed from",
    ),
    _Foreign("an RTF document", rb"\A\{\\rtf", for_table=_AS_PDF),
    _Foreign("a PostScript file", rb"\A%!PS", for_table="Convert it to PDF"),
    _Foreign("an archive", rb"\A(\x1f\x8b|Rar!\x1a|7z\xbc\xaf)", ".zip .gz .7z .rar", _UNPACK, "Unpack it"),
    _Foreign(
        "a database", rb"\A(SQLite format 3|....Standard (Jet|ACE) DB)", for_table="Export the table as CSV"
    ),
    _Foreign(
        "an AutoCAD drawing",
        rb"\AAC10\d\d\x00",
        ".dwg",
        "Export its table as CSV, or plot it to PDF with its text as text",
        _FROM_CAD,
    ),
    _Foreign(
        "a web page",
        rb"(?i)\A\s*(<\?xml[^>]*>\s*)?(<!doctype html|<html|<table|MIME-Version:)",
        for_table=_AS_WORKBOOK,
    ),
    _Foreign(
        "a spreadsheet in XML",
        rb"(?i)\A\s*<\?xml.*(office:|opendocument\.)spreadsheet",
        for_table=_AS_WORKBOOK,
    ),
    _Foreign(
        "an XML file", rb"(?i)\A\s*<\?xml", for_table="Export the table from its program as CSV, XLSX or PDF"
    ),
    _Foreign("a JSON file", rb'\A\s*(\[\s*)?\{\s*"[^"]*"\s*:', for_table="Export the table as CSV"),
    _Foreign(
        "a Maxsurf file",
        suffixes=".msd .hmd",
        for_table="Copy the table from its Results window into a spreadsheet",
        for_hull=_FROM_ITS_PROGRAM,
    ),
    _Foreign(
        "a NAPA project or another database",
        suffixes=".db",
        for_table="List the table there, and save the list as text or CSV",
        for_hull=_FROM_ITS_PROGRAM,
    ),
    _Foreign("a GHS report", suffixes=".rep .pf", for_table="Print it to PDF, or save it as text"),
    _Foreign(
        "a GHS geometry file",
        rb"(?m)^\*\r?\nHULL\s",
        ".gf .gf1",
        for_hull='List its sections as a table of x, y and z for "sections", minding that GHS has feet and x positive '
        "aft; or export the model that it was made from as an STL or OBJ mesh",
    ),
    _Foreign("an IGES file", rb"\A[^\n]{72}S[ 0]{6}1\s", ".igs .iges", for_hull=_FROM_CAD),
    _Foreign("a STEP file", rb"\AISO-10303-21", ".stp .step", for_hull=_FROM_CAD),
    _Foreign("a Rhino 3DM model", rb"\A3D Geometry File Format", ".3dm", for_hull=_FROM_ITS_PROGRAM),
    _Foreign("a DELFTship or FREE!ship model", suffixes=".fbm .ftm", for_hull=_FROM_ITS_PROGRAM),
    _Foreign("a DXF drawing", rb"(?m)^ *0\r?\nSECTION\s|\AAutoCAD Binary DXF", ".dxf", for_hull=_FROM_CAD),
    _Foreign("a Parasolid or ACIS model", suffixes=".x_t .x_b .sat .sab", for_hull=_FROM_CAD),
    _Foreign("a SolidWorks model", suffixes=".sldprt .sldasm", for_hull=_FROM_ITS_PROGRAM),
    _Foreign("a CATIA model", suffixes=".catpart .catproduct", for_hull=_FROM_ITS_PROGRAM),
    _Foreign("a FreeCAD model", suffixes=".fcstd", for_hull=_FROM_ITS_PROGRAM),
    _Foreign("a SketchUp model", suffixes=".skp", for_hull=_FROM_ITS_PROGRAM),
    _Foreign("a Blender model", rb"\ABLENDER", ".blend", for_hull=_FROM_ITS_PROGRAM),
    _Foreign("an FBX file", rb"\AKaydara FBX|\A; FBX", ".fbx", for_hull=_FROM_MODELLER),
    _Foreign("a glTF file", rb"\AglTF", ".gltf .glb", for_hull=_FROM_MODELLER),
    _Foreign("a COLLADA file", rb"<COLLADA", ".dae", for_hull=_FROM_MODELLER),
    _Foreign("a 3DS file", suffixes=".3ds", for_hull=_FROM_MODELLER),
    _Foreign("a 3MF file", suffixes=".3mf", for_hull=_FROM_CAD),
    _Foreign("a VRML or X3D file", rb"\A#VRML", ".wrl .vrml .x3d", for_hull=_FROM_MODELLER),
    _Foreign("an OFF mesh", rb"\AOFF\s", ".off", for_hull=_FROM_CAD),
    _Foreign(
        "a WAMIT panel file",
        suffixes=".gdf",
        for_hull="Export the whole hull, up to the deck, as an STL or OBJ mesh",
    ),
)
# What a ZIP archive is and how to get its table out, by the start of the name of something in it.
_BY_MEMBER = (
    ("word/", "a Word document", _AS_PDF),
    ("ppt/", "a PowerPoint presentation", _AS_PDF),
    ("Index/", "an Apple Numbers or Pages file", "Export it to Excel or as CSV"),
    ("content.xml", "an OpenDocument text or drawing", _AS_PDF),
)


def _refusal(path: Path, what: str, cure: str) -> InputError:
    return InputError(f"{path}: this is {what}, which is not read. {cure}.")


def _foreign(path: Path, content: bytes, *, by_name: bool) -> list[_Foreign]:
    """The formats that the first bytes show, and then, with `by_name`, those that the ending of the name shows."""
    start = content[:4000].removeprefix(b"\xef\xbb\xbf")
    shown = [each for each in _FOREIGN if each.signature and re.search(each.signature, start, re.DOTALL)]
    return shown + [each for each in _FOREIGN if by_name and path.suffix.lower() in each.suffixes.split()]


def refuse_as_mesh(file: InputFile) -> None:
    """Raises InputError if a hull or a space, which could not be read, is in a format that is known and not read."""
    for each in _foreign(file.path, file.data, by_name=not file.fault):
        if each.for_hull:
            raise _refusal(file.path, each.name, f'{each.for_hull}, and name that as "mesh"') from None


def refuse_as_table(file: InputFile) -> None:
    """Raises InputError if a table of the hull, which could not be read, is really a CAD model or a mesh."""
    refuse_as_mesh(file)
    if not file.fault and file.path.suffix.lower() in (".stl", ".obj", ".ply"):
        raise InputError(f'{file.path}: this is a mesh, not a table. Name it as "mesh" in [hull].') from None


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
    # A listing may have any name, so the name counts only for a file that is not text.
    for each in _foreign(path, content, by_name=b"\x00\x00" in content[:4000]):
        if each.for_table:
            raise _refusal(path, each.name, each.for_table)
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
