"""Tables are set cell by cell if, and only if, a yard's style sheet bears on them."""

import pytest

from manualgen.render.layout.overrides import restyles_tables


@pytest.mark.parametrize(
    ("css", "bears_on_tables"),
    [
        ("td { color: navy }", True),
        ("TBODY { color: navy }", True),
        ("h1, div > .ruled { color: navy }", True),
        (":is(h1, th) { color: navy }", True),
        ("@media print { tr:nth-child(even) { background: #eee } }", True),
        ("main { color: black; td:first-child { color: navy } }", True),
        ("body { FONT: 9pt serif }", True),
        ("@page { @top-left { font-family: serif } }", True),
        ("h1 { color: } } p { color: red } td { color: navy", True),
        ("", False),
        ("/* the table of contents */ nav { font-size: 9pt }", False),
        ("/* td { font-family: serif } */", False),
        ('h1::after { content: "table {" }', False),
        (".table-of-contents, #table, .form-feed { display: table }", False),
    ],
)
def test_a_style_sheet_is_read_as_css(tmp_path, css, bears_on_tables):
    (tmp_path / "yard.css").write_text(css, encoding="utf-8")
    assert restyles_tables(tmp_path) == bears_on_tables
