"""What the user asks of a build: its documents, formats, language and templates."""

from dataclasses import dataclass
from pathlib import Path

from manualgen.base.errors import InputError, suggest
from manualgen.documents.catalogue import DOCUMENTS
from manualgen.render.layout.overrides import overriding_files
from manualgen.render.pdf.printing import why_no_pdf
from manualgen.render.text.wording import wording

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
        return [name for name, recipe in DOCUMENTS.items() if recipe.by_default]


def formats_to_make(options: Options) -> tuple[tuple[str, ...], list[str]]:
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
