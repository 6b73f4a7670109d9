"""What the program gives for a stored ship, through its public interface alone, so that any release can run this."""

import json
import warnings
from functools import cache

from click.testing import CliRunner

import manualgen
from manualgen.cli import main

loaded = cache(manualgen.load_ship)


def printed_json(*arguments):
    """Status 1 is let through, since a later release may add a criterion. Bad input is 2."""
    result = CliRunner().invoke(main, [*map(str, arguments), "--json"], catch_exceptions=False)
    assert result.exit_code in (0, 1), result.output
    return json.loads(result.stdout)


def table_rows(ship, name, **axes):
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        return manualgen.make_table(loaded(ship), name, **axes).rows()
