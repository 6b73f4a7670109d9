"""`verify` of a booklet that comes with no ship folder."""

from collections.abc import Sequence
from pathlib import Path

import click

from manualgen.base.errors import InputError
from manualgen.cli.reports import refuse_same_file, write_document
from manualgen.cli.terminal import FAILED, print_json, warn


def verify_alone(
    booklet: Path,
    given: Sequence[str],
    pages: str,
    tolerance: str | None,
    pdf: Path | None,
    html: Path | None,
    lang: str,
    *,
    as_json: bool,
) -> None:
    """Prints the review, and writes those of its reports that have a path."""
    from manualgen.base.tolerance import Tolerance
    from manualgen.base.writing import refuse_overwriting
    from manualgen.render.console import print_blocks
    from manualgen.render.text.wording import wording
    from manualgen.review import report
    from manualgen.review.alone.findings import document_of, review_json, review_sections
    from manualgen.review.alone.given import given_files
    from manualgen.review.alone.limits import review_of_file

    if booklet.is_dir():
        raise InputError(
            f"{booklet}: this is a folder. After a ship's folder, name the OUTPUT_FOLDER or FILE to check."
        )
    say = wording(lang)
    refuse_same_file(pdf=pdf, html=html)
    refuse_overwriting(filter(None, (pdf, html)), [booklet, *given_files(given)])
    asked = Tolerance.parsed(tolerance) if tolerance else None
    review = review_of_file(booklet, given, pages, asked)
    for warning in (warning for table in review.tables for warning in table.warnings):
        warn(warning)
    write_document(lambda: document_of(review, booklet), lang, pdf, html)
    if as_json:
        print_json(review_json(review))
    else:
        print_blocks(review_sections(review, booklet, report.SHOWN_IN_TERMINAL), say)
    if not review.passed:
        raise click.exceptions.Exit(FAILED)
