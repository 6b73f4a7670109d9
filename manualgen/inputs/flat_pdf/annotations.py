"""How a page's stamps, notes and form fields look, and where they stand (ISO 32000-1, 12.5)."""

from collections.abc import Iterator
from typing import Any

from pypdf import PageObject, Transformation
from pypdf.generic import NameObject, StreamObject

from manualgen.inputs.flat_pdf.layers import Layers
from manualgen.inputs.flat_pdf.parts import NotKept, box, entry, is_true, numbers

_HIDDEN, _PRINT, _NO_ROTATE, _NO_VIEW = 2, 4, 16, 32
_DEEPEST_FIELD = 32


def appearances(page: PageObject, layers: Layers, form: Any) -> Iterator[tuple[Any, Transformation]]:
    """The drawing of each annotation that a viewer shows, and what puts it in its place.

    `form` is the file's AcroForm, if it has one. Raises NotKept for an annotation whose look is not known.
    """
    for note in (each.get_object() for each in entry(page, "/Annots", ())):
        kind = entry(note, "/Subtype")
        flags = int(entry(note, "/F", 0))
        # A correction may lack the flag for printing. Only links and a form's buttons are for the screen alone.
        is_control = kind == "/Link" or (kind == "/Widget" and _inherited(note, "/V") is None)
        is_shown = not flags & (_HIDDEN | _NO_VIEW) and (flags & _PRINT or not is_control)
        if not is_shown or kind == "/Popup" or not layers.show(entry(note, "/OC")):
            continue
        left, bottom, right, top = box(note["/Rect"])
        if left == right or bottom == top:
            continue
        drawing = _drawing(note)
        if drawing is not None and entry(drawing, "/Resources") is None and entry(form, "/DR"):
            drawing[NameObject("/Resources")] = form.raw_get("/DR")
        if kind == "/Widget":
            _check_field(page, note, drawing, is_redrawn=is_true(form, "/NeedAppearances"))
        elif drawing is None and kind != "/Link":
            raise NotKept(f"an annotation ({str(kind)[1:]}) is stored without its appearance")
        if drawing is not None and layers.show(entry(drawing, "/OC")):
            yield from _placed(note, drawing, page.rotation)


def _drawing(note: Any) -> Any:
    """Its normal appearance; for a tick box or the like, that of its present state."""
    normal = entry(entry(note, "/AP"), "/N")
    if not isinstance(normal, StreamObject):
        normal = entry(normal, entry(note, "/AS") or str(_inherited(note, "/V")))
    return normal if isinstance(normal, StreamObject) else None


def _inherited(field: Any, key: str) -> Any:
    for _ in range(_DEEPEST_FIELD):
        if (value := entry(field, key)) is not None:
            return value
        field = entry(field, "/Parent")
    return None


def _check_field(page: PageObject, field: Any, drawing: Any, *, is_redrawn: bool) -> None:
    """Refuses a filled field whose stored appearance is missing, or is not what a viewer would draw in its place."""
    kind, value = _inherited(field, "/FT"), _inherited(field, "/V")
    if kind == "/Btn":
        is_lost = value not in (None, "/Off") and entry(field, "/AP") is None
    elif kind not in ("/Tx", "/Ch") or value is None:
        is_lost = False
    elif drawing is None:
        is_lost = bool(value)
    elif is_redrawn and isinstance(value, str):
        # A choice may be stored as a code, beside the words that are shown.
        options = (each.get_object() for each in _inherited(field, "/Opt") or ())
        words = next((each[1] for each in options if isinstance(each, list) and each[0] == value), value)
        wanted, drawn = ("".join(each.split()) for each in (words, page.extract_xform_text(drawing)))
        is_lost = wanted != drawn if kind == "/Tx" else wanted not in drawn
    else:
        is_lost = False
    if is_lost:
        raise NotKept(
            f'the form field "{_inherited(field, "/T")}" is stored without an appearance of its value'
        )


def _placed(note: Any, drawing: Any, rotation: int) -> Iterator[tuple[Any, Transformation]]:
    """12.5.5: the drawing's box, under its own matrix, is fitted to the annotation's. Nothing, if it has no size."""
    left, bottom, right, top = box(note["/Rect"])
    x0, y0, x1, y1 = box(drawing["/BBox"])
    a, b, c, d, e, f = numbers(drawing["/Matrix"]) if entry(drawing, "/Matrix") else (1, 0, 0, 1, 0, 0)
    xs, ys = zip(*((a * x + c * y + e, b * x + d * y + f) for x in (x0, x1) for y in (y0, y1)))
    width, height = max(xs) - min(xs), max(ys) - min(ys)
    if width and height:
        fitted = Transformation().translate(-min(xs), -max(ys))
        fitted = fitted.scale((right - left) / width, (top - bottom) / height)
        # One that stays upright on a turned page hangs from its upper left corner.
        upright = fitted.rotate(rotation) if int(entry(note, "/F", 0)) & _NO_ROTATE else fitted
        yield drawing, upright.translate(left, top)
