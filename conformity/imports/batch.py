"""Some whole samples of a file, as the results that are new. An account is kept of all the others."""

from collections import defaultdict
from collections.abc import Sequence

from django.utils.translation import gettext as _

from conformity.assessment import Record
from conformity.assessment.fields import DETAILS
from conformity.contracts.models import Order
from conformity.engine import ValueKind
from conformity.imports import repeats
from conformity.imports.findings import FIRST_RESULTS, Findings
from conformity.imports.models import RowNotTaken
from conformity.imports.names import NameLookup
from conformity.imports.profiles import NOT_USED
from conformity.imports.source import Source
from conformity.refusal import Refusal
from conformity.samples.loading import LoadedSample
from conformity.samples.models import Result, Sample
from conformity.samples.services import Intake, Outcome, Particulars, ResultInput
from conformity.samples.services.results import with_its_replicate

#: The replicates of one value: its sample's number, its parameter's slug and its conditions.
Series = tuple[str, str, frozenset[str]]


class Batch:
    """It reads what is on record, so an import makes it inside the step that records it."""

    def __init__(self, source: Source, lookup: NameLookup, samples: Sequence[tuple[str, list[Record]]]) -> None:
        self._source, self._lookup = source, lookup
        self._findings = Findings()
        self._not_taken: list[RowNotTaken] = []
        self._series: dict[Series, list[Record]] = {}
        self.new_samples: dict[str, Particulars] = {}
        numbers = [number for number, _records in samples if number.isprintable()]
        known = Sample.objects.filter(number__in=numbers).select_related("order__agreement", "revision")
        self._known = {sample.number: sample for sample in known}
        self._stored = self._stored_series()
        for number, records in samples:
            self._sort_out(number, records)
        self.entries = [
            self._entry(number, slug, record)
            for (number, slug, _conditions), records in self._series.items()
            for record in records
        ]

    def intake(self, order: Order) -> Intake:
        return Intake(order, self.new_samples, replicates_together=True)

    def account(self, outcomes: Sequence[Outcome]) -> tuple[Findings, list[RowNotTaken]]:
        """What became of each result, given the outcomes of ``entries``. Ask once."""
        taken: dict[LoadedSample, None] = {}
        records = [(record, len(series) > 1) for series in self._series.values() for record in series]
        for (record, is_replicate), outcome in zip(records, outcomes, strict=True):
            if outcome.refusal:
                self._refuse([record], outcome.refusal)
            elif outcome.is_new and outcome.loaded and outcome.result:
                taken[outcome.loaded] = None
                self._count_result(record, outcome, outcome.loaded, outcome.result)
                self._findings.counts["replicates"] += is_replicate
            else:
                self._findings.counts["duplicates"] += 1
        for loaded in taken:
            self._count_sample(loaded)
        return self._findings, self._not_taken

    def _stored_series(self) -> dict[Series, list[Result]]:
        numbers = {sample.pk: number for number, sample in self._known.items()}
        series = defaultdict(list)
        for result in Result.objects.filter(sample__in=numbers).prefetch_related("parameter").order_by("pk"):
            conditions = self._lookup.conditions(tuple(result.conditions.splitlines()))
            series[numbers[result.sample_id], result.parameter.slug, conditions].append(result)
        return series

    def _sort_out(self, number: str, records: list[Record]) -> None:
        own: dict[Series, list[Record]] = defaultdict(list)
        in_doubt = []
        for record in records:
            measurement = record.measurement
            if slug := self._lookup.slug(measurement.parameter):
                own[number, slug, self._lookup.conditions(measurement.conditions)].append(record)
            elif not self._leave_out(record):
                in_doubt.append(record)
        try:
            if in_doubt:
                raise _held_back(in_doubt[0])
            particulars = self._lookup.particulars(records, dict.fromkeys(slug for _number, slug, _case in own))
            if number in self._known:
                self._lookup.check_is_same(self._known[number], particulars)
            else:
                self.new_samples[number] = particulars
        except Refusal as refusal:
            self._refuse([record for series in own.values() for record in series], refusal)
            return
        # The request for a parameter is met by any result, so with a part of them the sample could pass.
        unfinished = {
            slug
            for (_number, slug, _case), replicates in own.items()
            for record in replicates
            if record.measurement.value.kind in (ValueKind.UNREADABLE, ValueKind.EMPTY)
        }
        for series, replicates in own.items():
            new = self._new_among(replicates, self._stored.get(series, []))
            if new and series[1] in unfinished:
                self._refuse(new, with_its_replicate())
            elif new:
                self._series[series] = new

    def _leave_out(self, record: Record) -> bool:
        """Account for a result that names no parameter of the catalog. True if the user said to ignore it."""
        name, is_told = record.parameter, record.measurement.parameter == NOT_USED != record.parameter
        if name and not is_told:
            self._findings.unknown_parameters[name[:200]] += 1
        if is_told or (name and self._source.upload.ignores_unknown_names):
            self._findings.ignored_names[name[:200]] += 1
            self._leave(record, _("“%(name)s” is ignored, as you chose.") % {"name": name[:100]}, is_problem=False)
            return True
        if name:
            reason = _(
                "“%(name)s” is not in the catalog. Say which parameter it is or that it is to be ignored, "
                "or ask the quality manager to add it."
            )
            self._leave(record, reason % {"name": name[:100]})
        self._findings.counts["refused"] += 1
        return False

    def _new_among(self, replicates: list[Record], stored: list[Result]) -> list[Record]:
        measured = []
        for record in replicates:
            if record.measurement.value.kind is ValueKind.EMPTY:
                self._leave(record, _("There is no result here yet."), is_problem=False)
            else:
                measured.append(record)
        if any(record.measurement.value.kind is ValueKind.UNREADABLE for record in measured):
            self._refuse(measured, with_its_replicate())
            return []
        if not stored:
            return measured
        new = repeats.not_on_record(measured, stored)
        self._findings.counts["duplicates"] += len(measured) - len(new)
        if new and (current := repeats.in_force(stored)):
            reason = _(
                "The sample already has a different result: %(values)s. "
                "To change it or add a replicate, open the sample and do it there."
            )
            self._refuse(new, reason % {"values": "; ".join(map(_shown, current[:5]))})
            return []
        return new

    def _entry(self, number: str, slug: str, record: Record) -> ResultInput:
        measurement, method = record.measurement, self._lookup.method(slug, record.method)
        details, corrected = {name: getattr(measurement, name) for name in DETAILS}, measurement.oxygen_corrected
        if corrected and self._lookup.is_other_reference(measurement.reference_oxygen):
            # A result corrected to another content than the agreement's is as if measured at that content.
            details["oxygen"], corrected = measurement.reference_oxygen, False
        return ResultInput(
            number,
            slug,
            record.text,
            self._lookup.unit(slug, measurement.unit),
            measurement.uncertainty,
            value=measurement.value,
            conditions=measurement.conditions,
            details=details,
            oxygen_corrected=corrected,
            method=method,
            comment=_("Method named in the file: %(name)s") % {"name": record.method}
            if record.method and not method
            else "",
            source=self._source.upload.file,
            source_row=record.row,
        )

    def _refuse(self, records: list[Record], reason: object) -> None:
        self._findings.counts["refused"] += len(records)
        for record in records:
            # Reading has already said what is wrong with an unreadable one.
            if record.measurement.value.kind is not ValueKind.UNREADABLE:
                self._leave(record, str(reason))

    def _leave(self, record: Record, reason: str, *, is_problem: bool = True) -> None:
        self._not_taken.append(self._source.not_taken(record.row, record.column, reason, is_problem=is_problem))

    def _count_result(self, record: Record, outcome: Outcome, loaded: LoadedSample, result: Result) -> None:
        findings, entry = self._findings, outcome.entry
        findings.counts["results"] += 1
        if result.method_id is None:
            findings.without_method[str(loaded.parameters[result.parameter_id])] += 1
        if entry.unit is None and result.unit:
            findings.without_unit[f"{loaded.parameters[result.parameter_id]} ({result.unit})"] += 1
        if entry.comment:
            findings.unknown_methods[record.method[:100]] += 1
        if len(findings.first_results) < FIRST_RESULTS:
            findings.first_results.append(_first_result(record, loaded, result))

    def _count_sample(self, loaded: LoadedSample) -> None:
        findings, revision = self._findings, loaded.revision
        is_new = loaded.sample.number in self.new_samples
        findings.counts["new_samples" if is_new else "known_samples"] += 1
        findings.counts["undated"] += is_new and not revision.sampling_date_known
        if is_new and revision.label:
            findings.unknown_points[revision.label[:100]] += 1
        if loaded.verdict and loaded.verdict.verdict:
            findings.verdicts[loaded.verdict.verdict] += 1


def _held_back(unknown: Record) -> Refusal:
    """The name may be a misspelling of a limited parameter, without which the sample must not pass."""
    return Refusal(
        _("The sample waits, because the parameter in row %(row)s is not known and could change its verdict.")
        % {"row": unknown.row}
    )


def _shown(result: Result) -> str:
    return " ".join(filter(None, [result.text, result.uncertainty and f"± {result.uncertainty}", result.unit]))


def _first_result(record: Record, loaded: LoadedSample, result: Result) -> dict[str, object]:
    judged = (each for each in loaded.evaluations if result.ref in each.judgement.refs)
    return {
        "row": record.row,
        "sample": loaded.sample.number,
        "date": loaded.revision.sampled_on.isoformat() if loaded.revision.sampling_date_known else "",
        "parameter": str(loaded.parameters[result.parameter_id]),
        "text": result.text,
        "value": result.value,
        "uncertainty": result.uncertainty,
        "unit": result.unit,
        "verdict": next((each.verdict for each in judged), ""),
    }
