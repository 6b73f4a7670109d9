"""Meshes of simple solids, and the files that CAD programs would write of them."""

import struct
from itertools import pairwise

import numpy as np


def panels(*quads):
    return np.array([each for a, b, c, d in quads for each in ((a, b, c), (a, c, d))], float)


def box_quads(x=(0, 100), y=(-10, 10), z=(0, 10)):
    """Its aft and fore ends, its port and starboard sides, its bottom and its top."""
    corner = np.array([[i, j, k] for i in x for j in y for k in z], float)
    return corner[[(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)],]


def box(*, without=(), **spans):
    names = ("aft", "fore", "port", "starboard", "bottom", "top")
    return panels(*(quad for name, quad in zip(names, box_quads(**spans)) if name not in without))


def skin(sections, ends=(0, -1)):
    """The surface through (x, points) sections, with a fan over each of `ends`. It is open from last point to first."""
    rings = [np.array([(x, y, z) for y, z in points], float) for x, points in sections]
    quads = [(a[i], a[i + 1], b[i + 1], b[i]) for a, b in pairwise(rings) for i in range(len(a) - 1)]
    fans = [
        np.array([(rings[end][0], *pair) for pair in pairwise(rings[end][1:])])[:, :: 1 if end else -1]
        for end in ends
    ]
    return np.concatenate([panels(*quads), *fans])


def stl(*parts):
    triangles = np.concatenate(parts)
    facets = (struct.pack("<12fH", 0, 0, 0, *triangle.ravel(), 0) for triangle in triangles)
    return b"solid, but binary".ljust(80) + struct.pack("<I", len(triangles)) + b"".join(facets)


def obj(polygons):
    """Each face with vertices of its own, which it counts backward."""
    lines = ["mtllib absent.mtl"]
    for polygon in polygons:
        lines += [f"v {x} {y} {z}" for x, y, z in polygon]
        lines.append("f " + " ".join(f"{i}/1/1" for i in range(-len(polygon), 0)))
    return "\r\n".join(lines).encode()


def ply(polygons, form):
    header = (
        f"ply\nformat {form} 1.0\ncomment TextureFile absent.png\nelement vertex {polygons.size // 3}\n"
        "property float x\nproperty float y\nproperty double z\nproperty uchar red\n"
        f"element face {len(polygons)}\nproperty list uchar int vertex_indices\nend_header\n"
    )
    rows = [("ffdB", (*point, 9)) for point in polygons.reshape(-1, 3)]
    rows += [
        (f"B{len(face)}i", (len(face), *face)) for face in np.arange(len(rows)).reshape(len(polygons), -1)
    ]
    if form == "ascii":
        return (header + "".join(" ".join(map(str, row)) + "\n" for _, row in rows)).encode()
    order = ">" if "big" in form else "<"
    return header.encode() + b"".join(struct.pack(order + layout, *row) for layout, row in rows)
