"""Makes a ship's documents, as bytes."""

import contextlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from manualgen import progress
from manualgen.content.table import Table
from manualgen.documents.catalogue import DOCUMENTS
from manualgen.errors import InputError, MissingInput, suggest
from manualgen.inputs.consistency import doubts
from manualgen.manifest import NAME, BuildOptions, manifest_of, template_hashes
from manualgen.office.workbook import office_book
from manualgen.render.html import Typesetter
from manualgen.render.overrides import overriding_files
from manualgen.render.pdf import pdf, why_no_pdf
from manualgen.render.wording import wording
from manualgen.render.xlsx import workbook
from manualgen.ship.ship import Ship
from manualgen.tables.catalogue import named_table
from manualgen.workers import Backlog, backlog

FORMATS = ("pdf", "xlsx", "csv")


@dataclass(frozen=True)
class Options:
    """With no documents or formats named: all that the inputs and the machine allow."""

    documents: tuple[str, ...] = ()
    formats: tuple[str, ...] = ()
    language: str = "en"
    # Leave out a named document that the inputs do not allow, as if it had not been named.
    lenient: bool = False
    templates: Path | None = None

    def __post_init__(self) -> None:
        overriding_files(self.templates)
        wording(self.language, self.templates)
        for kind, names, known in (
            ("document", self.documents, DOCUMENTS),
            ("format", self.formats, FORMATS),
        ):
            for name in names:
                if name not in known:
                    raise InputError(f'There is no {kind} "{name}". {suggest(name, known)}')

    @property
    def chosen(self) -> list[str]:
        return [
            name
            for name, entry in DOCUMENTS.items()
            if (name in self.documents if self.documents else entry.by_default)
        ]


@dataclass
class Edition:
    """A ship's finished files, by their paths within her output folder."""

    files: dict[str, bytes] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    left_out: dict[str, str] = field(default_factory=dict)


def _formats(options: Options, edition: Edition) -> tuple[str, ...]:
    formats = options.formats or FORMATS
    if "pdf" in formats and why_no_pdf():
        if options.formats:
            raise InputError(why_no_pdf())
        edition.warnings.append(f"No PDF was made. {why_no_pdf()}")
        return FORMATS[1:]
    return formats


def _available(ship: Ship, names: Iterable[str]) -> Iterator[Table]:
    for name in names:
        with contextlib.suppress(MissingInput):
            yield named_table(ship, name)


def _composed(
    ship: Ship, name: str, formats: tuple[str, ...], typeset: Typesetter, pdfs: Backlog
) -> Callable[[], bytes]:
    """Works out the document, once for all formats, and starts on its PDF. Gives the way to its workbook."""
    compose = DOCUMENTS[name].compose
    if compose is None:
        if "xlsx" not in formats:
            raise MissingInput(f"{name} is a workbook, and xlsx is not among the formats.")
        return office_book(ship, typeset.say).to_bytes
    document = compose(ship)
    if "pdf" in formats:
        markup = typeset(document)
        pdfs.add(f"{name}.pdf", partial(pdf, markup), len(markup.html))
    return partial(workbook, document, typeset.say)


def render(ship: Ship, options: Options, jobs: int = 1) -> Edition:
    edition, english, workbooks = Edition(), wording(), {}
    typeset = Typesetter(wording(options.language, options.templates), options.templates)
    # Starting a worker takes a second, which only several PDFs repay.
    with backlog(
        min(jobs, len(options.chosen)) if "pdf" in (options.formats or FORMATS) else 1, why_no_pdf
    ) as pdfs:
        formats = _formats(options, edition)
        for name in options.chosen:
            progress.report(name)
            try:
                workbooks[f"{name}.xlsx"] = _composed(ship, name, formats, typeset, pdfs)
            except MissingInput as missing:
                if options.documents and not options.lenient:
                    raise
                edition.left_out[name] = str(missing)
                continue
            for table in _available(ship, DOCUMENTS[name].tables):
                edition.warnings += map(english, table.warnings)
                if "csv" in formats:
                    edition.files[f"csv/{table.name}.csv"] = table.to_csv().encode()
        edition.warnings = list(dict.fromkeys([*doubts(ship, ship.loaders), *edition.warnings]))
        progress.report("writing")
        edition.files |= {name: make() for name, make in workbooks.items() if "xlsx" in formats}
        edition.files = dict(sorted((edition.files | pdfs.results()).items()))
    if not edition.files:
        raise InputError(
            f"{ship.file}: the inputs allow no document.", *dict.fromkeys(edition.left_out.values())
        )
    made = tuple(name for name in options.chosen if name not in edition.left_out)
    recorded = BuildOptions(
        documents=made,
        formats=tuple(each for each in FORMATS if each in formats),
        language=options.language,
        templates=template_hashes(options.templates),
    )
    edition.files[NAME] = manifest_of(ship, recorded, edition.files).to_bytes()
    return edition
