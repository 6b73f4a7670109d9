"""The steps of one ship's build, from the inputs to the bytes of each file.

`options` says what is asked for, `files` what that makes, and `makers` which process makes it.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from manualgen.base import progress
from manualgen.base.errors import InputError, MissingInput
from manualgen.documents.catalogue import DOCUMENTS
from manualgen.planning.sequences.catalogue import sequence_names, worked_sequence
from manualgen.planning.standard.conditions import all_assessed
from manualgen.publishing.files import DocumentFiles
from manualgen.publishing.makers import Makers, started_makers
from manualgen.publishing.manifest import BuildOptions, Manifest, manifest_of, template_hashes
from manualgen.publishing.options import FORMATS, Options, formats_to_make
from manualgen.ship.ship import Ship


@dataclass(frozen=True)
class Edition:
    """A ship's finished files, by their paths within the output folder."""

    files: dict[str, bytes]
    manifest: Manifest
    warnings: list[str]
    # Why each document was left out, by its name.
    left_out: dict[str, str]
    # With `strict`: a line for each seagoing condition and each sequence that does not pass in full.
    not_passing: tuple[str, ...] = ()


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


def _hand_out(options: Options, documents: DocumentFiles, makers: Makers) -> dict[str, str]:
    """Composes each document, and gives its files to the makers. Returns why any was left out, by its name."""
    left_out = {}
    for name in options.chosen:
        progress.report(name)
        makers.prepare_for(DOCUMENTS[name])
        try:
            files = documents.of(name)
        except MissingInput as missing:
            if options.documents and not options.lenient:
                raise
            left_out[name] = str(missing)
            continue
        for file in files:
            makers.take(file)
    return left_out


def render(ship: Ship, options: Options, jobs: int = 1) -> Edition:
    """Every file of a build, in memory, made in at most `jobs` processes."""
    # Hashed before they are used: a template that is edited meanwhile then shows as changed.
    templates = template_hashes(options.templates)
    with started_makers(ship, options, jobs) as makers:
        formats, format_warnings = formats_to_make(options)
        documents = DocumentFiles(ship, options, formats)
        left_out = _hand_out(options, documents, makers)
        # This process does all its other work before it waits for the workers.
        not_passing = tuple(_not_passing(ship)) if options.strict else ()
        progress.report("writing")
        files = makers.make_own()
        warnings = list(dict.fromkeys([*makers.input_warnings(), *format_warnings, *documents.warnings]))
        files = dict(sorted((files | makers.collect()).items()))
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
