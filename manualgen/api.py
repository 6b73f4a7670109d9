"""The public Python interface."""

import warnings
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from manualgen.content.table import Table
from manualgen.errors import InputError
from manualgen.inputs.consistency import doubts
from manualgen.inputs.load import load_ship
from manualgen.render.wording import wording
from manualgen.ship.ship import Ship
from manualgen.tables.axes import Axes, Values
from manualgen.tables.catalogue import named_table

__all__ = ["Ship", "Table", "build", "load_ship", "make_table"]


def _values(name: str, given: ArrayLike | None) -> Values:
    if given is None:
        return None
    try:
        values = np.ravel(np.asarray(given, dtype=float))
    except (TypeError, ValueError):
        values = np.empty(0)
    if not len(values) or not np.isfinite(values).all():
        raise InputError(f"{name} must be one number or several.")
    return tuple(values.tolist())


def make_table(
    ship: Ship,
    name: str,
    *,
    trim: ArrayLike | None = None,
    displacement: ArrayLike | None = None,
    draft: ArrayLike | None = None,
    kg: ArrayLike | None = None,
    moment: ArrayLike | None = None,
    level: ArrayLike | None = None,
    heel: ArrayLike | None = None,
) -> Table:
    """The table that `manualgen table` prints. Its warnings are raised as `UserWarning`."""
    given = {
        "trim": trim,
        "displacement": displacement,
        "draft": draft,
        "kg": kg,
        "moment": moment,
        "level": level,
        "heel": heel,
    }
    table = named_table(ship, name, Axes(**{axis: _values(axis, values) for axis, values in given.items()}))
    for warning in (*doubts(ship, ship.results), *map(wording(), table.warnings)):
        warnings.warn(warning, stacklevel=2)
    return table


def build(
    ship: Ship,
    output: str | Path = "output",
    *,
    only: Iterable[str] = (),
    formats: Iterable[str] = (),
    lang: str = "en",
    templates: str | Path | None = None,
) -> list[Path]:
    """Write the files that `manualgen build` writes, and return their paths. It starts no other process."""
    from manualgen.delivery import deliver, input_paths, refuse_loss
    from manualgen.output_folder import output_folder
    from manualgen.publish import Options, render

    options = Options(tuple(only), tuple(formats), lang, templates=Path(templates) if templates else None)
    folder = output_folder(ship.folder, Path(output))
    refuse_loss(folder, options, input_paths(ship, options.templates))
    edition = render(ship, options)
    left_out = [f"{name} is left out: {why}" for name, why in edition.left_out.items()]
    for warning in (*edition.warnings, *left_out):
        warnings.warn(warning, stacklevel=2)
    paths, out_of_date = deliver(edition, folder)
    for warning in out_of_date:
        warnings.warn(warning, stacklevel=2)
    return paths
