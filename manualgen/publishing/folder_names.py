"""Where a ship's files go. It is apart from the build, so that `view` need not import that."""

import os
from pathlib import Path

from manualgen.inputs.load import ship_folder

# The page of `view`. It lies among the files of a build, and is no part of it.
VIEW_NAME = "view.html"


def output_folder(ship: Path, output: Path) -> Path:
    """The folder under `output` that takes this ship's files."""
    return output / Path(os.path.abspath(ship_folder(ship))).name  # noqa: PTH100 - a link keeps its own name


def signal_name(page_name: str) -> str:
    """The name of the small file beside a watched page, from which the open page learns of a new version."""
    return f"{page_name}.js"
