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
# which has the most rules. "Dry cargo" is none of them, as a bulk carrier is a dry cargo ship too.
_WORDS = {
    ShipKind.BULK_CARRIER: (
        r"bulk|bulkers?|bulk-?carriers?|combination|obo",
        r"散货|散貨|散装|散裝|散粮|兼用船",
    ),
    ShipKind.ORE_CARRIER: (r"ore|vloc", r"矿砂|礦砂|矿石|礦石"),
    ShipKind.GENERAL_CARGO: (r"general cargo|multi-? ?purpose|mpp|mpv", r"杂货|雜貨|多用途"),
    ShipKind.OTHER: (
        r"tankers?|tankship|vlcc|ulcc|lng carrier|lpg|(?:gas|products?|chemical|crude|oil) carrier|"
        r"container ?(?:ship|vessel|carrier|feeder)|^container$|boxship|reefer|refrigerated|livestock|cattle|"
        r"ro[-/ ]?ro|ro-?pax|con-?ro|roll[- ]on|(?:car|truck|vehicles?) carrier|pct?c|pcc|ferry|passenger|cruise|"
        r"yacht|heavy[- ]?(?:lift|load)|offshore|supply|dredger|tug|drill ?ship|fpso|cable|research|fishing|"
        r"trawler|icebreaker",
        r"油船|油轮|油輪|液货|液貨|化学品|化學品|液化|集装箱|集裝箱|貨櫃|冷藏|牲畜|牲口|滚装|滾裝|汽车运输|客船|客滚|"
        r"邮轮|渡船|渡轮|重吊|半潜|挖泥|拖船|渔船|工程船|海工",
    ),
}
# In m: the length from which a bulk carrier has rules of her own (SOLAS XII/4, UR S1A).
LARGE_FROM = 150


def kind_named_in(ship_type: str) -> ShipKind | None:
    """The kind that whole words of a free text name, such as "Bulk carrier". None if they name none."""
    # Break bulk is general cargo.
    text = re.sub(r"break[- ]?bulk", "general cargo", ship_type.lower())
    for kind, (english, chinese) in _WORDS.items():
        if re.search(rf"(?<![a-z])(?:{english})(?![a-z])|{chinese}", text):
            return kind
    return None
