from pathlib import Path
from typing import Any

import click

from manualgen.cli.terminal import PATH, axis_options, note, warn, warn_of_inputs


@click.command()
@click.argument("ship", type=PATH)
@click.argument("name", metavar="TABLE")
@axis_options
@click.option("--case", help="For kg-limits, cross-curves and angles: one of the ship's [[cases]].")
def table(ship: Path, name: str, case: str | None, **axes: Any) -> None:
    """Print one table as CSV.

    \b
    TABLE is one of:
      allowable-moments, critical-heel, kg-limits, grain-kg-limits, hold-mass,
      hold-volumes, filled-holds, grain-min-gm, coastal-moments,
      coastal-allowable-moments, hydrostatics, cross-curves, angles, windage,
      bonjean, tanks, soundings, soundings-by-trim, deadweight-scale,
      conditions, strength-limits, flooding, flooding-limits, sequences.

    L is a list, 1,2,3, or from:to:step with the end included.
    """
    from manualgen.inputs.load import load_ship
    from manualgen.render.text.wording import wording
    from manualgen.tables.axes import Axes
    from manualgen.tables.cases import is_case_note
    from manualgen.tables.catalogue import exported_table, ship_for_table

    loaded = load_ship(ship)
    result = exported_table(ship_for_table(loaded, name, case), name, Axes(**axes))
    warn_of_inputs(loaded)
    for warning in result.warnings:
        (note if is_case_note(warning) else warn)(wording()(warning))
    click.echo(result.to_csv(), nl=False)
