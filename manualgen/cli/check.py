from pathlib import Path

import click

from manualgen.cli.terminal import BAD_INPUT, FAILED, PATH


@click.command()
@click.argument("ship", type=PATH)
@click.option("--strict", is_flag=True, help="End with status 1 if there is any warning.")
def check(ship: Path, strict: bool) -> None:
    """Report every error and every doubtful value in a ship's files."""
    from manualgen.review.check import check as check_ship

    found = check_ship(ship)
    for kind, messages in (("error", found.errors), ("warning", found.warnings)):
        for message in messages:
            click.echo(f"{kind}: {message}", err=True)
    for note in found.notes:
        click.echo(f"note: {note}")
    if found.errors or found.warnings:
        click.echo(f"{ship}: {len(found.errors)} to mend, {len(found.warnings)} to look at.")
    else:
        click.echo(f"{ship}: all in order.")
    if found.errors:
        raise click.exceptions.Exit(BAD_INPUT)
    if found.tables_differ_from_hull or (strict and found.warnings):
        raise click.exceptions.Exit(FAILED)
