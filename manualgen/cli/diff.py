from pathlib import Path

import click

from manualgen.cli.terminal import (
    PATH,
    json_option,
    print_json,
    warn_of_inputs,
)


@click.command()
@click.argument("old", metavar="OLD_SHIP", type=PATH)
@click.argument("new", metavar="NEW_SHIP", type=PATH)
@json_option
def diff(old: Path, new: Path, as_json: bool) -> None:
    """Say which inputs changed, and which limits became tighter or looser."""
    from manualgen.inputs.load import load_ship
    from manualgen.render.console import print_blocks
    from manualgen.render.text.wording import wording
    from manualgen.review.revision import revision, revision_json, revision_sections

    ships = load_ship(old), load_ship(new)
    found = revision(*ships)
    for ship in ships:
        warn_of_inputs(ship)
    if as_json:
        print_json(revision_json(found))
    else:
        print_blocks(revision_sections(found), wording())
