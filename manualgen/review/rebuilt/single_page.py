"""Verifies one web page that has come without its output folder. The page itself says how it was built."""

from pathlib import Path

from manualgen.base.errors import InputError
from manualgen.base.version import __version__
from manualgen.documents.catalogue import DOCUMENTS
from manualgen.inputs.files import read_file
from manualgen.publishing.options import Options
from manualgen.publishing.publish import render
from manualgen.review.rebuilt.html_changes import html_changes
from manualgen.review.rebuilt.html_source import page_source
from manualgen.review.rebuilt.outputs import MOST_MEGABYTES, FileReport, Verification
from manualgen.ship.ship import Ship


def verify_page(ship: Ship, path: Path, templates: Path | None = None) -> Verification:
    """Writes the page again, in memory, and compares the two. Raises InputError if `build` did not write it."""
    found = read_file(path, MOST_MEGABYTES).content()
    try:
        meta = page_source(found).meta
    except InputError:
        meta = {}
    name = meta.get("manualgen-document", "")
    if name not in DOCUMENTS or DOCUMENTS[name].compose is None:
        raise InputError(
            f"{path}: this is not a page that `manualgen build` wrote, so it cannot be regenerated. To check a "
            "table in it, save that as CSV or Excel, and say which it is with --table."
        )
    if not meta.get("manualgen-templates"):
        templates = None
    elif not templates:
        raise InputError(
            f"{path}: it was built with the yard's own templates. Give their folder with --templates."
        )
    options = Options((name,), ("html",), meta.get("manualgen-language", "en"), templates=templates)
    regenerated = render(ship, options).files[f"{name}.html"]
    version = meta.get("generator", "").removeprefix("manualgen ") or __version__
    places = [] if found == regenerated else html_changes(found, regenerated, version)
    if not places:
        state = "identical" if found == regenerated else "same_content"
    elif meta.get("manualgen-fingerprint") != ship.fingerprint:
        state = "outdated"
    else:
        # Without a manifest, an edit cannot be told from other templates or another version's results.
        state = "unlike"
    report = FileReport(path.name, state, [], places, version)
    return Verification(version, [], [], [], [report], [], templates=templates)
