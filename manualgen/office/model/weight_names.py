"""Reads the name of a weight in formulas, as `loading.weight_names` reads it."""

from dataclasses import dataclass

from manualgen.loading import weight_names
from manualgen.office.kit.formulas import Working


@dataclass(frozen=True)
class NameSays:
    """Cells that are true or false, each as the function of `loading.weight_names` with the like name."""

    stores: str
    bulk_grain: str
    light_goods: str
    cargo: str
    water: str
    other_than_timber: str
    timber: str


def name_says(working: Working, name: str) -> NameSays:
    """Writes the working for the cell with a weight's name."""
    spaced = f"LOWER({name})"
    for separator in weight_names.SEPARATORS:
        quoted = separator.replace('"', '""')
        spaced = f'SUBSTITUTE({spaced},"{quoted}"," ")'
    plain = working.let("its words", f'SUBSTITUTE(" "&{spaced}&" ","s "," ")')

    def says(words: weight_names.Words) -> str:
        listed = ",".join(f'"{word}"' for word in words)
        return f"SUMPRODUCT(1*ISNUMBER(FIND({{{listed}}},{plain})))>0"

    grain = working.let("names grain", says(weight_names.GRAIN))
    bags = working.let("names bags", says(weight_names.BAGS))
    light_goods = working.let("names light goods", f"OR({grain},{bags})")
    cargo = working.let("names cargo", f"OR({light_goods},{says(weight_names.GOODS)})")
    stores = working.let("has a word for stores", says(weight_names.STORES))
    beside_cargo = f"AND({stores},NOT({says(weight_names.JOINS)}))"
    is_own = f"IF({cargo},{beside_cargo},OR({stores},{says(weight_names.PERHAPS_STORES)}))"
    timber = working.let("names timber", says(weight_names.TIMBER))
    return NameSays(
        working.let("names stores", f"AND({is_own},NOT({says(weight_names.NOT_STORES)}))"),
        working.let("names bulk grain", f"AND({grain},OR({says(weight_names.IN_BULK)},NOT({bags})))"),
        light_goods,
        cargo,
        working.let("names water", f"AND({says(weight_names.WATER)},NOT({cargo}))"),
        working.let("names no timber", f"AND({says(weight_names.NO_TIMBER)},NOT({timber}))"),
        timber,
    )
