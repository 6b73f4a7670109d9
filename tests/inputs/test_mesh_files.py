"""STL, OBJ and PLY as programs write them, and as they arrive damaged."""

import re
import struct
import subprocess
import sys

import numpy as np
import pytest
from pytest import approx
from support.meshes import box, box_quads, obj, ply, stl

from manualgen.base.errors import InputError
from manualgen.inputs.files import read_file
from manualgen.inputs.mesh import triangles as reader

# A prism 20 m wide on an L of 1,040 m2, whose outline is 224 m long. Its two sides are concave.
PROFILE = [(0, 12), (0, 0), (100, 0), (100, 10), (20, 10), (20, 12)]
POINTS = [(x + 0.123456789, y, z) for y in (-10, 10) for x, z in PROFILE]
FACES = [
    [0, 1, 2, 3, 4, 5],
    [11, 10, 9, 8, 7, 6],
    *([(i + 5) % 6, (i + 5) % 6 + 6, i + 6, i] for i in range(6)),
]
OBJ = "".join(f"v {x} {y} {z}\n" for x, y, z in POINTS) + "".join(
    "f " + " ".join(str(i + 1) for i in face) + "\n" for face in FACES
)
PLY = (
    "ply\nformat ascii 1.0\ncomment 船体\nelement vertex 12\nproperty float x\nproperty float y\nproperty float z\n"
    "element face 8\nproperty list uchar int vertex_index\nend_header\n"
    + "".join(" ".join(map(str, row)) + "\n" for row in POINTS + [[len(face), *face] for face in FACES])
)


def text_stl(triangles, name="hull"):
    facets = (
        "facet normal 0 0 0\n outer loop\n"
        + "".join(f"  vertex {x} {y} {z}\n" for x, y, z in each)
        + " endloop\nendfacet\n"
        for each in triangles
    )
    return f"solid {name}\n{''.join(facets)}endsolid {name}\n"


def read(folder, content):
    (folder / "h").write_bytes(content.encode() if isinstance(content, str) else content)
    return reader.read_triangles(read_file(folder / "h"))


def binary_ply(order, name):
    header = PLY[: PLY.index("end_header")].replace("ascii", name).replace("float", "double")
    faces = (struct.pack(f"{order}B{len(face)}i", len(face), *face) for face in FACES)
    return f"{header}end_header\n".encode() + np.array(POINTS, f"{order}f8").tobytes() + b"".join(faces)


PRISMS = {
    "binary ply": binary_ply("<", "binary_little_endian"),
    "big-endian ply": binary_ply(">", "binary_big_endian"),
    "obj": OBJ,
    "tabs": OBJ.replace(" ", "\t"),
    "indented": OBJ.replace("\nf 6", "\n  f 6"),
    "comments": OBJ.replace("\n", " # 船体\r\n").encode("gbk"),
    "continued": OBJ.replace("f 1 2 ", "f 1 2 \\\n"),
    "a path in a name": OBJ.replace("f 1 2 ", "g C:\\hulls\\\nf 1 2 "),
    "utf-16": OBJ.encode("utf-16"),
    "counted back": obj([[POINTS[i] for i in face] for face in FACES]),
    "ply": PLY,
    "ply with empty lines": PLY.replace("\n", "\r\n\r\n").encode("gbk"),
}


@pytest.mark.parametrize("name", PRISMS)
def test_faces_of_any_shape_however_written(tmp_path, name):
    a, b, c = (found := read(tmp_path, PRISMS[name])).transpose(1, 0, 2)
    assert (a * np.cross(b, c)).sum() / 6 == approx(20 * 1040)
    # A face that was cut wrongly would give the same volume, but more area.
    assert np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2 == approx(2 * 1040 + 20 * 224)
    assert found[..., 0].max() == POINTS[2][0]


TWO_SOLIDS = text_stl(box()[:10], "solid vertex 1") + text_stl(box()[10:], "endsolid 船体")


@pytest.mark.parametrize(
    "content",
    [TWO_SOLIDS.encode("gbk"), TWO_SOLIDS.upper(), TWO_SOLIDS.replace("\n", "\r"), stl(box()) + b"\n"],
    ids=["names", "capitals", "CR", "a spare byte"],
)
def test_stl_however_written(tmp_path, content):
    assert read(tmp_path, content).tolist() == box().tolist()


def test_stl_of_facets_alone(tmp_path):
    assert read(tmp_path, re.sub(r".*solid.*\n", "", text_stl(box()))).tolist() == box().tolist()


def test_a_normal_that_is_no_number_is_passed_over_quietly(tmp_path, caplog):
    assert len(read(tmp_path, text_stl(box()).replace("normal 0", "normal -1.#IND"))) == 12
    assert not caplog.records


DAMAGED = {
    "binary ply": PRISMS["binary ply"][:-4],
    "binary stl": stl(box())[:-50],
    "second solid cut": TWO_SOLIDS[: TWO_SOLIDS.rindex("facet normal")],
    "second solid cut before its first vertex": TWO_SOLIDS[: TWO_SOLIDS.index("船体")],
    "ply with a short vertex": PLY.replace(" -10 0\n", " -10\n", 1),
    "vertices of two numbers": re.sub(r"vertex \S+", "vertex", text_stl(box())),
    "a word for a number": text_stl(box()).replace("100.0", "1OO", 1),
    "nan": text_stl(box()).replace("100.0", "nan", 1),
    "ply without its last face": PLY[: PLY.rindex("\n4 ")],
    "ply without its last corner": PLY[: PLY.rindex(" ")],
    "ply without faces": PLY[: PLY.index("\n6 0")],
    "ply with a negative index": PLY.replace("\n6 0", "\n6 -1"),
    "ply with an index too large": PLY.replace("\n6 0", "\n6 12"),
    "obj counted from 0": OBJ.replace("f 1 ", "f 0 "),
    "obj counted too far back": OBJ.replace("f 1 ", "f -13 "),
    "obj with two corners": OBJ + "f 1 2",
}


@pytest.mark.parametrize("name", DAMAGED)
def test_a_damaged_file_is_refused(tmp_path, name):
    with pytest.raises(InputError, match=r"h: .*\. Export it again"):
        read(tmp_path, DAMAGED[name])


@pytest.mark.parametrize(
    "content", [stl(box()), text_stl(box()), obj(box_quads()), ply(box_quads(), "ascii")], ids=range(4)
)
def test_the_limit_on_triangles(tmp_path, monkeypatch, content):
    monkeypatch.setattr(reader, "MOST_TRIANGLES", 12)
    assert len(read(tmp_path, content)) == 12
    monkeypatch.setattr(reader, "MOST_TRIANGLES", 11)
    with pytest.raises(InputError, match="from 4 to"):
        read(tmp_path, content)


WATCHED = """
import sys, pathlib, manualgen.inputs.load
from manualgen.inputs.files import read_file
from manualgen.inputs.mesh.triangles import read_triangles
print("trimesh" in sys.modules)
sys.addaudithook(lambda event, details: event == "open" and "absent" in str(details[0]) and print(details[0]))
print([len(read_triangles(read_file(pathlib.Path(name)))) for name in sys.argv[1:]])
"""


def test_trimesh_is_imported_when_needed_and_opens_no_other_file(tmp_path):
    files = {
        "h.obj": obj(box_quads()),
        "h.ply": ply(box(), "binary_little_endian"),
        "absent.mtl": b"",
        "absent.png": b"",
    }
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    command = [sys.executable, "-c", WATCHED, tmp_path / "h.obj", tmp_path / "h.ply"]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout == "False\n[12, 12]\n"
