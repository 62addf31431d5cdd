"""The records behind a sample's statement: as they stand now, or as they stood when a report was issued."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from conformity import statements, tables
from conformity.catalog.models import Limit, Method, MethodParameter, Procedure, Specification
from conformity.contracts.models import Acceptance, Agreement, Order
from conformity.contracts.terms import Terms
from conformity.documents import Json
from conformity.imports.models import Import
from conformity.imports.profiles import open_table
from conformity.library import reference_text
from conformity.reports import selectors as reports
from conformity.reports.models import Report, ReportedSample
from conformity.samples import selectors as samples
from conformity.samples.lines import Line, as_measured, lines_of
from conformity.samples.loading import LoadedSample
from conformity.samples.models import Evaluation, Result, Sample, SampleVerdict, SignOff
from conformity.trail import selectors as trail
from conformity.trail.files import read_file
from conformity.trail.models import Entry, StoredFile
from conformity.trail.ownership import with_parts
from conformity.trail.records import Record
from conformity.trail.snapshots import kind_of

#: Enough for the headings of a table that has several rows of them.
HEAD = 3
#: The records that an event names. The others only come along with these.
_NAMED = (Procedure, Specification, Method, Agreement, Acceptance, Order, Report, StoredFile)
MOST_NAMED = 6


@dataclass(frozen=True)
class Revision:
    result: Result
    sign_offs: list[SignOff]
    counts: bool


@dataclass(frozen=True)
class Branch:
    """One row of the table of results, and all that lies behind it."""

    line: Line
    revisions: list[Revision]
    methods: list[MethodParameter]
    limit: Limit | None
    arithmetic: tuple[statements.Step, ...]

    @property
    def reference(self) -> str:
        return reference_text(self.limit.reference) if self.limit else ""


class Trace:
    def __init__(self, sample: Sample, item: ReportedSample | None = None) -> None:
        self.sample, self.item = sample, item
        self.report = item.report if item else None

    @cached_property
    def now(self) -> LoadedSample:
        return samples.load_sample(self.sample)

    @cached_property
    def loaded(self) -> LoadedSample:
        """What the statement rests on."""
        if self.item is None:
            return self.now
        then = LoadedSample(self.now.sample, self.item.revision, self.now.parameters, self.now.start)
        for result in self.now.revisions:
            if result.pk <= (self.item.last_result_id or 0):
                then.add(result)
        then.verdict, then.evaluations = self.item.verdict, [self.evaluations[pk] for pk in self.item.evaluation_ids]
        return then

    @cached_property
    def evaluations(self) -> dict[int, Evaluation]:
        """Every one that the sample ever had."""
        related = ("parameter", "rule", "limit__specification", "supersession__since__by")
        rows = self.sample.evaluations.select_related(*related).prefetch_related("line__agreement")
        return rows.order_by("pk").in_bulk()

    @cached_property
    def verdicts(self) -> list[SampleVerdict]:
        return list(self.sample.verdicts.select_related("by").prefetch_related("line__agreement").order_by("pk"))

    @cached_property
    def terms(self) -> Terms | None:
        return next(iter(samples.terms_applied([self.loaded]).values()), None)

    @property
    def agreement(self) -> Agreement | None:
        return self.terms.agreement if self.terms else None

    @property
    def acceptance(self) -> Acceptance | None:
        return getattr(self.agreement, "acceptance", None)

    @cached_property
    def reports(self) -> list[Report]:
        return list(reports.reports_of([self.sample]))

    @cached_property
    def as_issued(self) -> Json | None:
        """The sample's part of the report's frozen content."""
        printed = self.report.data["samples"] if self.report else []
        return next((each for each in printed if each["number"] == self.sample.number), None)

    @cached_property
    def statement(self) -> list[str]:
        if self.report:
            return [paragraph["text"] for paragraph in (self.as_issued or {}).get("statement") or ()]
        statement = samples.statement_of(self.loaded, terms=self.terms)
        return [paragraph.text for paragraph in statement.paragraphs] if statement else []

    @cached_property
    def lines(self) -> list[Line]:
        return lines_of(self.loaded)

    @cached_property
    def branches(self) -> list[Branch]:
        """A parameter whose results were all retracted has no line, and must not vanish for that."""
        shown = {result.parameter_id for line in self.lines for result in line.results}
        shown |= {line.parameter.pk for line in self.lines}
        gone = {each.parameter: None for each in self.loaded.revisions if each.parameter_id not in shown}
        return [self._branch(line) for line in (*self.lines, *(Line(parameter, []) for parameter in gone))]

    @cached_property
    def other_evaluations(self) -> list[tuple[Evaluation, statements.Printed, tuple[statements.Step, ...]]]:
        """Those that came before the statement's own, or after. One that only noted a missing result is left out."""
        own = {each.pk for each in self.loaded.evaluations}
        others = [each for pk, each in self.evaluations.items() if pk not in own and each.judged]
        return [(each, statements.printed(each.judgement), self._arithmetic(each)) for each in others]

    @cached_property
    def method_rows(self) -> list[MethodParameter]:
        used = {(each.method_id, each.parameter_id) for each in self.now.revisions}
        rows = MethodParameter.objects.filter(method__in={method for method, _parameter in used})
        rows = rows.select_related("method__confirmed_by", "parameter")
        return [each for each in rows if (each.method_id, each.parameter_id) in used]

    @cached_property
    def own_records(self) -> list[Record]:
        """The sample's, its order's and its reports', from the first to the latest."""
        sources = StoredFile.objects.filter(pk__in=self.sample.results.values("source"))
        own = [*with_parts([self.sample.order]), *with_parts([self.sample])]
        return [*own, *sources, *reports.records_of(self.reports)]

    @cached_property
    def documents(self) -> list[Record]:
        """The agreements, procedures, specifications, rules and methods that the sample was ever judged under."""
        found: list[Record | None] = [*(each.method for each in self.method_rows), *self.method_rows]
        for line in {each.line for each in self.verdicts if each.line}:
            agreement, answer = line.agreement, getattr(line.agreement, "acceptance", None)
            found += [*with_parts([line]), agreement, agreement.procedure, line.specification, line.rule]
            found += [answer, answer and answer.scan]
        found += [record for each in self.evaluations.values() for record in (each.rule, each.limit)]
        return list(dict.fromkeys(filter(None, found)))

    @cached_property
    def _sign_offs(self) -> dict[int, list[SignOff]]:
        found: dict[int, list[SignOff]] = {}
        for each in SignOff.objects.filter(result__sample=self.sample).select_related("by").order_by("pk"):
            found.setdefault(each.result_id, []).append(each)
        return found

    def _branch(self, line: Line) -> Branch:
        slots = {(each.parameter_id, each.replicate) for each in line.results}
        slots |= {slot for slot, each in self.loaded.latest.items() if slot[0] == line.parameter.pk and not each.value}
        revisions = [
            Revision(each, self._sign_offs.get(each.pk, []), each in line.results)
            for each in self.loaded.revisions
            if (each.parameter_id, each.replicate) in slots
        ]
        used = {(each.method_id, each.parameter_id) for each in line.results}
        methods = [each for each in self.method_rows if (each.method_id, each.parameter_id) in used]
        if line.evaluation is None:
            return Branch(line, revisions, methods, None, ())
        limit = self.evaluations[line.evaluation.pk].limit
        return Branch(line, revisions, methods, limit, self._arithmetic(line.evaluation))

    def _arithmetic(self, evaluation: Evaluation) -> tuple[statements.Step, ...]:
        return statements.arithmetic(evaluation.judgement, self.terms.catalog if self.terms else None)


def source_rows(result: Result) -> list[tables.Row]:
    """The file's first rows, then the result's own with its neighbours. The file is checked against its hash."""
    assert result.source is not None
    content = read_file(result.source)
    upload = Import.objects.filter(file=result.source).first()
    table = open_table(upload, content)[0] if upload else tables.read(content, name=result.source.name)
    own = result.source_row or 0
    return [row for place, row in enumerate(table.rows) if place < HEAD or abs(row.number - own) <= 1]


def timeline(trace: Trace, remarks: Iterable[Record] = ()) -> list[Entry]:
    """Who did what and when. Each entry has ``names``, and the ``verdict`` that it gave the sample, if any."""
    records = [*(each for each in trace.documents if isinstance(each, _NAMED)), *trace.own_records, *remarks]
    names = {(kind_of(each), each.pk): str(each) for each in records if isinstance(each, _NAMED)}
    for report in trace.reports:
        names.pop((kind_of(StoredFile), report.pdf_id), None)
    for each in trace.now.revisions:
        typed = as_measured(each).text if each.value else each.get_change_display()
        names[kind_of(Result), each.pk] = f"{each.parameter}: {typed}"
    verdicts = {(kind_of(SampleVerdict), each.pk): each.verdict for each in trace.verdicts}
    covered: dict[int, list[tuple[str, int]]] = {}
    for number, kind, pk in trail.items_of(records).order_by("pk").values_list("entry", "kind", "record_id"):
        covered.setdefault(number, []).append((kind, pk))
    entries: list[Any] = list(Entry.objects.filter(number__in=covered).select_related("user").order_by("number"))
    for entry in entries:
        named = [names[key] for key in covered[entry.number] if key in names]
        entry.names = [*named[:MOST_NAMED], "…"] if len(named) > MOST_NAMED else named
        entry.verdict = next((verdicts[key] for key in covered[entry.number] if key in verdicts), "")
    return entries
