"""The sign convention that a heading or a title states, such as "(+ve fwd)" or "negative by the stern"."""

import re

_SIDES = {
    "forward": "fwd|forward|forwards|fore|bow|head|首倾|艏倾|向首|向前|舯前|中前",
    "aft": "aft|abaft|astern|stern|尾倾|艉倾|向尾|向后|舯后|中后",
    "port": "port|左舷|向左",
    "starboard": "starboard|stbd|starb|右舷|向右",
}
_OPPOSITE = {"forward": "aft", "aft": "forward", "port": "starboard", "starboard": "port"}
_SIDE = rf"(?<![a-z])(?:{'|'.join(_SIDES.values())})(?![a-z])"
_SIGN = r"[+-] ?ve\b|\bpos(?:itive|\.)|\bneg(?:ative|\.)"
_BETWEEN = r"(?:[\s=:)]|\b(?:is|are|values?|trim|means|when|if|by|to|the|down|towards?)\b){0,12}"
_STATEMENT = re.compile(
    # A bare sign counts only where it cannot be a hyphen or the sign of a number.
    rf"(?P<sign>{_SIGN}|(?<=[(\[,/] )[+-]|(?<=[(\[])[+-]|\+){_BETWEEN}(?P<side>{_SIDE})"
    rf"|(?P<side_first>{_SIDE})\.?{_BETWEEN}\(?(?P<sign_last>{_SIGN}|为[正负]|[+-](?=\s*(?:[)\],;/]|$)))"
    rf"|(?P<side_alone>{_SIDE})\.? (?=(?:of|from)\b)"
)


def positive_side(text: str) -> tuple[str, str]:
    """The side that a lower-case text calls positive, and the text without those words.

    The side is "forward", "aft", "port" or "starboard"; or empty if the text names none, or contradicts itself.
    """
    signed, unsigned = set(), set()
    for match in _STATEMENT.finditer(text):
        word = match["side"] or match["side_first"] or match["side_alone"]
        side = next(name for name, words in _SIDES.items() if word in words.split("|"))
        sign = match["sign"] or match["sign_last"]
        if not sign:
            unsigned.add(side)
        else:
            signed.add(_OPPOSITE[side] if sign.startswith(("-", "neg", "为负")) else side)
    sides = signed or unsigned
    return (sides.pop(), _STATEMENT.sub(" ", text)) if len(sides) == 1 else ("", text)
