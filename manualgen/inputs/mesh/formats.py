"""The triangles in an STL, OBJ or PLY file. Only its own bytes are read: materials and textures are passed over."""

import codecs
import io
import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.numeric import Array, Indices
from manualgen.geometry.mesh import area_vectors
from manualgen.inputs.mesh.foreign import refuse_foreign
from manualgen.inputs.mesh.ply import read_ply
from manualgen.ship.input_file import InputFile

MOST_TRIANGLES = 2_000_000
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])


def read_triangles(file: InputFile) -> Array:
    """The corners of each triangle, in the file's own numbers. Its content tells its format, not its name."""
    content = file.content()
    try:
        with np.errstate(invalid="ignore", over="ignore"):
            triangles = _triangles(file.path, content)
        if not 4 <= len(triangles) <= MOST_TRIANGLES or not (np.abs(triangles) < 1e9).all():
            raise _wrong_count(file.path)
    except InputError:
        refuse_foreign(file)
        raise
    return triangles


def _wrong_count(path: Path) -> InputError:
    return InputError(
        f"{path}: a mesh must be a whole STL, OBJ or PLY file with from 4 to {MOST_TRIANGLES:,} triangles, "
        "of ordinary numbers. Export it again."
    )


def _triangles(path: Path, content: bytes) -> Array:
    # A binary STL has a header of 80 bytes, the number of triangles in 4, and then just that many triangles.
    count = int.from_bytes(content[80:84], "little")
    spare_bytes = len(content) - 84 - count * _FACET.itemsize
    if 0 <= spare_bytes < 2:
        return np.frombuffer(content, _FACET, count, 84)["corners"].astype(np.float64)
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        content = content.decode("utf-16", "replace").encode()
    content = content.removeprefix(codecs.BOM_UTF8)
    if re.match(rb"ply\s", content):
        return _triangulated(path, *read_ply(path, content))
    if b"\n" not in content:
        content = content.replace(b"\r", b"\n")
    if re.search(rb"(?m)^[ \t]*v[ \t]+[-+.\d]", content):
        return _triangulated(path, *_obj(path, content))
    return _text_stl(path, content)


def _text_stl(path: Path, content: bytes) -> Array:
    lines = (line.lower().strip() for line in io.BytesIO(content))
    try:
        numbers = np.fromiter(
            (word for line in lines if line.startswith(b"vertex") for word in line.split()[1:]), float
        )
        return numbers.reshape(-1, 3, 3)
    except ValueError:
        raise InputError(
            f"{path}: this is not a whole STL file: a vertex is missing, or is not three numbers. Export it again."
        ) from None


def _obj(path: Path, content: bytes) -> tuple[Array, list[list[int]]]:
    """The vertices, and each face as their indices from 0."""
    vertices: list[tuple[float, float, float]] = []
    faces = []
    carried = b""
    for number, text in enumerate(io.BytesIO(content), 1):
        line = carried + text.partition(b"#")[0].rstrip()
        if line.endswith(b"\\") and line.split()[0] in (b"v", b"f"):
            carried = line[:-1] + b" "
            continue
        carried = b""
        key, *words = line.split() or [b""]
        try:
            if key == b"v":
                x, y, z = map(float, words[:3])
                vertices.append((x, y, z))
            elif key == b"f":
                # A corner is "vertex/texture/normal". A negative number counts back from the latest vertex.
                corners = [int(word.partition(b"/")[0]) for word in words]
                faces.append([each + len(vertices) if each < 0 else each - 1 for each in corners])
        except ValueError:
            needed = "a vertex needs three numbers" if key == b"v" else "a face needs whole numbers"
            raise InputError(f"{path}, line {number}: {needed}. Export the file again.") from None
        if key == b"surf":
            raise InputError(
                f"{path}, line {number}: this is a NURBS surface, which is not read. Export it as a polygon mesh."
            )
        if len(faces) > MOST_TRIANGLES:
            raise _wrong_count(path)
    return np.array(vertices).reshape(-1, 3), faces


def _triangulated(path: Path, vertices: Array, faces: Sequence[Sequence[int]]) -> Array:
    """The triangles of faces with any number of corners, in the order of the faces."""
    if sum(len(face) - 2 for face in faces) > MOST_TRIANGLES or not (np.abs(vertices) < 1e9).all():
        raise _wrong_count(path)
    by_size = defaultdict(list)
    for number, face in enumerate(faces):
        if len(face) < 3 or min(face) < 0 or max(face) >= len(vertices):
            raise InputError(
                f"{path}, face {number + 1}: it needs three or more of the file's {len(vertices):,} vertices, "
                "and names too few, or one that is not there. Export the file again."
            )
        by_size[len(face)].append(number)
    triangles, owners = [np.empty((0, 3, 3))], [np.empty(0, int)]
    for size, numbers in by_size.items():
        triangles.append(_split(vertices[np.array([faces[number] for number in numbers])]))
        owners.append(np.repeat(numbers, size - 2))
    return np.concatenate(triangles)[np.argsort(np.concatenate(owners), kind="stable")]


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
