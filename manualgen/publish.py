"""Builds a ship's documents, and puts them in place all together or not at all."""

import contextlib
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from manualgen import progress
from manualgen.content.table import Table
from manualgen.documents.catalogue import DOCUMENTS
from manualgen.errors import InputError, MissingInput, suggest
from manualgen.inputs.consistency import doubts
from manualgen.inputs.load import ship_folder
from manualgen.manifest import NAME, BuildOptions, manifest_of
from manualgen.office.workbook import office_workbook
from manualgen.render.pdf import PdfMaker, why_no_pdf
from manualgen.render.wording import wording
from manualgen.render.xlsx import workbook
from manualgen.ship.ship import Ship
from manualgen.tables.catalogue import named_table

FORMATS = ("pdf", "xlsx", "csv")


@dataclass(frozen=True)
class Options:
    """With no documents or formats named: all that the inputs and the machine allow."""

    documents: tuple[str, ...] = ()
    formats: tuple[str, ...] = ()
    language: str = "en"
    # Leave out a named document that the inputs do not allow, as if it had not been named.
    lenient: bool = False

    def __post_init__(self) -> None:
        wording(self.language)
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


def _document_files(ship: Ship, name: str, formats: tuple[str, ...], pdfs: PdfMaker) -> dict[str, bytes]:
    entry = DOCUMENTS[name]
    files: dict[str, bytes] = {}
    if entry.compose is None:
        if "xlsx" not in formats:
            raise MissingInput(f"{name} is a workbook, and xlsx is not among the formats.")
        return {f"{name}.xlsx": office_workbook(ship, pdfs.say)}
    document = entry.compose(ship)
    if "csv" in formats:
        files |= {
            f"csv/{table.name}.csv": table.to_csv().encode() for table in _available(ship, entry.tables)
        }
    if "xlsx" in formats:
        files[f"{name}.xlsx"] = workbook(document, pdfs.say)
    if "pdf" in formats:
        files[f"{name}.pdf"] = pdfs.pdf(document)
    return files


def render(ship: Ship, options: Options) -> Edition:
    edition, english = Edition(), wording()
    formats, pdfs = _formats(options, edition), PdfMaker(wording(options.language))
    for name in options.chosen:
        progress.report(name)
        try:
            edition.files |= _document_files(ship, name, formats, pdfs)
        except MissingInput as missing:
            if options.documents and not options.lenient:
                raise
            edition.left_out[name] = str(missing)
            continue
        edition.warnings += [
            english(each) for table in _available(ship, DOCUMENTS[name].tables) for each in table.warnings
        ]
    if not edition.files:
        raise InputError(
            f"{ship.file}: the inputs allow no document.", *dict.fromkeys(edition.left_out.values())
        )
    edition.warnings = list(dict.fromkeys([*doubts(ship, ship.loaders), *edition.warnings]))
    made = tuple(name for name in options.chosen if name not in edition.left_out)
    recorded = BuildOptions(
        documents=made, formats=tuple(each for each in FORMATS if each in formats), language=options.language
    )
    edition.files[NAME] = manifest_of(ship, recorded, edition.files).to_bytes()
    return edition


def output_folder(ship: Path, output: Path) -> Path:
    return output / Path(os.path.abspath(ship_folder(ship))).name  # noqa: PTH100 - a link keeps its own name


def leftovers(folder: Path, edition: Edition) -> list[str]:
    """Documents of an earlier build that this one does not replace; they may rest on other inputs."""
    found = (
        path.relative_to(folder).as_posix()
        for pattern in ("*.pdf", "*.xlsx", "csv/*.csv")
        for path in folder.glob(pattern)
    )
    return sorted(name for name in found if name not in edition.files)


def replace_files(folder: Path, files: Mapping[str, bytes]) -> list[Path]:
    """Write every file, or leave the folder as it was."""
    target = folder
    try:
        folder.mkdir(parents=True, exist_ok=True)
        staging = Path(tempfile.mkdtemp(prefix=".building-", dir=folder))
    except OSError as error:
        raise InputError(f"{folder}: cannot be written: {error.strerror}.") from None
    moves: list[tuple[Path, Path]] = []
    try:
        for number, content in enumerate(files.values()):
            (staging / f"new-{number}").write_bytes(content)
        for number, name in enumerate(files):
            target = folder / name
            target.parent.mkdir(exist_ok=True)
            if target.is_dir():
                raise IsADirectoryError(0, "a folder has that name")
            steps = [(target, staging / f"old-{number}")] if target.exists() else []
            for source, destination in [*steps, (staging / f"new-{number}", target)]:
                moves.append((source, destination))
                source.replace(destination)
    except BaseException as error:
        _undo(reversed(moves))
        shutil.rmtree(staging, ignore_errors=True)
        if isinstance(error, OSError):
            raise InputError(
                f"{target}: cannot be replaced: {error.strerror}. Close it if it is open. No output was changed."
            ) from None
        raise
    shutil.rmtree(staging, ignore_errors=True)
    return [folder / name for name in files]


def _undo(moves: Iterable[tuple[Path, Path]]) -> None:
    for source, destination in moves:
        if not source.exists():
            destination.replace(source)
