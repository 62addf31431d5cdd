"""A file read for an import: its results by sample. Its own limits and rules are ignored for the agreement's."""

import hashlib
from collections import defaultdict
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple, Self

from django.utils.translation import gettext as _

from conformity import assessment, engine, tables
from conformity.assessment import Profile, Record, TableContents
from conformity.assessment.fields import DECLARED
from conformity.assessment.grid import find_grid
from conformity.contracts.models import Agreement
from conformity.contracts.selectors import all_terms
from conformity.documents import Json
from conformity.imports.models import Import, RowNotTaken
from conformity.imports.profiles import NO_PROFILE, open_table
from conformity.library import listed_conditions, subject_choices
from conformity.refusal import Refusal
from conformity.trail.files import read_file

TERMS_OF_ITS_OWN = [each.name for each in DECLARED if each.is_term]


class Content(NamedTuple):
    results: bytes
    samples: bytes | None = None

    @classmethod
    def of(cls, upload: Import) -> Self:
        return cls(read_file(upload.file), read_file(upload.sample_file) if upload.sample_file else None)


class Source:
    """Opening finds the table; ``read`` then finds its results. Either may ask a ``Question``."""

    contents: TableContents

    def __init__(self, upload: Import, content: Content) -> None:
        self.upload, self._content = upload, content
        self.table, self.profile = open_table(upload, content.results)
        self.ignored: list[str] = []

    def read(self) -> Self:
        self.subject = _subject(self.upload.agreement, self.upload.subject)
        lines = [each for each in all_terms(self.upload.agreement) if each.line.subject == self.subject]
        self.terms_by_point = {each.line.point_id: each for each in lines}
        self.terms = self.terms_by_point.get(None, lines[0])
        self.conditions = listed_conditions(self.terms.specification, self.upload.conditions)
        self.contents = self._read(self.profile)
        self.ignored = [each.header for each in self.contents.mapping if each.field in TERMS_OF_ITS_OWN]
        if any(problem.column in self.ignored for problem in self.contents.problems):
            # A limit or rule that is not used must not cost its row.
            faulty = {problem.column for problem in self.contents.problems}
            # The reference oxygen still says what a corrected result was corrected to.
            kept = {
                each.field: each.header
                for each in self.contents.mapping
                if each.field == "reference_oxygen" and each.header not in faulty
            }
            blind = Profile(
                columns={name: "" for name in TERMS_OF_ITS_OWN if name not in kept},
                ignore=[*self.profile.ignore, *(each for each in self.ignored if each not in kept.values())],
            )
            self.contents = self._read(blind.over(self.profile))
        self.samples = self._by_sample()
        return self

    def not_taken(self, row: int, column: str, reason: str, *, is_problem: bool) -> RowNotTaken:
        return RowNotTaken(row=row, column=column, reason=reason, is_problem=is_problem, cells=self._cells[row])

    def rows_not_read(self) -> list[RowNotTaken]:
        """The cells that could not be read, and the rows that are no results."""
        return [
            *(self.not_taken(*problem, is_problem=True) for problem in self.contents.problems),
            *(self.not_taken(row.number, "", reason, is_problem=False) for row, reason in self.contents.skipped),
        ]

    @cached_property
    def _cells(self) -> dict[int, list[str]]:
        return dict(self.table.rows)

    def description(self) -> Json:
        """How the table was understood, as far as reading got."""
        described: Json = {
            "settings": self.profile.to_dict(),
            "profile": "" if self.profile.name == NO_PROFILE else self.profile.name,
            "encoding": self.table.encoding,
            "sheet": self.table.sheet,
        }
        try:
            grid = find_grid(self.table, self.profile, self._knows)
        except Refusal:
            return described
        described |= {"headers": grid.headers, "titles": list(filter(None, grid.titles))}
        if not hasattr(self, "samples"):
            return described
        return described | {
            "headers": self.contents.headers,
            "conditions": list(self.terms.specification.conditions),
            "mapping": [each for each in self.contents.mapping if each.header not in self.ignored],
            "ignored": self.ignored,
            "unused": [each for each in self.contents.unused if each not in self.ignored],
            "notes": self.contents.notes,
        }

    def _knows(self, name: str) -> bool:
        return (
            hasattr(self, "terms") and engine.identify(name, self.terms.specification, self.terms.catalog) is not None
        )

    def _read(self, profile: Profile) -> TableContents:
        samples = self._content.samples
        return assessment.read_table(
            self.table,
            replace(profile, name=profile.name or NO_PROFILE),
            specification=self.terms.specification,
            catalog=self.terms.catalog,
            samples=tables.read(samples, encoding=profile.encoding) if samples else None,
        )

    def _by_sample(self) -> list[tuple[str, list[Record]]]:
        records = self.contents.records
        if not any(record.sample for record in records) and not any(
            each.field == "sample" for each in self.contents.mapping
        ):
            number = self.upload.sample_number or self._number_from_results()
            note = _(
                "The file names no sample, so its results go to one sample, %(number)s. "
                "Give that number with any corrected file for the same sample."
            )
            self.contents.notes.append(note % {"number": number})
            return [(number, records)]
        samples = defaultdict(list)
        for record in records:
            samples[record.sample].append(record)
        return list(samples.items())

    def _number_from_results(self) -> str:
        """The same results get the same number however the file was saved, and so are not recorded twice."""
        facts = []
        for record in self.contents.records:
            value, day = record.measurement.value, record.measurement.date or self.upload.sampled_on
            number = None if value.number is None else value.number.as_integer_ratio()
            facts.append(f"{engine.name_key(record.parameter)} {value.kind.value} {value.answer} {number} {day}")
        whole = "\n".join([self.upload.agreement.code, *sorted(facts)])
        return f"IMP-{hashlib.sha256(whole.encode()).hexdigest()[:10].upper()}"


def subjects_of(agreement: Agreement) -> dict[str, str]:
    agreed = set(agreement.lines.values_list("subject", flat=True))
    return {code: str(name) for code, name in subject_choices() if code in agreed}


def _subject(agreement: Agreement, given: str) -> str:
    subjects = subjects_of(agreement)
    if given in subjects:
        return given
    if given or len(subjects) > 1:
        question = _("What was tested? Agreement %(code)s covers these subjects.") % {"code": agreement.code}
        raise tables.Question(question, "subject", subjects)
    return next(iter(subjects))
