"""The blank form on which an officer works out a loading of grain."""

from manualgen.content.document import Facts, Prose, Section
from manualgen.content.text import Text
from manualgen.documents.kit.common import fact
from manualgen.ship.ship import Ship
from manualgen.tables.forms import grain_holds_form, grain_weights_form

_VOYAGE_FIELDS = ("voyage", "trim")
_RESULT_FIELDS = (
    "displacement",
    "km",
    "kg",
    "gm",
    "free_surface_correction",
    "max_kg",
    "kg_fluid",
    "grain_moment",
    "master",
    "allowable_moment",
    "date",
)


def blank_fields(names: tuple[str, ...]) -> Facts:
    """Labelled spaces to write in."""
    return Facts(tuple(fact(name, "") for name in names), two_columns=True, is_form=True)


def blank_form(ship: Ship) -> Section:
    """The form, in the order of the worked example: the holds, the weights, and the results."""
    blocks = (
        blank_fields(_VOYAGE_FIELDS),
        grain_holds_form(ship),
        Prose(Text("grain_manual.form_note"), "note"),
        grain_weights_form(ship),
        blank_fields(_RESULT_FIELDS),
    )
    return Section(Text("grain_manual.form"), blocks, new_page=True)
