import csv
import io

from hypothesis import given
from hypothesis import strategies as st

from courseswarm.files import write_csv
from courseswarm.files.spreadsheet import unguard


def test_excel_gets_a_byte_order_mark_and_no_formulas(tmp_path):
    write_csv(tmp_path / "a.csv", ["id", "n"], [("007", -1), ("=1+1", None), ("é", "@x,y")])
    expected = "\ufeffid,n\r\n007,-1\r\n'=1+1,\r\né,\"'@x,y\"\r\n"
    assert (tmp_path / "a.csv").read_bytes() == expected.encode()


def test_a_number_is_written_the_same_whatever_came_before_it():
    stream = io.StringIO(newline="")
    write_csv(stream, ["n"], [(2.0,), (2,), (2.5,), ("2.0",), (None,)])
    assert stream.getvalue().split() == ["\ufeffn", "2", "2", "2.5", "2.0", '""']


cells = st.text("=+-@'\", \t\r\na", max_size=4)


@given(st.lists(st.tuples(cells, cells), max_size=3))
def test_text_stays_text_and_reads_back(rows):
    stream = io.StringIO(newline="")
    write_csv(stream, ["a", "b"], rows)
    _, *written = csv.reader(io.StringIO(stream.getvalue(), newline=""))
    assert not any(cell.lstrip().startswith(tuple("=+-@")) for row in written for cell in row)
    assert [tuple(map(unguard, row)) for row in written] == rows
