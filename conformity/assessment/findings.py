"""What reading a table gives: its results, and an account of everything else in it."""

import datetime
from dataclasses import dataclass, field
from typing import NamedTuple

from conformity.assessment.profile import Profile
from conformity.engine import Measurement
from conformity.language import gettext as _
from conformity.tables import Row


class Record(NamedTuple):
    """One result. ``measurement.ref`` is its place in ``TableContents.records``."""

    sample: str
    row: int
    column: str
    parameter: str  # as the file spells it; the measurement has the name that a profile taught
    text: str
    measurement: Measurement
    time: datetime.time | None
    sampling_point: str
    method: str


class Problem(NamedTuple):
    """A cell that could not be read. Its record is kept, with an unreadable value."""

    row: int
    column: str
    message: str

    def __str__(self) -> str:
        return _("Row %(row)s, column %(column)s: %(message)s") % self._asdict()


class Skipped(NamedTuple):
    """A row that was not taken."""

    row: Row
    reason: str


class Mapped(NamedTuple):
    """A column that was used. In a wide table, ``parameter`` says whose it is."""

    header: str
    field: str
    parameter: str = ""


@dataclass
class TableContents:
    profile: Profile
    layout: str = "long"
    headers: list[str] = field(default_factory=list)
    mapping: list[Mapped] = field(default_factory=list)
    unused: list[str] = field(default_factory=list)
    records: list[Record] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
