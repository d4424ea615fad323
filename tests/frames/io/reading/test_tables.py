import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from frames.io.reading.tables import read_table
from sections.errors import InputError


@pytest.fixture
def table(tmp_path):
    def write_and_read(text, encoding="utf-8"):
        (tmp_path / "t.csv").write_bytes(text.encode(encoding))
        return read_table(tmp_path / "t.csv")

    return write_and_read


@pytest.mark.parametrize(
    "text",
    [
        "T,Sa\n0.5,1.25\n2,0.3\n",
        "T;Sa\r\n0,5;1,25\r\n2;0,3",
        "sep=;\nT;Sa\n0.5;1.25\n2;0.3\n",
        "T\tSa\n0,5\t1,25\n2\t0,3\n",
        "T\tSa\n0.5\t\t1.25\n2\t0.3\n",
        "  t   SA\n 0.5  1.25\n 2  3.0D-01\n",
        "T Sa\n0,5 1,25\n2 0,3\n",
        'T, Sa\n"0,5", "1,25"\n"2", "0,3"\n',
        "Site spectrum,,\n,,\nT,Sa,\n0.5,1.25,\n,,\n\n2,0.3,\n",
        "Spectrum, site C\nT,Sa\n0.5,1.25\n2,0.3\n",
        "Exported,2024\nT,Sa\n0.5,1.25\n2,0.3\n",
        "# made by a program\n# T Sa\n0.5 1.25\n# 1 1\n2 0.3\n",
        ",T,Sa\n0,0.5,1.25\n1,2,0.3\n",
        "T,Sa\n۰٫۵,۱/۲۵\n٢,٠.٣\n",
        "T،Sa\n۰.۵،۱.۲۵\n۲،۰.۳\n",
        'note,T,Sa\n"two\nlines, 5",0.5,1.25\n,2,0.3\n',
        "```csv\nT,Sa\n０．５,1.25\n2,0.3\n```\n",
        "T Sa\n---- ----\n0.5 1.25\n2 0.3\n",
        "2003 edition of the code\nT Sa\n0.5 1.25\n2 0.3\n",
        "#,T,Sa\n#1,0.5,1.25\n#2,2,0.3\n",
    ],
)
def test_every_spelling_gives_the_clean_table(table, text):
    read = table(text)
    assert read.has_header
    assert read.numbers("T").tolist() == [0.5, 2]
    assert read.numbers("Sa").tolist() == [1.25, 0.3]


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("0.1\n-0.2\n", [[0.1, -0.2]]),
        ("0,1\n-0,2\n", [[0.1, -0.2]]),
        ("0,1\n1,2\n", [[0, 1], [1, 2]]),
        ("El Centro 1940 north south\n0 .1\n.02 -.2\n", [[0, 0.02], [0.1, -0.2]]),
        ("Spectrum\nfor the site of 2003\n0.1\n-0.2\n", [[0.1, -0.2]]),
        ("Spectrum\n0;1,5\n1;2\n", [[0, 1], [1.5, 2]]),
    ],
)
def test_tables_without_a_header(table, text, columns):
    read = table(text)
    assert not read.has_header
    assert [read.numbers(column).tolist() for column in read.columns] == columns


@pytest.mark.parametrize("text", ["T,Sa\ns,g\n1,2\n", "T (s) Sa (g)\n1 2\n", "T;Sa\n[s];[g]\n1;2\n"])
def test_units_join_the_names(table, text):
    assert table(text).columns == ("T (s)", "Sa (g)")


def test_a_unit_is_not_repeated(table):
    assert table("d_mm,rho_percent,fc\nmm,%,MPa\n1,2,3\n").columns == ("d_mm", "rho_percent", "fc (MPa)")


@pytest.mark.parametrize(
    ("text", "value"),
    [('a,b\n"1,500",0.5\n', 1500), ("a;b\n1,500;0,5\n", 1.5), ("a;b\n1.500,5;1\n", 1500.5), ("a;b\n1 500;1\n", 1500)],
)
def test_thousands_marks_follow_the_rest_of_the_table(table, text, value):
    assert table(text).numbers("a").tolist() == [value]


@pytest.mark.parametrize("text", ['a,b\n"1,500",2\n', "a;b\n1.500;0,5\n"])
def test_an_ambiguous_mark_is_not_guessed(table, text):
    with pytest.raises(InputError, match=r"could be 1\.5 or 1500"):
        table(text).numbers("a")


@pytest.mark.parametrize("cell", ["", "abc", "nan", "-inf", "1e999", "1_0", "#N/A", "3 mm"])
@pytest.mark.parametrize("row", [0, 1, 2])
def test_a_bad_cell_is_named_by_line_and_column(table, cell, row):
    rows = ["1,2", "3,4", "5,6"]
    rows[row] = f"{cell},7"
    with pytest.raises(InputError, match=f"line {row + 4}, column 'a'"):
        table("Title\n\na,b\n" + "\n".join(rows)).numbers("a")


@pytest.mark.parametrize("text", ["nan\n1\n2\n", "1.2x\n1\n2\n", "abc,1\n2,3\n4,5\n"])
def test_a_bad_first_row_is_not_taken_for_a_header(table, text):
    with pytest.raises(InputError, match="line 1, column 1"):
        table(text).numbers("column 1")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no rows"),
        ("a,b\n", "no rows"),
        ("a,b\n1,2\n1,5,2\n", "line 3: there are 3 cells for 2 columns"),
        ("a b c\n1 2 3\n1 3\n4 5 6\n", "line 3: there are 2 cells for 3 columns"),
        ('a,b\n1,2\n3,"4\n5,6\n', "never closed"),
        ("a,a\n1,2\n", "2 columns are named 'a'"),
        ("x,y\n1,2\n", "no column 'a'. Its columns are: x, y"),
        ("name,a\nA,1\nB,2\nTotal,3\n", "line 4: the row 'Total' sums up"),
        ("PK\x03\x04broken", "damaged"),
    ],
)
def test_faulty_tables(table, text, message):
    with pytest.raises(InputError, match=message):
        table(text).numbers("a")


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [(700_000, {}, "the most is 4,000,000 values"), (2000, {"max_rows": 1000}, "rows, and the most is 1,000")],
)
def test_a_table_past_the_limits_is_refused_before_it_is_split(tmp_path, monkeypatch, rows, options, message):
    monkeypatch.delattr("frames.io.reading.cells._split")
    (tmp_path / "t.csv").write_text("a,b,c,d,e,f\n" + "1,2,3,4,5,6\n" * rows)
    with pytest.raises(InputError, match=message):
        read_table(tmp_path / "t.csv", **options)


def test_find_prefers_the_exact_name(table):
    read = table("V,v,Fc MPa\n1,2,3\n", "utf-16")
    assert (read.find("v"), read.find("fck", "fc_MPa"), read.find("d")) == ("v", "Fc MPa", None)


def test_workbook_with_a_cover_sheet_and_a_title(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Tests")
    for row in [["Beam tests"], [], [None, "name", "d", "V"], [None, "B 1", 250, 1.234], [None, "B2", "300", None]]:
        sheet.append(row)
    book.save(tmp_path / "t.xlsx")
    read = read_table(tmp_path / "t.xlsx")
    assert (read.columns, read.texts("name"), read.numbers("d").tolist()) == (
        ("name", "d", "V"),
        ["B 1", "B2"],
        [250, 300],
    )
    with pytest.raises(InputError, match="sheet 'Tests', row 5, column 'V': the cell is blank"):
        read.numbers("V")


@given(
    st.lists(st.tuples(*[st.floats(-1e6, 1e6)] * 3), min_size=1, max_size=8),
    st.sampled_from([(",", "."), (";", ","), ("\t", "."), ("  ", ".")]),
)
def test_numbers_survive_a_round_trip(tmp_path_factory, rows, style):
    delimiter, mark = style
    path = tmp_path_factory.mktemp("table") / "t.txt"
    path.write_text("\n".join(delimiter.join(str(cell).replace(".", mark) for cell in row) for row in ["abc", *rows]))
    read = read_table(path)
    assert list(zip(*map(read.numbers, "abc"), strict=True)) == rows


def test_whole_numbers_with_a_space_after_each_comma(table):
    read = table("No., b (mm), V (kN)\n1, 200, 56.7\n2, 300, 99.3\n")
    assert (read.columns, read.numbers("b (mm)").tolist()) == (("No.", "b (mm)", "V (kN)"), [200, 300])


def test_a_merged_cell_holds_for_all_that_it_covers(tmp_path):
    book = openpyxl.Workbook()
    rows = [["Beam tests"], ["Series", "b", "d", "V"], [None, "mm", "mm", "kN"], ["A", 200, 250, 50]]
    for row in (*rows, [None, None, 300, 60], ["B", 150, None, 70], [None, 100, 180, 80]):
        book.active.append(row)
    for cells in ("A1:D1", "A2:A3", "A4:A5", "B4:B5", "B6:C6"):
        book.active.merge_cells(cells)
    book.save(tmp_path / "t.xlsx")
    read = read_table(tmp_path / "t.xlsx")
    assert read.columns == ("Series", "b (mm)", "d (mm)", "V (kN)")
    assert read.texts("Series") == ["A", "A", "B", ""]  # the last is blank, and not merged
    assert read.numbers("b (mm)").tolist() == [200, 200, 150, 100]
    assert read.numbers("d (mm)").tolist() == [250, 300, 150, 180]
