"""Takes out of a yard's cover and style sheet whatever a browser would fetch or run.

The page's Content-Security-Policy forbids most of it too, but not a redirection or an early connection, and not
every program that opens HTML obeys it. Each function adds what it took out to `removed`.
"""

import re
from html import escape
from typing import Any

import lxml.html
import tinycss2  # type: ignore[import-untyped]

_ACTIVE_ELEMENTS = re.compile(
    "script|meta|link|base|i?frame|frameset|object|embed|applet|audio|video|source|track|form|set|animate"
    # A browser may read the content of these otherwise than we do.
    "|noscript|noembed|noframes|plaintext|xmp|textarea|template|math"
)
_ADDRESS_ATTRIBUTES = ("src", "srcset", "href", "xlink:href", "background", "poster", "ping")
# In these, any string is an address.
_ADDRESS_FUNCTIONS = ("url", "src", "image", "image-set", "-webkit-image-set")
_LONGEST_QUOTED = 60


def _is_within(address: str) -> bool:
    return address.strip().lower().startswith(("data:", "#"))


def _addresses(token: Any) -> list[str]:
    if token.type == "url":
        return [token.value]
    if token.type == "function" and token.lower_name in _ADDRESS_FUNCTIONS:
        return [argument.value for argument in token.arguments if argument.type == "string"]
    return []


def _kept_tokens(tokens: list[Any], removed: list[str]) -> list[Any]:
    kept = []
    remaining = iter(tokens)
    for token in remaining:
        if token.type == "at-keyword" and token.lower_value == "import":
            removed.append("@import")
            # The rule runs to the next semicolon.
            next((each for each in remaining if each == ";"), None)
        elif outside := [address for address in _addresses(token) if not _is_within(address)]:
            removed.append(outside[0][:_LONGEST_QUOTED])
            kept.append(tinycss2.parse_one_component_value("none"))
        elif token.type != "error":
            if token.type == "function":
                token.arguments = _kept_tokens(token.arguments, removed)
            elif token.type.endswith("block"):
                token.content = _kept_tokens(token.content, removed)
            kept.append(token)
    return kept


def contained_css(css: str, removed: list[str]) -> str:
    """The CSS with no address outside the page, and nothing that could end the element in which it stands."""
    tokens = tinycss2.parse_component_value_list(css, skip_comments=True)
    return re.sub(r"<(?=[/!?A-Za-z])", r"\\3c ", tinycss2.serialize(_kept_tokens(tokens, removed)))


def _contain_attributes(element: Any, removed: list[str]) -> None:
    for name, value in element.items():
        if name.startswith("on") or (name in _ADDRESS_ATTRIBUTES and not _is_within(value)):
            removed.append(f'{name}="{value[:_LONGEST_QUOTED]}"')
            del element.attrib[name]
        elif name == "style" or (name not in _ADDRESS_ATTRIBUTES and "url(" in value.lower()):
            element.set(name, contained_css(value, removed))


def contained_html(html: str, removed: list[str]) -> str:
    """A part of a page with every element closed, and with no script and no address outside the page."""
    # A logo may be longer than the parser takes by default.
    parser = lxml.html.HTMLParser(encoding="utf-8", huge_tree=True, remove_comments=True, remove_pis=True)
    body = lxml.html.document_fromstring(f"<html><body>{html}".encode(), parser).body
    for element in list(body.iterdescendants()):
        if _ACTIVE_ELEMENTS.fullmatch(element.tag):
            removed.append(f"<{element.tag}>")
            element.drop_tree()
            continue
        _contain_attributes(element, removed)
        if element.tag == "style":
            element.text = contained_css(element.text or "", removed)
    return escape(body.text or "") + "".join(lxml.html.tostring(child, encoding="unicode") for child in body)
