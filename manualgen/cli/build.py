from contextlib import closing
from pathlib import Path

import click

from manualgen.base.errors import InputError
from manualgen.cli.terminal import (
    BAD_INPUT,
    FAILED,
    PATH,
    comma_separated,
    jobs_option,
    language_option,
    show_error,
    templates_option,
    warn,
)


@click.command()
@click.argument("ships", metavar="SHIP...", type=PATH, nargs=-1, required=True)
@click.option(
    "-o", "--output", type=PATH, default="output", show_default=True, help="Where each ship's folder goes."
)
@click.option(
    "--only",
    metavar="DOC,...",
    callback=comma_separated,
    help="These documents, instead of all that the inputs allow.",
)
@click.option(
    "--format",
    "formats",
    metavar="pdf,html,xlsx,csv",
    callback=comma_separated,
    help="These formats, instead of pdf, xlsx and csv. Without Pango, html takes the place of pdf.",
)
@click.option(
    "--strict",
    is_flag=True,
    help="End with status 1 unless every seagoing condition and sequence passes, with every subject covered.",
)
@click.option("--condition", metavar="NAME", help="Open ship-office filled in with this loading condition.")
@language_option
@templates_option
@jobs_option
def build(
    ships: tuple[Path, ...],
    output: Path,
    only: tuple[str, ...],
    formats: tuple[str, ...],
    strict: bool,
    condition: str | None,
    lang: str,
    templates: Path | None,
    jobs: int | None,
) -> None:
    """Write each ship's documents as PDF, Excel and CSV, or as web pages.

    \b
    The documents:
      allowable-moments, critical-heel, kg-limits, hold-mass, hold-volumes,
      hydrostatics, grain-manual, sequences, loading-manual, ship-office.
    Only when named:
      loading-booklet, untrimmed-ends.
    """
    from manualgen.publishing.fleet import editions, refuse_loss_in_fleet
    from manualgen.publishing.options import Options
    from manualgen.publishing.output_folder import deliver, output_folder
    from manualgen.publishing.workers import usual_worker_count

    options = Options(only, formats, lang, templates=templates, strict=strict, condition=condition)
    folders = [output_folder(ship, output) for ship in ships]
    refuse_loss_in_fleet(ships, folders, options)
    failed = 0
    all_pass = True
    with closing(editions(ships, options, jobs or usual_worker_count())) as made:
        for number, (ship, folder) in enumerate(zip(ships, folders), 1):
            click.echo(f"[{number}/{len(ships)}] {ship}", err=True)
            edition = next(made)
            try:
                if isinstance(edition, InputError):
                    raise edition
                if folder in folders[: number - 1]:
                    raise InputError(
                        f"{ship}: another ship's folder has the same name, and {folder} is hers."
                    )
                for warning in edition.warnings:
                    warn(warning)
                for name, reason in edition.left_out.items():
                    click.echo(f"left out: {name}: {reason}", err=True)
                paths, out_of_date = deliver(edition, folder)
                for path in paths:
                    click.echo(path)
                for warning in out_of_date:
                    warn(warning)
                for line in edition.not_passing:
                    click.echo(f"not passed: {line}", err=True)
                    all_pass = False
            except InputError as error:
                show_error(error)
                failed += 1
    if failed:
        if len(ships) > 1:
            click.echo(f"{failed} of {len(ships)} ships could not be built.", err=True)
        raise click.exceptions.Exit(BAD_INPUT)
    if not all_pass:
        raise click.exceptions.Exit(FAILED)
