"""Takes the layers that are switched off out of a page (ISO 32000-1, 8.11: optional content)."""

from collections.abc import Iterator, Sequence
from typing import Any

from pypdf.generic import ArrayObject, ContentStream, NameObject, NumberObject

from manualgen.inputs.flat_pdf.parts import entry

# Its operands and its operator.
Operation = tuple[Any, bytes]

_PAINTS_PATH = {b"S", b"s", b"f", b"F", b"f*", b"B", b"B*", b"b", b"b*"}
_PAINTS_OBJECT = {b"Do", b"sh", b"INLINE IMAGE"}
_SHOWS_TEXT = {b"Tj", b"TJ", b"'", b'"'}
_STARTS_LINE = {b"BT", b"ET", b"Td", b"TD", b"Tm", b"T*", b"'", b'"'}
_INVISIBLE_TEXT = 3


class Layers:
    """Which of a file's layers are both shown and printed when it is opened."""

    def __init__(self, catalogue: Any) -> None:
        properties = entry(catalogue, "/OCProperties")
        settings = entry(properties, "/D")
        self.exist = properties is not None
        # Layers are told apart by identity, as two may have one name.
        self._off: set[int] = set()
        if entry(settings, "/BaseState") == "/OFF":
            self._off = _identities(properties, "/OCGs") - _identities(settings, "/ON")
        self._off |= _identities(settings, "/OFF")
        not_printed = set()
        for use in entry(settings, "/AS", ()):
            event = entry(use.get_object(), "/Event")
            for layer in (each.get_object() for each in entry(use.get_object(), "/OCGs", ())):
                state = entry(entry(entry(layer, "/Usage"), event), f"{event}State")
                if (event, state) == ("/View", "/ON"):
                    self._off.discard(id(layer))
                elif event in ("/View", "/Print") and state == "/OFF":
                    not_printed.add(id(layer))
        self._off |= not_printed

    def show(self, condition: Any) -> bool:
        """Whether content is shown that belongs to a layer, to a set of them, to an expression of them, or to none."""
        condition = None if condition is None else condition.get_object()
        if isinstance(condition, ArrayObject):
            operator, *operands = condition
            states = [self.show(each) for each in operands]
            return {"/And": all(states), "/Or": any(states), "/Not": not any(states)}[operator]
        if entry(condition, "/Type") != "/OCMD":
            return id(condition) not in self._off
        if expression := entry(condition, "/VE"):
            return self.show(expression)
        members = entry(condition, "/OCGs", [])
        states = [self.show(each) for each in (members if isinstance(members, list) else [members])]
        policies = {
            "/AnyOn": any(states),
            "/AllOn": all(states),
            "/AnyOff": not all(states),
            "/AllOff": not any(states),
        }
        return not states or policies[entry(condition, "/P", "/AnyOn")]

    def shown_content(self, stream: Any, resources: Any) -> bytes:
        """A content stream without what its hidden layers paint. Their changes to the pen and the place stay."""
        content = ContentStream(stream, None, "bytes")
        marked = list(self._marked(content.operations, resources))
        content.operations = list(_without_hidden(marked))
        return content.get_data()

    def _marked(self, operations: Sequence[Operation], resources: Any) -> Iterator[tuple[Operation, bool]]:
        """Each operation, and whether it is shown."""
        shown = [True]
        for operands, operator in operations:
            if operator == b"BDC" and operands[0] == "/OC":
                shown.append(shown[-1] and self.show(entry(entry(resources, "/Properties"), operands[1])))
                operands, operator = [NameObject("/Layer")], b"BMC"
            elif operator in (b"BDC", b"BMC"):
                shown.append(shown[-1])
                if not shown[-1]:
                    # The properties may repeat the hidden text.
                    operands, operator = operands[:1], b"BMC"
            elif operator == b"EMC" and len(shown) > 1:
                shown.pop()
            drawn = entry(entry(resources, "/XObject"), operands[0]) if operator == b"Do" else None
            yield (operands, operator), shown[-1] and self.show(entry(drawn, "/OC"))


def _identities(holder: Any, key: str) -> set[int]:
    return {id(each.get_object()) for each in entry(holder, key, ())}


def _moves_shown_text(marked: Sequence[tuple[Operation, bool]], place: int) -> bool:
    """Whether text that is shown starts where the text at this place ends."""
    for later in range(place + 1, len(marked)):
        (_, operator), is_shown = marked[later]
        if operator in _STARTS_LINE:
            break
        if is_shown and operator in _SHOWS_TEXT:
            return True
    return False


def _without_hidden(marked: Sequence[tuple[Operation, bool]]) -> Iterator[Operation]:
    text_modes = [NumberObject(0)]
    for place, ((operands, operator), is_shown) in enumerate(marked):
        if operator == b"q":
            text_modes.append(text_modes[-1])
        elif operator == b"Q" and len(text_modes) > 1:
            text_modes.pop()
        elif operator == b"Tr":
            text_modes[-1] = operands[0]
        if is_shown or operator not in _PAINTS_PATH | _PAINTS_OBJECT | _SHOWS_TEXT:
            yield operands, operator
        elif operator in _PAINTS_PATH:
            yield [], b"n"
        elif operator in _SHOWS_TEXT and _moves_shown_text(marked, place):
            yield from (
                ([NumberObject(_INVISIBLE_TEXT)], b"Tr"),
                (operands, operator),
                ([text_modes[-1]], b"Tr"),
            )
        elif operator == b'"':
            yield from (([operands[0]], b"Tw"), ([operands[1]], b"Tc"), ([], b"T*"))
        elif operator == b"'":
            yield [], b"T*"
