"""Makes a ship's documents, as bytes."""

import contextlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from manualgen.base import progress
from manualgen.base.errors import InputError, MissingInput, suggest
from manualgen.content.table import Table
from manualgen.documents.catalogue import DOCUMENTS
from manualgen.inputs.plausibility.consistency import input_warnings
from manualgen.office.workbook import office_book
from manualgen.planning.sequences.catalogue import sequence_names, worked_sequence
from manualgen.planning.standard.conditions import all_assessed
from manualgen.publishing.ahead import URGENT, Ahead, planning_calls, warning_calls
from manualgen.publishing.backlog import Job, backlog
from manualgen.publishing.manifest import MANIFEST_NAME, BuildOptions, Manifest, manifest_of, template_hashes
from manualgen.render.layout.overrides import overriding_files
from manualgen.render.pdf.html import Typesetter
from manualgen.render.pdf.printing import pdf, why_no_pdf
from manualgen.render.text.wording import Wording, wording
from manualgen.render.web.page import WebPages
from manualgen.render.xlsx.workbook import workbook
from manualgen.ship.ship import Ship
from manualgen.tables.catalogue import exported_table

FORMATS = ("pdf", "html", "xlsx", "csv")


@dataclass(frozen=True)
class Options:
    """What to build. By default, all that the inputs allow: as PDF (or without Pango as HTML), Excel and CSV."""

    documents: tuple[str, ...] = ()
    formats: tuple[str, ...] = ()
    language: str = "en"
    # Leave out a named document that the inputs do not allow, as if it had not been named.
    lenient: bool = False
    templates: Path | None = None
    # Also work out which conditions and sequences do not pass in full. It changes no document.
    strict: bool = False
    # The name of the condition that the office workbook opens with.
    condition: str | None = None

    def __post_init__(self) -> None:
        # Called for their errors: a bad template folder or language is refused before any work is done.
        overriding_files(self.templates)
        wording(self.language, self.templates)
        for kind, names, known in (
            ("document", self.documents, DOCUMENTS),
            ("format", self.formats, FORMATS),
        ):
            for name in names:
                if name not in known:
                    raise InputError(f'There is no {kind} "{name}". {suggest(name, known)}')
        if self.condition is not None and "ship-office" not in self.chosen:
            raise InputError('--condition fills in the office workbook. Add "ship-office" to --only.')

    @property
    def chosen(self) -> list[str]:
        """The names of the documents to build, in the order of the catalogue."""
        if self.documents:
            return [name for name in DOCUMENTS if name in self.documents]
        return [name for name, entry in DOCUMENTS.items() if entry.by_default]


@dataclass(frozen=True)
class Edition:
    """A ship's finished files, by their paths within her output folder."""

    files: dict[str, bytes]
    manifest: Manifest
    warnings: list[str]
    # Why each document was left out, by its name.
    left_out: dict[str, str]
    # With `strict`: a line for each seagoing condition and each sequence that does not pass in full.
    not_passing: tuple[str, ...] = ()


def output_names(options: Options) -> list[str]:
    """The files that a build with these options may write, on any machine, if the inputs allow every one."""
    formats = options.formats or FORMATS
    names = {MANIFEST_NAME}
    for document in options.chosen:
        if DOCUMENTS[document].compose:
            names.update(f"{document}.{each}" for each in ("pdf", "html") if each in formats)
        if "xlsx" in formats:
            names.add(f"{document}.xlsx")
        if "csv" in formats:
            names.update(f"csv/{table}.csv" for table in DOCUMENTS[document].tables)
    return sorted(names)


def every_output_name() -> list[str]:
    """The files that any build can write, but for the manifest."""
    return [name for name in output_names(Options(tuple(DOCUMENTS))) if name != MANIFEST_NAME]


def _formats(options: Options) -> tuple[tuple[str, ...], list[str]]:
    """The formats to make, and a warning if HTML takes the place of PDF because this machine cannot make that."""
    formats = options.formats or ("pdf", "xlsx", "csv")
    if "pdf" in formats and options.chosen != ["ship-office"] and why_no_pdf():
        if options.formats:
            raise InputError(f"{why_no_pdf()} Or use --format html, and print from a browser.")
        instead = (
            "No PDF was made. The documents are written as HTML instead: open them in a browser to print."
        )
        return ("html", "xlsx", "csv"), [f"{instead} {why_no_pdf()}"]
    return formats, []


def _available_tables(ship: Ship, names: Iterable[str]) -> Iterator[Table]:
    for name in names:
        with contextlib.suppress(MissingInput):
            yield exported_table(ship, name)


def _office(ship: Ship, formats: tuple[str, ...], say: Wording, condition: str | None) -> Callable[[], bytes]:
    """Works out the office workbook, and returns a function that writes it."""
    if "xlsx" not in formats:
        raise MissingInput("ship-office is a workbook, and xlsx is not among the formats.")
    return office_book(ship, say, condition).to_bytes


def _not_passing(ship: Ship) -> Iterator[str]:
    """A line for each seagoing condition and each sequence that does not pass with every subject covered."""
    judgements = [
        (f'condition "{each.name}"', each.judgement)
        for each in all_assessed(ship)
        if each.condition.is_seagoing
    ]
    judgements += [
        (f'sequence "{name}"', worked_sequence(ship, name).judgement) for name in sequence_names(ship)
    ]
    for name, judgement in judgements:
        verdict = judgement.strictly().verdict
        if verdict.is_adverse:
            not_covered = (
                f"; not covered: {', '.join(judgement.not_covered)}" if judgement.not_covered else ""
            )
            yield f"{name}: {verdict}{not_covered}"


def _processes(options: Options, calculations: int, jobs: int) -> int:
    """Starting a worker takes a second, which one small document does not repay."""
    pdfs = len(options.chosen) if "pdf" in (options.formats or FORMATS) else 1
    return min(jobs, pdfs + calculations)


def render(ship: Ship, options: Options, jobs: int = 1) -> Edition:
    """Every file of a build, in memory, made in at most `jobs` processes."""
    # Hashed before they are used: a template that is edited meanwhile then shows as changed.
    templates = template_hashes(options.templates)
    typeset = Typesetter(wording(options.language, options.templates), options.templates)
    web_pages = WebPages(typeset.say, options.templates, [each.path for each in ship.description.attachments])
    files: dict[str, bytes] = {}
    makers: dict[str, Callable[[], bytes]] = {}
    queued: dict[str, Job[bytes]] = {}
    # Workers print the PDFs. But a lone one would only lose time on the way, so they get its workbook instead.
    is_alone = len(options.chosen) == 1
    left_out: dict[str, str] = {}
    to_plan = planning_calls(ship, [DOCUMENTS[name] for name in options.chosen])
    to_check = warning_calls(ship)
    with backlog(ship, _processes(options, len(to_plan) + len(to_check), jobs)) as shared:
        planning = Ahead(ship, shared, to_plan, URGENT)
        checking = Ahead(ship, shared, to_check, 0)
        formats, warnings = _formats(options)
        for name in options.chosen:
            progress.report(name)
            entry = DOCUMENTS[name]
            if "conditions" in entry.tables:
                # That table needs the KG limits, which this process can work out while the others plan.
                list(_available_tables(ship, ["kg-limits"]))
            if entry.shows_conditions or "sequences" in entry.tables:
                planning.finish()
            try:
                document = entry.compose(ship) if entry.compose else None
                if document is None:
                    makers[f"{name}.xlsx"] = _office(ship, formats, typeset.say, options.condition)
            except MissingInput as missing:
                if options.documents and not options.lenient:
                    raise
                left_out[name] = str(missing)
                continue
            if document and "html" in formats:
                makers[f"{name}.html"] = partial(web_pages, document, name)
            if document and "xlsx" in formats:
                make = partial(workbook, document, typeset.say)
                if is_alone:
                    queued[f"{name}.xlsx"] = shared.add(make, 1)
                else:
                    makers[f"{name}.xlsx"] = make
            if document and "pdf" in formats:
                markup = typeset(document)
                if is_alone:
                    makers[f"{name}.pdf"] = partial(pdf, markup)
                else:
                    queued[f"{name}.pdf"] = shared.add(partial(pdf, markup), len(markup.html))
            for table in _available_tables(ship, entry.tables):
                warnings += map(wording(), table.warnings)
                if "csv" in formats:
                    files[f"csv/{table.name}.csv"] = table.to_csv().encode()
        not_passing = tuple(_not_passing(ship)) if options.strict else ()
        progress.report("writing")
        files |= {name: make() for name, make in makers.items()}
        checking.finish()
        warnings = list(
            dict.fromkeys([*input_warnings(ship, used_only=False), *warnings, *web_pages.warnings])
        )
        files |= zip(queued, shared.results(list(queued.values())), strict=True)
    files = dict(sorted(files.items()))
    if not files and not options.lenient:
        raise InputError(f"{ship.file}: the inputs allow no document.", *dict.fromkeys(left_out.values()))
    recorded = BuildOptions(
        documents=tuple(name for name in options.chosen if name not in left_out),
        formats=tuple(each for each in FORMATS if each in formats),
        language=options.language,
        templates=templates,
        condition=None if "ship-office" in left_out else options.condition,
    )
    return Edition(files, manifest_of(ship, recorded, files), warnings, left_out, not_passing)
