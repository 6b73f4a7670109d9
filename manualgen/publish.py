"""Makes a ship's documents, as bytes."""

import contextlib
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor, Future
from dataclasses import dataclass, field
from pathlib import Path

from manualgen import progress
from manualgen.content.table import Table
from manualgen.documents.catalogue import DOCUMENTS
from manualgen.errors import InputError, MissingInput, suggest
from manualgen.inputs.consistency import doubts
from manualgen.manifest import NAME, BuildOptions, manifest_of, template_hashes
from manualgen.office.workbook import office_workbook
from manualgen.render.html import Typesetter
from manualgen.render.overrides import overriding_files
from manualgen.render.pdf import pdf, why_no_pdf
from manualgen.render.wording import wording
from manualgen.render.xlsx import workbook
from manualgen.ship.ship import Ship
from manualgen.tables.catalogue import named_table
from manualgen.workers import workers

FORMATS = ("pdf", "xlsx", "csv")
_Files = dict[str, bytes | Future[bytes]]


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


def _begun(ship: Ship, name: str, formats: tuple[str, ...], typeset: Typesetter, pool: Executor) -> _Files:
    """Every number is worked out here, once; the workers only turn finished documents into files."""
    entry, files = DOCUMENTS[name], _Files()
    if entry.compose is None:
        if "xlsx" not in formats:
            raise MissingInput(f"{name} is a workbook, and xlsx is not among the formats.")
        return {f"{name}.xlsx": office_workbook(ship, typeset.say)}
    document = entry.compose(ship)
    if "pdf" in formats:
        files[f"{name}.pdf"] = pool.submit(pdf, typeset(document))
    if "xlsx" in formats:
        files[f"{name}.xlsx"] = pool.submit(workbook, document, typeset.say)
    if "csv" in formats:
        files |= {
            f"csv/{table.name}.csv": table.to_csv().encode() for table in _available(ship, entry.tables)
        }
    return files


def render(ship: Ship, options: Options, jobs: int = 1) -> Edition:
    edition, english, files = Edition(), wording(), _Files()
    formats = _formats(options, edition)
    typeset = Typesetter(wording(options.language, options.templates), options.templates)
    # Starting a worker takes a second, which only several PDFs repay.
    with workers(min(jobs, len(options.chosen)) if "pdf" in formats else 1) as pool:
        for name in options.chosen:
            progress.report(name)
            try:
                files |= _begun(ship, name, formats, typeset, pool)
            except MissingInput as missing:
                if options.documents and not options.lenient:
                    raise
                edition.left_out[name] = str(missing)
                continue
            edition.warnings += [
                english(each) for table in _available(ship, DOCUMENTS[name].tables) for each in table.warnings
            ]
        edition.files = {
            name: each if isinstance(each, bytes) else each.result() for name, each in files.items()
        }
    if not edition.files:
        raise InputError(
            f"{ship.file}: the inputs allow no document.", *dict.fromkeys(edition.left_out.values())
        )
    edition.warnings = list(dict.fromkeys([*doubts(ship, ship.loaders), *edition.warnings]))
    made = tuple(name for name in options.chosen if name not in edition.left_out)
    recorded = BuildOptions(
        documents=made,
        formats=tuple(each for each in FORMATS if each in formats),
        language=options.language,
        templates=template_hashes(options.templates),
    )
    edition.files[NAME] = manifest_of(ship, recorded, edition.files).to_bytes()
    return edition
