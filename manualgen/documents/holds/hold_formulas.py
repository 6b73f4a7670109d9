"""The formulas of the hold mass curves, in words: only for the cases that a ship has."""

from collections.abc import Sequence

from manualgen.content.document import Prose
from manualgen.content.text import Text
from manualgen.limits.hold_limits import HoldLimits, settings_of
from manualgen.ship.ship import Ship


def _maximum(rule: str, limits: HoldLimits) -> Text:
    design, multi_port = limits.design, limits.service.multi_port
    full_from = "0.67 T" if multi_port else "T"
    most = "M_HD + M_DBF" if design.fuel else "M_HD"
    if len(limits.holds) == 1:
        if rule == "csr" and design.alternate:
            return Text("hold_formula.csr_alternate")
        if rule == "csr":
            return Text("hold_formula.csr_full", draft=full_from)
        if design.alternate:
            return Text("hold_formula.ccs_alternate", most=most)
        return Text("hold_formula.ccs_full", draft=full_from, mass="1.15 M_Full" if multi_port else "M_Full")
    if rule == "ccs" and multi_port:
        if design.alternate:
            return Text("hold_formula.ccs_alternate_pair", most=most)
        return Text("hold_formula.ccs_full", draft=full_from, mass="1.15 M_Full")
    if design.block:
        return Text("hold_formula.csr_block", draft=full_from)
    return Text("hold_formula.csr_full", draft=full_from)


def _minimum(rule: str, limits: HoldLimits) -> Text:
    multi_port = limits.service.multi_port
    if len(limits.holds) == 2:
        return Text("hold_formula.least", draft="0.75 T" if multi_port else "T_HB")
    if limits.design.may_be_empty:
        return Text("hold_formula.ccs_empty" if rule == "ccs" else "hold_formula.csr_empty")
    if rule == "ccs":
        return Text("hold_formula.ccs_least_multi_port" if multi_port else "hold_formula.ccs_least")
    return Text("hold_formula.least", draft="0.83 T") if multi_port else Text("hold_formula.csr_least")


def formulas(ship: Ship, groups: Sequence[HoldLimits]) -> list[Prose]:
    """Each formula that one of these holds or pairs follows, once, with the names of those that do."""
    rule = settings_of(ship).rule
    notes = []
    for count, kind in ((1, "hold"), (2, "pair")):
        names: dict[Text, list[str]] = {}
        for formula in (_maximum, _minimum):
            for limits in groups:
                if len(limits.holds) == count:
                    names.setdefault(formula(rule, limits), []).append(limits.name)
        if names:
            notes.append(Text(f"hold_formula.{rule}_{kind}"))
            notes += [
                Text("hold_formula.line", names=tuple(each), formula=text) for text, each in names.items()
            ]
    return [Prose(note, "note") for note in notes]
