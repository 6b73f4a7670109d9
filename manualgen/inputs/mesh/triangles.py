"""The triangles in an STL, OBJ or PLY file, as trimesh reads them.

Its loaders get the file's content and no path, so they cannot open a material or a texture. They pass over what
they do not understand, so what they return is counted against the file.
"""

import contextlib
import io
import re
import struct
import warnings
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
import webencodings  # type: ignore[import-untyped, unused-ignore]

from manualgen.base.errors import InputError
from manualgen.base.numeric import Array, Indices
from manualgen.geometry.mesh import area_vectors
from manualgen.inputs.formats import refuse_as_mesh
from manualgen.inputs.mesh import mixed_ply
from manualgen.ship.input_file import InputFile

MOST_TRIANGLES = 2_000_000
_WRONG_COUNT = (
    f"a mesh must be a whole STL, OBJ or PLY file with from 4 to {MOST_TRIANGLES:,} triangles, "
    "of ordinary numbers"
)
# Vertices, and faces with one number of corners as their indices from 0: shapes (n, 3) and (faces, corners).
Part = tuple[Any, Any]


class _Unusable(Exception):
    """Why a mesh is refused."""


def read_triangles(file: InputFile) -> Array:
    """The corners of each triangle, in the file's own numbers. Its content tells its format, not its name."""
    content = file.content()
    try:
        with np.errstate(invalid="ignore", over="ignore"):
            return _triangles(_parts(content))
    except _Unusable as cause:
        refuse_as_mesh(file)
        raise InputError(f"{file.path}: {cause}. Export it again, as a mesh of triangles.") from None


def _parts(content: bytes) -> list[Part]:
    # A binary STL has a header of 80 bytes, the number of triangles in 4, and then 50 bytes for each.
    count = int.from_bytes(content[80:84], "little")
    if 0 <= len(content) - (size := 84 + 50 * count) < 2:
        _refuse_beyond(count)
        return _meshes(_loaded("STL", content[:size]))
    if re.match(rb"ply\s+((comment|obj_info).*\s+)*+format\s+binary", content):
        return _binary_ply(content)
    # Only names and comments can be outside ASCII, and they are not used.
    text = re.sub(r"\r+\n?", "\n", webencodings.decode(content, webencodings.UTF8)[0])
    if re.match(r"ply\s", text):
        return _text_ply(text)
    if re.search(r"(?m)^[ \t]*v[ \t]+[-+.\d]", text):
        return _obj(text)
    return _text_stl(text)


def _refuse_beyond(triangles: int) -> None:
    if triangles > MOST_TRIANGLES:
        raise _Unusable(_WRONG_COUNT)


def _damaged(form: str) -> _Unusable:
    return _Unusable(f"this {form} file is cut short or damaged")


def _loaded(form: str, content: bytes) -> dict[str, Any]:
    """What trimesh's loader makes of a file."""
    from trimesh.exchange import obj, ply, stl

    stream = io.BytesIO(content)
    try:
        with warnings.catch_warnings():
            # Before 2.3, NumPy only warns of a word among numbers, and drops all that follows it.
            warnings.filterwarnings("error", "string or file could not be read")
            if form == "OBJ":
                return obj.load_obj(stream, skip_materials=True, maintain_order=True)
            if form == "PLY":
                return ply.load_ply(stream, skip_materials=True, fix_texture=False)
            return stl.load_stl(stream)
    # It has no one type of error for a bad file.
    except Exception:
        raise _damaged(form) from None


def _meshes(loaded: dict[str, Any]) -> list[Part]:
    meshes = loaded["geometry"].values() if "geometry" in loaded else [loaded]
    return [(mesh["vertices"], mesh["faces"]) for mesh in meshes if "faces" in mesh]


def _text_stl(text: str) -> list[Part]:
    # The name of a solid may hold one of the format's own words.
    text = re.sub(r"(?im)^[ \t]*((?:end)?)[ \t]*solid.*", r"\1solid", text).lower()
    # Normals are not used, and trimesh logs a traceback for one such as "-1.#IND".
    text = text.replace("normal", "")
    if "solid" not in text:
        text = f"solid\n{text}\nendsolid"
    corners = text.count("vertex")
    _refuse_beyond(corners // 3)
    parts = _meshes(_loaded("STL", text.encode()))
    # trimesh leaves out a solid that has no "endsolid", and takes the numbers in threes whatever their lines.
    is_cut_short = text.count("solid") > 2 * text.count("endsolid")
    if is_cut_short or sum(len(vertices) for vertices, _ in parts) != corners:
        raise _damaged("STL")
    return parts


def _obj_lines(text: str) -> Iterator[tuple[str, list[str]]]:
    """The key and the other words of each line, without its comment. A backslash continues a line."""
    for line in io.StringIO(re.sub(r"\\[ \t]*\n(?=[ \t]*[-+.\d])", " ", text)):
        if words := line.partition("#")[0].split():
            yield words[0], words[1:]


def _obj(text: str) -> list[Part]:
    """trimesh is given only the vertices and the faces, in the plainest form.

    It would skip an indented line, count a negative index from the file's last vertex and not from the latest,
    and cut a concave face wrongly unless all the faces of its material have the same number of corners.
    """
    vertices: list[str] = []
    faces: dict[int, list[str]] = defaultdict(list)
    triangles = 0
    for key, words in _obj_lines(text):
        if key == "v":
            vertices.append(f"v {' '.join(words[:3])}\n")
        elif key == "f":
            corners = (_counted_forward(word.partition("/")[0], len(vertices)) for word in words)
            faces[len(words)].append(f"f {' '.join(corners)}\n")
            _refuse_beyond(triangles := triangles + len(words) - 2)
        elif key == "surf":
            raise _Unusable("this is a NURBS surface, which is not read")
    groups = [f"usemtl {corners}\n{''.join(lines)}" for corners, lines in faces.items()]
    return _meshes(_loaded("OBJ", "".join(vertices + groups).encode()))


def _counted_forward(index: str, vertices: int) -> str:
    """An OBJ index from 1, for one that may count back from the latest of so many vertices."""
    if re.fullmatch(r"[-+]?\d{1,12}", index):
        number = int(index) + (vertices + 1) * index.startswith("-")
        if number > 0:
            return str(number)
    raise _Unusable(f'a face names the vertex "{index[:20]}", which is not there')


def _plain_ply(content: bytes) -> bytes:
    header, end, data = content.partition(b"end_header")
    # A closed mesh has half as many vertices as triangles, and a loose one three times as many.
    if sum(map(int, re.findall(rb"(?m)^element\s+\w+\s+(\d{1,20})", header))) > 4 * MOST_TRIANGLES:
        raise _Unusable(_WRONG_COUNT)
    # trimesh fails on an empty line, and on a comment that is not UTF-8.
    return re.sub(rb"(?m)^((comment|obj_info).*|\s*)\n", b"", header) + end + data


def _binary_ply(content: bytes) -> list[Part]:
    plain = _plain_ply(content)
    with contextlib.suppress(_Unusable):
        return _meshes(_loaded("PLY", plain))
    try:
        text = mixed_ply.as_text(plain)
    except (struct.error, ValueError, LookupError, TypeError):
        raise _damaged("PLY") from None
    return _text_ply(text)


def _text_ply(text: str) -> list[Part]:
    # Every digit that is written is kept: a "float" would be rounded to seven.
    text = re.sub(r"(?m)^property\s+float(32)?\b", "property double", re.sub(r"\n\s+", "\n", text.strip()))
    loaded = _loaded("PLY", _plain_ply(text.encode()))
    if "faces" not in loaded:
        return []
    # The faces are taken as they stand in the file, since trimesh cuts a concave one wrongly.
    vertices, elements = loaded["vertices"], loaded["metadata"]["_ply_raw"]
    faces = elements["face"]["data"]
    polygons = faces.get("vertex_indices", faces.get("vertex_index"))
    # A file that was cut in its last line lacks a corner, though it has all its faces.
    corners, *rest = text.rpartition("\n")[2].split()
    ends_with_face = list(elements)[-1] == "face" and next(iter(faces)).startswith("vertex_ind")
    if len(polygons) != elements["face"]["length"] or (
        ends_with_face and corners.isdecimal() and len(rest) < float(corners)
    ):
        raise _damaged("PLY")
    by_size = defaultdict(list)
    for polygon in polygons:
        by_size[np.size(polygon)].append(polygon)
    return [(vertices, same_size) for same_size in by_size.values()]


def _triangles(parts: list[Part]) -> Array:
    """The triangles of all the parts, whose faces may have any number of corners."""
    triangles = []
    count = 0
    for given_vertices, given_faces in parts:
        try:
            vertices = np.asarray(given_vertices, np.float64).reshape(len(given_vertices), 3)
        except ValueError:
            raise _Unusable("a vertex needs three numbers") from None
        faces = np.asarray(given_faces, np.intp)
        if faces.ndim != 2 or faces.shape[1] < 3 or faces.min() < 0 or faces.max() >= len(vertices):
            raise _Unusable("a face has fewer than three corners, or names a vertex that is not there")
        if not (np.abs(vertices) < 1e9).all():
            raise _Unusable(_WRONG_COUNT)
        _refuse_beyond(count := count + len(faces) * (faces.shape[1] - 2))
        triangles.append(vertices[faces] if faces.shape[1] == 3 else _split(vertices[faces]))
    if count < 4:
        raise _Unusable(_WRONG_COUNT)
    return np.concatenate(triangles)


def _split(polygons: Array) -> Array:
    """The triangles of polygons that have the same number of corners: a fan, unless that would fold over."""
    count, size, _ = polygons.shape
    fan = np.array([[0, corner, corner + 1] for corner in range(1, size - 1)])
    triangles = polygons[:, fan]
    areas = area_vectors(triangles.reshape(-1, 3, 3)).reshape(count, -1, 3)
    normals = areas.sum(axis=1)
    is_folded = np.einsum("ijk,ik->ij", areas, normals).min(axis=1) < -1e-6 * (normals**2).sum(axis=1)
    for each in np.flatnonzero(is_folded):
        corners = _concave(polygons[each], normals[each])
        if corners.shape == fan.shape:
            triangles[each] = polygons[each][corners]
    return triangles.reshape(-1, 3, 3)


def _concave(polygon: Array, normal: Array) -> Indices:
    from manifold3d import triangulate  # type: ignore[import-not-found, unused-ignore]

    # Seen along the axis that it most nearly faces, and from the side on which it runs anticlockwise.
    axis = int(np.abs(normal).argmax())
    across = [(axis + 1) % 3, (axis + 2) % 3]
    flat = polygon[:, across if normal[axis] > 0 else across[::-1]]
    return np.array(triangulate([np.ascontiguousarray(flat)]), dtype=np.intp)
