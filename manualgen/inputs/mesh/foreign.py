"""Files of a hull's form that are not read: what each is, and how to get from it one that is."""

import re
from typing import NamedTuple

from manualgen.base.errors import InputError
from manualgen.ship.input_file import InputFile


class _Format(NamedTuple):
    name: str
    suffixes: str
    # A pattern that is found near the start of such a file; empty if only its name tells.
    signature: bytes
    way_out: str


_FROM_CAD = (
    "Open it in a CAD program, such as Rhino or FreeCAD, and export the surfaces as an STL or OBJ mesh"
)
_FROM_MODELLER = "Open it in a modelling program, such as Blender, and export it as an STL or OBJ mesh"
_FROM_ITS_PROGRAM = "Export it from that program as an STL or OBJ mesh"
_FORMATS = (
    _Format(
        "a GHS geometry file",
        ".gf .gf1",
        rb"(?m)^\*\r?\nHULL\s",
        'List its sections as a table of x, y and z for "sections", minding that GHS has feet and x positive '
        "aft; or export the model that it was made from as an STL or OBJ mesh",
    ),
    _Format("an IGES file", ".igs .iges", rb"\A.{72}S[ 0]{6}1\s", _FROM_CAD),
    _Format("a STEP file", ".stp .step", rb"\AISO-10303-21", _FROM_CAD),
    _Format("a Rhino 3DM model", ".3dm", rb"\A3D Geometry File Format", _FROM_ITS_PROGRAM),
    _Format("a Maxsurf design", ".msd", b"", _FROM_ITS_PROGRAM),
    _Format("a DELFTship or FREE!ship model", ".fbm .ftm", b"", _FROM_ITS_PROGRAM),
    _Format("a NAPA database", ".db", b"", _FROM_ITS_PROGRAM),
    _Format("a DXF drawing", ".dxf", rb"(?m)^ *0\r?\nSECTION\s|\AAutoCAD Binary DXF", _FROM_CAD),
    _Format("a DWG drawing", ".dwg", rb"\AAC10\d\d", _FROM_CAD),
    _Format("a Parasolid or ACIS model", ".x_t .x_b .sat .sab", b"", _FROM_CAD),
    _Format("a SolidWorks model", ".sldprt .sldasm", b"", _FROM_ITS_PROGRAM),
    _Format("a CATIA model", ".catpart .catproduct", b"", _FROM_ITS_PROGRAM),
    _Format("a FreeCAD model", ".fcstd", b"", _FROM_ITS_PROGRAM),
    _Format("a SketchUp model", ".skp", b"", _FROM_ITS_PROGRAM),
    _Format("a Blender model", ".blend", rb"\ABLENDER", _FROM_ITS_PROGRAM),
    _Format("an FBX file", ".fbx", rb"\AKaydara FBX|\A; FBX", _FROM_MODELLER),
    _Format("a glTF file", ".gltf .glb", rb"\AglTF", _FROM_MODELLER),
    _Format("a COLLADA file", ".dae", rb"<COLLADA", _FROM_MODELLER),
    _Format("a 3DS file", ".3ds", b"", _FROM_MODELLER),
    _Format("a 3MF file", ".3mf", b"", _FROM_CAD),
    _Format("a VRML or X3D file", ".wrl .vrml .x3d", rb"\A#VRML", _FROM_MODELLER),
    _Format("an OFF mesh", ".off", rb"\AOFF\s", _FROM_CAD),
    _Format(
        "a WAMIT panel file", ".gdf", b"", "Export the whole hull, up to the deck, as an STL or OBJ mesh"
    ),
    _Format("a compressed file", ".zip .gz .7z .rar", rb"\A\x1f\x8b", "Unpack it"),
)


def refuse_foreign(file: InputFile) -> None:
    """Raises InputError if a file, which could not be read, is in a format that is known and not read."""
    if file.fault:
        return
    by_content = [each for each in _FORMATS if each.signature and re.search(each.signature, file.data[:2000])]
    by_name = [each for each in _FORMATS if file.path.suffix.lower() in each.suffixes.split()]
    if found := by_content or by_name:
        raise InputError(
            f"{file.path}: this is {found[0].name}, which is not read. {found[0].way_out}, "
            'and name that as "mesh".'
        ) from None


def refuse_as_table(file: InputFile) -> None:
    """The same, for a file that was named as a table of the hull. A mesh is no table either."""
    refuse_foreign(file)
    if not file.fault and file.path.suffix.lower() in (".stl", ".obj", ".ply"):
        raise InputError(f'{file.path}: this is a mesh, not a table. Name it as "mesh" in [hull].') from None
