"""Input tables from PDFs and from the workbooks of other offices must read as their closed forms."""

import numpy as np
import pytest
from pytest import approx
from support.booklets import BOX, DRAFTS, HEELS, changed, cross_curves, hydrostatics
from support.office_pdfs import convert, write_html, write_workbook
from support.spreadsheet import needs_libreoffice
from support.typed_pdf import Page, typed, with_banners, write_pdf

from manualgen import InputError, load_ship
from manualgen.inputs.table.reader import Reader
from manualgen.ship.input_tables import (
    CROSS_CURVES,
    FLOODING_ANGLES,
    HULL_SECTIONS,
    HYDROSTATICS,
    SOUNDINGS,
    STRENGTH_LIMITS,
)
from manualgen.ship.table_files import TableFile

# More rows than a page holds.
MANY_DRAFTS = np.arange(2, 8.01, 0.05)
MANY_HEELS = range(5, 76, 5)
HYDRO, KN = hydrostatics(), cross_curves()
MOMENTS = [
    ["Displ", "5.0", "6.0", "7.0"],
    ["8200", "9000", "7000", "5000"],
    ["10250", "8000", "6000", "4000"],
]


def read(path, columns=HYDROSTATICS.columns, **settings):
    """The records of a table, and the warnings as one text."""
    (path.parent / "ship.toml").write_text(BOX.particulars())
    reader = Reader(path.parent, load_ship(path.parent).context)
    records = reader.read([TableFile(file=path.name, **settings)], columns).complete([])
    return records, " ".join(reader.account.all_warnings())


def assert_closed_form(records, name, drafts, exact):
    """Panels give a record each, so only those that have the quantity count."""
    has = ~np.isnan(records[name])
    assert sorted(records["draft"][has]) == approx(sorted(drafts))
    assert records[name][has] == approx(exact(records["draft"][has]), abs=0.0006)


def assert_hydrostatics(records, drafts=DRAFTS):
    given = ~np.isnan(records["displacement"])
    assert records["displacement"][given] == approx(BOX.displacement(records["draft"][given]))
    assert_closed_form(records, "kb", drafts, lambda draft: draft / 2)
    assert_closed_form(records, "km", drafts, BOX.km)


def assert_cross_curves(records, drafts=DRAFTS, heels=HEELS):
    found = sorted(zip(records["displacement"], records["heel"], records["kn"]))
    exact = [(BOX.displacement(d), heel, BOX.kn(d, heel)) for d in drafts for heel in heels]
    assert np.array(found) == approx(np.array(exact), abs=0.0006)


@pytest.fixture
def pdf(tmp_path):
    return lambda pages: write_pdf(tmp_path / "t.pdf", pages)


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize("repeated", [[], HYDRO[:1]])
def test_a_listing_runs_over_pages_to_a_lone_last_row(pdf, repeated, turned):
    pages = with_banners([typed(HYDRO[:12]), typed(repeated + HYDRO[12:-1]), typed(repeated + HYDRO[-1:])])
    records, warnings = read(pdf([Page(lines, turned) for lines in pages]))
    assert_hydrostatics(records)
    assert not warnings


def test_a_table_folded_side_by_side(pdf):
    rows = [[row[0], row[1], row[2], row[7]] for row in HYDRO]
    folded = [rows[0] * 2, *(left + right for left, right in zip(rows[1:14], [*rows[14:], []]))]
    assert_hydrostatics(read(pdf([typed(folded)]))[0])


def test_each_block_has_the_trim_of_its_title(pdf):
    lines = [[f"TRIM {trim} M", "", *typed(HYDRO[:4]), ""] for trim in ("-1.0", "0.0", "1.5")]
    records, warnings = read(pdf(with_banners([lines[0] + lines[1], lines[2]])))
    assert records["trim"].tolist() == [-1] * 3 + [0] * 3 + [1.5] * 3
    assert not warnings


def test_a_matrix_for_each_quantity(pdf):
    lines = []
    for title, column in (("DISPLACEMENT t", 1), ("KB m", 2), ("KMT m", 7)):
        rows = [
            ["DRAFT", "TRIM -1.0", "TRIM 0.0", "TRIM 1.0"],
            *([row[0], *[row[column]] * 3] for row in HYDRO[1:]),
        ]
        lines.append([title, "", *typed(rows)])
    records, _ = read(pdf(with_banners(lines)))
    assert_closed_form(records, "displacement", [*DRAFTS] * 3, BOX.displacement)
    assert_closed_form(records, "km", [*DRAFTS] * 3, BOX.km)


@pytest.mark.parametrize(
    ("columns", "rows"),
    [
        (FLOODING_ANGLES.columns, {"draft": [2, 4, 6], "flooding_angle": [60, 50, 40]}),
        (
            SOUNDINGS,
            {
                "sounding": [1, 2],
                "volume": [100, 200],
                "lcg": [50, 50],
                "vcg": [0.5, 1],
                "inertia": [833, 833],
            },
        ),
        (HULL_SECTIONS, {"x": [0, 0, 100, 100], "y": [10, 10, 10, 10], "z": [0, 10, 0, 10]}),
        (
            STRENGTH_LIMITS.columns,
            {
                "x": [20, 50],
                "hogging": [800, 900],
                "sagging": [600, 700],
                "shear_positive": [40, 50],
                "shear_negative": [20, 30],
            },
        ),
    ],
)
def test_other_tables_by_their_pages_or_without(pdf, columns, rows):
    own = typed([list(rows), *([f"{value:.1f}" for value in row] for row in zip(*rows.values()))], 16)
    path = pdf(with_banners([["CROSS CURVES", *typed(KN)], own]))
    for settings in ({"pages": "2"}, {}):
        records, warnings = read(path, columns, **settings)
        assert {name: records[name].tolist() for name in rows} == rows
        assert ("page 1 are not read" in warnings) == (not settings)


def test_moments_in_the_same_columns_are_not_cross_curves(pdf):
    heels = (10, 20, 30)
    path = pdf(
        [["CROSS CURVES", *typed(cross_curves(heels=heels)), "", "ALLOWABLE MOMENTS", *typed(MOMENTS)]]
    )
    assert_cross_curves(read(path, CROSS_CURVES.columns)[0], heels=heels)


@pytest.mark.parametrize("last", [changed(HYDRO, -1, 1, "")[-1], [*HYDRO[-1], "7.7"]])
def test_a_lone_last_row_that_is_not_read_is_warned_of(pdf, last):
    records, warnings = read(pdf([typed(HYDRO[:-1]), typed([HYDRO[0], last] if "" in last else [last])]))
    assert len(records) == len(DRAFTS) - 1
    assert "page 2 are not read" in warnings


def test_a_trim_stated_over_another_table_is_warned_of(pdf):
    path = pdf([["HYDROSTATICS, TRIM 1.0 M", *typed(HYDRO), "", "CROSS CURVES", *typed(KN)]])
    assert "stated over an earlier table" in read(path, CROSS_CURVES.columns)[1]
    assert "earlier table" not in read(path)[1]


@pytest.mark.parametrize(
    "page",
    [Page([], picture=1), *(Page(typed(HYDRO), picture=0.7, hidden=how) for how in ("invisible", "under"))],
)
def test_a_scan_is_refused_alone_and_named_among_other_pages(pdf, page):
    with pytest.raises(InputError, match="this is a scan"):
        read(pdf([page]))
    assert "page 2 may be a scan" in read(pdf([typed(HYDRO), page]))[1]


def test_a_slip_and_a_wrong_page_are_refused_by_place(pdf):
    path = pdf([typed(changed(HYDRO, 3, 7, "14.5B3"))])
    with pytest.raises(InputError, match='page 1, line 4, column "KMT"'):
        read(path)
    with pytest.raises(InputError, match="no page 2"):
        read(path, pages="2")


CALC_STYLES = {
    "plain": {},
    "panels": {"width": 16},
    "headed panels": {"width": 16, "repeat": "headings", "grid": True, "margins": True},
    "keyed panels": {"width": 16, "repeat": "headings key", "margins": True},
    "landscape": {"repeat": "key", "landscape": True, "grid": True},
}
WRITER_STYLES = {"ruled": {}, "tight": {"style": ""}, "left": {"style": 'width="100%"', "align": "left"}}


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("office")
    tables = {
        "Hydrostatics": hydrostatics(MANY_DRAFTS),
        "Cross curves": cross_curves(MANY_DRAFTS, MANY_HEELS),
    }
    files = [
        write_workbook(folder / f"{title} {name}.xlsx", rows, title, **style)
        for title, rows in tables.items()
        for name, style in CALC_STYLES.items()
    ]
    booklet = {"Hydrostatics": hydrostatics(MANY_DRAFTS), "Cross curves": KN, "Allowable moments": MOMENTS}
    files += [write_html(folder / f"{name}.html", booklet, **style) for name, style in WRITER_STYLES.items()]
    convert(files, folder)
    # One run of LibreOffice writes one format.
    for form in ("xls", "ods"):
        convert(files[:1], folder, form)
    return folder


@needs_libreoffice
@pytest.mark.long
def test_what_libreoffice_saves_and_prints(printed):
    """One test, so that LibreOffice runs once even when the tests are spread over several processes."""
    for name in [*(f"{style}.pdf" for style in CALC_STYLES), "plain.xls", "plain.ods"]:
        records, warnings = read(printed / f"Hydrostatics {name}")
        assert_hydrostatics(records, MANY_DRAFTS)
        assert not warnings, name
    for name in CALC_STYLES:
        records, warnings = read(printed / f"Cross curves {name}.pdf", CROSS_CURVES.columns)
        assert_cross_curves(records, MANY_DRAFTS, MANY_HEELS)
        assert not warnings, name
    for name in WRITER_STYLES:
        assert_hydrostatics(read(printed / f"{name}.pdf")[0], MANY_DRAFTS)
        assert_cross_curves(read(printed / f"{name}.pdf", CROSS_CURVES.columns)[0])


def test_a_charts_scale_further_on_is_no_panel_of_the_table(tmp_path):
    scale = ["KMT", *(f"{km:>7}" for km in (13, 12, 11))]
    table = [row[:2] for row in HYDRO[:4]]
    write_pdf(tmp_path / "b.pdf", [["HYDROSTATICS", *typed(table), "", "", "CURVES", "", *scale]])
    (tmp_path / "ship.toml").write_text(BOX.particulars())
    reader = Reader(tmp_path, load_ship(tmp_path).context)
    records = reader.read([TableFile(file="b.pdf")], HYDROSTATICS.columns)
    assert "km" not in records.values and len(records) == 3
    assert "the other numbers in page 1" in reader.account.tables[0].unused
