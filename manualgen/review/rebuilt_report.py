"""What came of building our own outputs again, as sections of a report and as JSON."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from typing import Any

from manualgen.base.version import __version__
from manualgen.content.document import Block, Prose, Section
from manualgen.content.text import Text
from manualgen.loading.verdict import Verdict
from manualgen.review.rebuilt.caveats import Caveats
from manualgen.review.rebuilt.changes import direction
from manualgen.review.rebuilt.outputs import FileReport, Verification
from manualgen.review.report import cell_json, excess_blocks, listed_cells
from manualgen.review.submitted.comparison import Comparison, unsafe_excesses


def _file_section(report: FileReport, most: int) -> Section:
    if report.state == "outdated" and not report.name.endswith(".csv"):
        # A document that only follows its changed inputs needs no list of every sheet's new fingerprint.
        report = replace(report, places=[])
    finding = Text(f"review.file_{report.state}")
    if report.state == "differs" and report.built_with != __version__:
        finding = Text("review.file_of_other_version", was=report.built_with, now=__version__)
    cells = Comparison("", report.cells)
    blocks = [
        Prose(finding),
        *excess_blocks([cells]),
        *listed_cells(cells.differences, most, with_direction=True),
    ]
    if report.places:
        blocks.append(Prose("\n".join(report.places[:most]), "bullets"))
    if len(report.places) > most:
        blocks.append(Prose(Text("review.more", count=len(report.places) - most)))
    return Section(report.name, tuple(blocks))


def _conditions(caveats: Caveats) -> Prose:
    if caveats.conditions is None:
        return Prose(Text("review.conditions_unknown"), "warning")
    total = len(caveats.conditions)
    if not caveats.not_passing:
        return Prose(Text("review.conditions_pass", total=total) if total else Text("review.no_conditions"))
    names = tuple(
        Text("review.condition", name=name, verdict=verdict.label)
        for name, verdict in caveats.not_passing.items()
    )
    return Prose(Text("review.conditions_not_passing", count=len(names), total=total, names=names), "warning")


def _caveat_blocks(caveats: Caveats, most: int) -> Iterator[Block]:
    yield _conditions(caveats)
    if caveats.templates:
        yield Prose(Text("review.own_templates", names=tuple(caveats.templates)), "warning")
    for each in caveats.replaced[:most]:
        ours, theirs = (" ".join(text.split()) for text in (each.ours, each.theirs))
        yield Prose(Text("review.replaced", file=each.file, name=each.key, ours=ours, theirs=theirs))
    if len(caveats.replaced) > most:
        yield Prose(Text("review.more", count=len(caveats.replaced) - most))


def verification_sections(result: Verification, caveats: Caveats, most: int) -> tuple[Section, ...]:
    """The result, and then a section for each file that is at fault, with at most so many differences."""
    findings = {
        "changed_inputs": result.changed_inputs,
        "edited_outputs": result.names("edited"),
        "outdated_outputs": result.names("outdated"),
        "links": result.links,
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
        verdict=Text("review.is_reproduced") if result.verdict == Verdict.PASS else result.verdict.label,
    )
    files = (_file_section(report, most) for report in result.faults)
    return Section(Text("review.result"), (*blocks, Prose(total), *_caveat_blocks(caveats, most))), *files


def verification_json(result: Verification, caveats: Caveats) -> dict[str, Any]:
    """The fields that `verify --json` prints for an output folder."""
    return {
        "verdict": result.verdict.value,
        "passed": result.verdict == Verdict.PASS,
        "conditions_not_passing": None
        if caveats.conditions is None
        else [{"name": name, "verdict": verdict.value} for name, verdict in caveats.not_passing.items()],
        "templates": caveats.templates,
        "replaced_wording": [asdict(each) for each in caveats.replaced],
        "links": result.links,
        "largest_unsafe": {
            report.name: unsafe_excesses(report.cells)[0].largest for report in result.faults if report.cells
        },
        "tables_not_found": [],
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
