"""The register of all criteria. A `Criterion` joins it by being declared in any module of this folder."""

import importlib
import pkgutil
from functools import cache

from manualgen import rules
from manualgen.rules.criterion import Criterion


@cache
def all_criteria() -> tuple[Criterion, ...]:
    """Each criterion once, by module in alphabetical order, and then in the order of declaration."""
    modules = (
        importlib.import_module(each.name)
        for each in pkgutil.iter_modules(rules.__path__, f"{rules.__name__}.")
    )
    found = (each for module in modules for each in vars(module).values() if isinstance(each, Criterion))
    return tuple(dict.fromkeys(found))
