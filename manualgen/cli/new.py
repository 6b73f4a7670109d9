from pathlib import Path

import click

from manualgen.cli.terminal import PATH


@click.command()
@click.argument("folder", type=PATH)
@click.option(
    "--example", metavar="NAME", help="Copy an example ship: bulk-carrier, coaster or multipurpose."
)
@click.option("--xlsx", is_flag=True, help="Put the tables in one workbook instead of CSV files.")
def new(folder: Path, example: str | None, xlsx: bool) -> None:
    """Start a ship folder. Nothing is ever overwritten."""
    from manualgen.inputs.scaffold import new_ship

    for path in new_ship(folder, example, xlsx):
        click.echo(path)
    click.echo(f'Edit {folder / "ship.toml"} and the tables, then run: manualgen check "{folder}"', err=True)
