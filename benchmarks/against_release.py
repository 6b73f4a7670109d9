"""Against release 1.0.0, installed apart, on that release's own bulk carrier."""

import subprocess
import venv

from measure import ROOT, command, report

RELEASE = "a9da1b2"


def installed_release(scratch):
    """Its Python, and its bulk carrier's folder."""
    source = scratch / "release"
    source.mkdir()
    archive = subprocess.run(["git", "-C", ROOT, "archive", RELEASE], check=True, capture_output=True).stdout
    subprocess.run(["tar", "-x", "-C", source], input=archive, check=True)
    venv.create(scratch / "venv", with_pip=True)
    python = scratch / "venv/bin/python"
    subprocess.run([python, "-m", "pip", "install", "-q", source], check=True, capture_output=True)
    return python, source / "ship_inputs/bulk-carrier"


def against_release(scratch):
    python, ship = installed_release(scratch)
    for what, only, target in (
        ("All documents", (), 2),
        ("Loading manual", ("--only", "loading-manual"), 2.5),
    ):
        theirs = command("build", ship, "-o", scratch / "theirs", *only, python=python, repeats=2)
        ours = command("build", ship, "-o", scratch / "ours", *only, repeats=2)
        times = f"{what}: {ours.seconds:.1f} s against 1.0.0's {theirs.seconds:.1f} s"
        report(times, theirs.seconds / ours.seconds, "times", at_least=target)
        report("  peak memory", ours.megabytes, "MB", at_most=600)
    both = command("build", ship, "-o", scratch / "both", *only, "--lang", "en+zh", repeats=2)
    report(f"The same in en+zh: {both.seconds:.1f} s", both.seconds / ours.seconds, "times", at_most=1.3)
    report("  peak memory", both.megabytes, "MB", at_most=600)
