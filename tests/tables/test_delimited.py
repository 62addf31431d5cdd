import pytest

from conformity import tables
from conformity.refusal import Refusal
from conformity.tables import limits

CELLS = [["sample", "parameter", "result"], ["W-1", "lead", "9,2"], ["W-2", "1,2-dichloroethane", "0,5"]]


def cells(content, **options):
    return [row.cells for row in tables.read(content, **options).rows]


@pytest.mark.parametrize("separator", [";", "\t", "|", ":"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_any_separator_and_line_end_gives_the_same_rows(separator, line_end):
    table = tables.read(line_end.join(separator.join(row) for row in CELLS).encode())
    assert table.rows == list(enumerate(CELLS, 1))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_is_read_with_or_without_its_mark(encoding):
    assert cells("uzorak;jedinica\nЂурђево;µg/L".encode(encoding)) == [["uzorak", "jedinica"], ["Ђурђево", "µg/L"]]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Čačak", "cp1250"),
        ("gvožđe µg/L", "cp1250"),
        ("ołów, rtęć", "cp1250"),
        ("Олово", "cp1251"),
        ("Гвожђе µg/L", "cp1251"),
        ("mg/Nm³", "cp1252"),
        ("Año", "cp1252"),
        ("São João 25°C", "cp1252"),
    ],
)
def test_one_word_tells_the_code_page(text, encoding):
    assert cells(f"a;b\n{text};1".encode(encoding))[1][0] == text


def test_a_named_encoding_is_obeyed():
    assert cells("a;b\nParamètre;1".encode("cp1252"), encoding="windows-1252")[1][0] == "Paramètre"


def test_text_that_fits_no_code_page_raises_a_question():
    with pytest.raises(tables.Question, match="--encoding windows-1251"):
        cells("a;b\n試料番号;1".encode("cp932"))


def test_rows_are_numbered_as_a_spreadsheet_shows_them():
    table = tables.read(b'sep=;\nTitle\n\na;b\n;\n"two\nlines";1\nlast ; "2" \n')
    assert table.rows == [(1, ["Title"]), (3, ["a", "b"]), (5, ["two\nlines", "1"]), (6, ["last", "2"])]


def test_a_semicolon_in_a_comment_does_not_become_the_separator():
    assert cells(b"a,b\n1,x; y\n2,z\n3,w")[1] == ["1", "x; y"]


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (b"", {}, "empty"),
        (b'a,b\n"open,1\nc,2\n', {}, "Row 2 has a quotation mark"),
        (b"%PDF-1.7\n", {}, "not a table"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" + b"x" * 99, {}, "not a table"),
        (b"<html><table>", {}, "web page"),
        (b"PK\x03\x04 cut short", {}, "damaged"),
        ("a\nčćžšđ\n".encode() + b"\xff", {}, "Row 3 is not utf-8"),
        (b"a,b", {"encoding": "klingon"}, "not an encoding"),
        (b"a,b\n1," + b"9" * 40_000, {}, "Row 2 has a cell of more than 32767"),
        (b"a,b\n1," + b"9" * 140_000, {}, "Row 2 has a cell of more than 32767"),
        (b"a," * 2001, {}, "more than 2000 columns"),
        (b"1\n" * 1_000_001, {}, "more than 1000000 rows"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_refused_with_its_cause(content, options, cause):
    with pytest.raises(Refusal, match=cause):
        tables.read(content, **options)


def test_an_oversized_file_is_refused_unread(tmp_path):
    with (path := tmp_path / "large.csv").open("wb") as file:
        file.truncate(limits.MAX_BYTES + 1)
    with pytest.raises(Refusal, match="larger than 100 MB"):
        tables.read(path)
