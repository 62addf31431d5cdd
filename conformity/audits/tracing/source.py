"""The row of a source file that a result was read from."""

from conformity import tables
from conformity.imports.models import Import
from conformity.imports.profiles import open_table
from conformity.samples.models import Result
from conformity.trail.files import read_file

#: Enough for the headings of a table that has several rows of them.
HEAD = 3


def source_rows(result: Result) -> list[tables.Row]:
    """The file's first rows, then the result's own with its neighbours. The file is checked against its hash."""
    assert result.source is not None
    content = read_file(result.source)
    upload = Import.objects.filter(file=result.source).first()
    table = open_table(upload, content)[0] if upload else tables.read(content, name=result.source.name)
    own = result.source_row or 0
    return [row for place, row in enumerate(table.rows) if place < HEAD or abs(row.number - own) <= 1]
