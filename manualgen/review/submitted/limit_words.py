"""The words by which a title or a heading speaks of a limit, and of which."""

import re

from manualgen.inputs.table.blocks import DataBlock
from manualgen.inputs.table.headings import mentions

# A longer line is prose, and no title.
MOST_TITLE_WORDS = 14
_BOUNDS = (
    "allowable|allowed|allow|permissible|permitted|perm|admissible|max|maximum|maximal|min|minimum|limit|limits|"
    "limiting|lim|crit|critical|required|req|greatest|least|zul|许用|允许|极限|最大|最小|临界"
)
_BOUNDED = (
    "kg|kgs|kgo|kg0|kgf|kgc|vcg|gm|gmt|gom|gmo|gravity|metacentric|moment|moments|mom|mt|ghm|hm|vhm|heel|heeling|"
    "grain|mass|cargo|load|loads|shear|bending|重心|初稳性|力矩|横倾角|载货量|弯矩|剪力"
)
_KG = "kg|kgo|kg0|kgf|kgc|kgmax|maxkg|vcg|gravity|重心"
_GM = "gm|gmt|gom|gmo|gm0|g0m|gmf|gmmin|mingm|metacentric|初稳性"
_VOLUMETRIC = "volumetric|vhm|m4|m⁴|体积矩"
_IN_ONE_WORD = re.compile(
    r"\b(?:(?:kg|vcg|gm)(?:max|min|lim|crit|req|zul)|(?:max|min|lim)(?:kg|vcg|gm)|(?:ahm|aghm|mahm)\b)", re.I
)


def names_a_limit(text: str) -> bool:
    """Whether a text has both a bound and a thing that is bounded, as "MAX. ALLOWABLE G.H.M." and "KG crit" have."""
    text = re.sub(r"(?<=\b[A-Za-z])\.(?=[A-Za-z]\b)", "", text)
    text = re.sub(r"(?i)\bload lines?\b", "", text)
    return bool(_IN_ONE_WORD.search(text)) or (mentions(text, _BOUNDS) and mentions(text, _BOUNDED))


def other_quantity(block: DataBlock, across: str) -> str:
    """What a matrix of grain limits has in place of KG, or of moments in t m; empty if it has those.

    Its figures look the same, so only the nearest heading or title that names either can tell.
    """
    if across not in ("kg", "moment") or not any(each.across for each in block.headings):
        return ""
    titles = (line for line in reversed(block.titles[-4:]) if len(line.split()) <= MOST_TITLE_WORDS)
    # Of a matrix that was read by columns, the corner is in no heading.
    corner = [row.text for row in (block.transposed_from or [])[:1]]
    lines = [" ".join([*corner, *block.heading_lines, *(each.text for each in block.headings)]), *titles]
    if not mentions(next((line for line in lines if mentions(line, f"{_KG}|{_GM}")), "kg"), _KG):
        return "GM"
    of_moments = next((line for line in lines if mentions(line, f"{_VOLUMETRIC}|t m|tm")), "t m")
    return "" if mentions(of_moments, "t m|tm") else "volumetric moments"
