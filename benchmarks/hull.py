"""Cross curves from a mesh: against navaltoolbox on DTMB 5415, and on a mesh of 300,000 triangles."""

import json
import struct
import subprocess
import sys
import venv

import numpy as np
from measure import ROOT, command, report, seconds

import manualgen
from manualgen.inputs.load import load_ship

DTMB = ROOT.parent / "shared/hulls/dtmb5415.stl"
DISPLACEMENTS = np.linspace(5000, 9500, 10).tolist()
HEELS = np.arange(0, 70, 5.0).tolist()
# navaltoolbox is under the AGPL. It is installed apart, and only its time is taken.
PEER = """
import json, sys, time
import navaltoolbox as peer
path, masses, heels, free = json.loads(sys.argv[1])
calculator = peer.StabilityCalculator(peer.Vessel(peer.Hull(path)), 1025.0)
times = []
for _ in range(3):
    start = time.perf_counter()
    calculator.kn_curve([1000 * mass for mass in masses], heels, lcg=71.0, fixed_trim=None if free else 0.0)
    times.append(time.perf_counter() - start)
print(min(times))
"""


def ship(folder, mesh, free_trim):
    folder.mkdir(exist_ok=True)
    (folder / "ship.toml").write_text(
        'format = 1\n[ship]\nname = "DTMB 5415"\nkeel_laid = 2000-01-01\nlength_bp = 142\nbreadth = 19.06\n'
        "depth = 10.98\nsummer_draft = 6.15\nlightship = { mass = 5000, lcg = 70, vcg = 7.5 }\n"
        f"[hull]\nmesh = '{mesh}'\nfree_trim = {json.dumps(free_trim)}\n"
    )
    return folder


def our_seconds(folder):
    def once():
        loaded = load_ship(folder)
        assert loaded.hull
        return seconds(
            lambda: manualgen.make_table(loaded, "cross-curves", displacement=DISPLACEMENTS, heel=HEELS), 1
        )

    return min(once() for _ in range(3))


def against_navaltoolbox(scratch):
    if not DTMB.exists():
        print(f"Skipped: the DTMB 5415 mesh is not at {DTMB}")
        return
    venv.create(scratch / "peer", with_pip=True)
    python = scratch / "peer" / ("Scripts" if sys.platform == "win32" else "bin") / "python"
    subprocess.run(
        [python, "-m", "pip", "install", "-q", "navaltoolbox==0.9.3"], check=True, capture_output=True
    )
    for name, free in (("fixed", False), ("free", True)):
        case = json.dumps([str(DTMB), DISPLACEMENTS, HEELS, free])
        theirs = float(subprocess.run([python, "-c", PEER, case], check=True, capture_output=True).stdout)
        ours = our_seconds(ship(scratch / name, DTMB, free))
        report(
            f"DTMB KN, {name} trim: {ours:.3f} s against navaltoolbox's {theirs:.2f} s",
            theirs / ours,
            "times",
            at_least=3,
        )


def large_mesh(scratch):
    """Half an ellipsoid with a flat deck."""
    along, around = np.meshgrid(np.linspace(0, np.pi, 501), np.linspace(0, np.pi, 300), indexing="ij")
    size = np.sin(along).round(9)
    rings = np.stack(
        [71 - 71 * np.cos(along), -9.53 * size * np.cos(around), 10.98 * (1 - size * np.sin(around))], axis=-1
    )
    a, b, c, d = rings[:-1], np.roll(rings[:-1], -1, axis=1), np.roll(rings[1:], -1, axis=1), rings[1:]
    triangles = np.concatenate([np.stack(three, axis=2).reshape(-1, 9) for three in ((a, b, c), (a, c, d))])
    facets = np.zeros(len(triangles), [("normal", "<f4", 3), ("corners", "<f4", 9), ("attribute", "<u2")])
    facets["corners"] = triangles
    (scratch / "large.stl").write_bytes(bytes(80) + struct.pack("<I", len(facets)) + facets.tobytes())
    folder = ship(scratch, scratch / "large.stl", True)
    run = command("table", folder, "cross-curves", "--displacement=3000:7500:500", "--heel=0:65:5")
    report(
        f"KN from {len(facets):,} triangles, in {run.seconds:.1f} s: peak memory",
        run.megabytes,
        "MB",
        at_most=1000,
    )
