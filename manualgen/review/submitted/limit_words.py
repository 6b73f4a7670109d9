"""The words by which a title or a heading speaks of a limit."""

import re

from manualgen.inputs.table.headings import mentions

_BOUNDS = (
    "allowable|allowed|allow|permissible|permitted|perm|admissible|max|maximum|maximal|min|minimum|limit|limits|"
    "limiting|lim|crit|critical|required|req|greatest|least|zul|许用|允许|极限|最大|最小|临界"
)
_BOUNDED = (
    "kg|kgs|kgo|kg0|kgf|kgc|vcg|gm|gmt|gom|gmo|gravity|metacentric|moment|moments|mom|mt|ghm|hm|vhm|heel|heeling|"
    "grain|mass|cargo|load|loads|shear|bending|重心|初稳性|力矩|横倾角|载货量|弯矩|剪力"
)
_IN_ONE_WORD = re.compile(
    r"\b(?:(?:kg|vcg|gm)(?:max|min|lim|crit|req|zul)|(?:max|min|lim)(?:kg|vcg|gm)|(?:ahm|aghm|mahm)\b)", re.I
)


def names_a_limit(text: str) -> bool:
    """Whether a text has both a bound and a thing that is bounded, as "MAX. ALLOWABLE G.H.M." and "KG crit" have."""
    text = re.sub(r"(?<=\b[A-Za-z])\.(?=[A-Za-z]\b)", "", text)
    text = re.sub(r"(?i)\bload lines?\b", "", text)
    return bool(_IN_ONE_WORD.search(text)) or (mentions(text, _BOUNDS) and mentions(text, _BOUNDED))
