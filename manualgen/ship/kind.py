"""The kind of ship, which decides the rules that apply to her."""

import re
from enum import StrEnum


class ShipKind(StrEnum):
    """The values of `[ship] kind`."""

    BULK_CARRIER = "bulk_carrier"
    ORE_CARRIER = "ore_carrier"
    GENERAL_CARGO = "general_cargo"
    OTHER = "other"


# For each kind, its English words and its Chinese ones. A type that names several kinds takes the first here,
# which has the most rules.
_WORDS = {
    ShipKind.BULK_CARRIER: (
        r"bulk|bulkers?|bulk-?carriers?|combination|obo",
        r"散货|散貨|散装|散裝|散粮|兼用船",
    ),
    ShipKind.ORE_CARRIER: (r"ore|vloc", r"矿砂|礦砂|矿石|礦石"),
    ShipKind.GENERAL_CARGO: (r"general cargo|dry cargo|multi-? ?purpose|mpp|mpv", r"杂货|雜貨|干货|多用途"),
}


def kind_named_in(ship_type: str) -> ShipKind | None:
    """The kind that whole words of a free text name, such as "Bulk carrier". None if they name none."""
    # Break bulk is general cargo.
    text = re.sub(r"break[- ]?bulk", "general cargo", ship_type.lower())
    for kind, (english, chinese) in _WORDS.items():
        if re.search(rf"(?<![a-z])(?:{english})(?![a-z])|{chinese}", text):
            return kind
    return None
