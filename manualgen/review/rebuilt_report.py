"""What came of building our own outputs again, as sections of a report and as JSON."""

from dataclasses import replace
from typing import Any

from manualgen.base.version import __version__
from manualgen.content.document import Prose, Section
from manualgen.content.text import Text
from manualgen.loading.verdict import Verdict
from manualgen.review.rebuilt.changes import direction
from manualgen.review.rebuilt.outputs import FileReport, Verification
from manualgen.review.report import cell_json, listed_cells
from manualgen.review.submitted.comparison import Comparison


def _file_section(report: FileReport, most: int) -> Section:
    if report.state == "outdated" and not report.name.endswith(".csv"):
        # A document that only follows its changed inputs needs no list of every sheet's new fingerprint.
        report = replace(report, places=[])
    finding = Text(f"review.file_{report.state}")
    if report.state == "differs" and report.built_with != __version__:
        finding = Text("review.file_of_other_version", was=report.built_with, now=__version__)
    worst_first = Comparison("", report.cells).differences
    blocks = [Prose(finding), *listed_cells(worst_first, most, with_direction=True)]
    if report.places:
        blocks.append(Prose("\n".join(report.places[:most]), "bullets"))
    if len(report.places) > most:
        blocks.append(Prose(Text("review.more", count=len(report.places) - most)))
    return Section(report.name, tuple(blocks))


def verification_sections(result: Verification, most: int) -> tuple[Section, ...]:
    """The result, and then a section for each file that is at fault, with at most so many differences."""
    findings = {
        "changed_inputs": result.changed_inputs,
        "edited_outputs": result.names("edited"),
        "outdated_outputs": result.names("outdated"),
    }
    remarks = {
        "resaved": result.resaved_inputs,
        "other_libraries": result.other_libraries,
        "same_content": result.names("same_content"),
        "unlisted": result.unlisted,
    }
    blocks = [
        Prose(Text(f"review.{key}", names=tuple(names)), "warning")
        for key, names in findings.items()
        if names
    ]
    if result.built_with != __version__:
        blocks.append(Prose(Text("review.other_version", was=result.built_with, now=__version__)))
    blocks += [Prose(Text(f"review.{key}", names=tuple(names))) for key, names in remarks.items() if names]
    total = Text(
        "review.reproduced",
        count=len(result.reports) - len(result.faults),
        others=len(result.faults),
        verdict=(Verdict.PASS if result.passed else Verdict.FAIL).label,
    )
    files = (_file_section(report, most) for report in result.faults)
    return Section(Text("review.result"), (*blocks, Prose(total))), *files


def verification_json(result: Verification) -> dict[str, Any]:
    """The fields that `verify --json` prints for an output folder."""
    return {
        "passed": result.passed,
        "built_with": result.built_with,
        "version": __version__,
        "changed_inputs": result.changed_inputs,
        "identical": result.names("identical"),
        "same_content": result.names("same_content"),
        "files": [
            {"name": report.name, "state": report.state, "places": report.places} for report in result.faults
        ],
        "unlisted": result.unlisted,
        "differences": [
            {"file": report.name, **cell_json(cell), "direction": direction(cell.submitted, cell.regenerated)}
            for report in result.faults
            for cell in Comparison("", report.cells).differences
        ],
    }
