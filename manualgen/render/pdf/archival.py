"""What PDF/A-2b asks of a file, beyond what WeasyPrint's option for it does."""

from typing import Any

VARIANT = "pdf/a-2b"
_CMYK_OPERATORS = (b"/DeviceCMYK cs", b"/DeviceCMYK CS")


def keep_claim_true(pdf: Any) -> None:
    """Mends what the standard forbids in WeasyPrint's file, or else takes away the claim to meet it."""
    for each in pdf.objects:
        extra = getattr(each, "extra", {})
        # ISO 19005-2, 6.2.8.1: a picture may not ask to be smoothed.
        extra.pop("Interpolate", None)
        # Some programs find the claim only if it is plain text.
        if extra.get("Type") == "/Metadata":
            each.compress = False
        # 6.2.4.3: a yard's logo or style sheet may have printer's colours, which sRGB does not define.
        if extra.get("ColorSpace") == "/DeviceCMYK" or _paints_in_cmyk(each):
            pdf.catalog.pop("Metadata", None)


def _paints_in_cmyk(stream: Any) -> bool:
    operators = getattr(stream, "stream", ())
    return any(each in operators for each in _CMYK_OPERATORS)
