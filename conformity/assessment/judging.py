"""The judging step: records and a specification in, verdicts out."""

import datetime
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from heapq import heappop, heappush
from typing import Any

from conformity import engine
from conformity.assessment.findings import Record, TableContents
from conformity.engine import Catalog, Judgement, Measurement, Rule, SampleJudgement, Specification, Verdict
from conformity.language import gettext as _
from conformity.library import listed_conditions
from conformity.refusal import Refusal

# A run of judgements after its place in the file, its sample and that sample's verdict.
Placed = tuple[float, str, Verdict, Sequence[Judgement]]
_AFTER = 1e-6


@dataclass(frozen=True)
class Assessment:
    """Samples are judged when first asked for, so that a large file's verdicts need not all be held at once."""

    contents: TableContents
    specification: Specification | None
    catalog: Catalog | None
    measurements: dict[str, list[Measurement]]
    judge: Callable[[list[Measurement]], SampleJudgement]

    @cached_property
    def samples(self) -> dict[str, SampleJudgement]:
        return dict(self.each_sample())

    def each_sample(self) -> Iterator[tuple[str, SampleJudgement]]:
        return ((name, self.judge(measurements)) for name, measurements in self.measurements.items())

    def parts(self, size: int) -> Iterator["Assessment"]:
        """Runs of whole samples, of that many results or more. No sample's rows lie among another run's."""
        part: dict[str, Any] = {}
        count, last = 0, -1
        for name, measurements in self.measurements.items():
            own: Any = measurements
            if count >= size and own[0].ref > last:
                yield replace(self, measurements=part)
                part, count = {}, 0
            part[name], count, last = own, count + len(own), max(last, own[-1].ref)
        yield replace(self, measurements=part)

    def record_of(self, measurement: Measurement) -> Record:
        assert isinstance(measurement.ref, int)
        return self.contents.records[measurement.ref]

    def in_file_order(self, samples: Iterable[tuple[str, SampleJudgement]]) -> Iterator[Placed]:
        """Replicates stand at the first one's place, and sums after their sample's last row."""
        waiting: list[Placed] = []
        for name, sample in samples:
            own: Any = self.measurements[name]
            # Samples come in the order of their first rows, so whatever lies before this one's is final.
            while waiting and waiting[0][0] < own[0].ref:
                yield heappop(waiting)
            after = own[-1].ref
            if after - own[0].ref < len(own):
                # No other sample's row lies among this one's, and the engine keeps their order.
                yield after, name, sample.verdict, sample.judgements
                continue
            for judgement in sample.judgements:
                if judgement.is_sum or not judgement.measurements:
                    place = after = after + _AFTER
                else:
                    place = judgement.measurements[0].ref
                heappush(waiting, (place, name, sample.verdict, (judgement,)))
        yield from sorted(waiting)


def assess(
    reading: TableContents,
    specification: Specification | None = None,
    *,
    catalog: Catalog | None = None,
    rule: Rule | None = None,
    conditions: Sequence[str] = (),
    date: datetime.date | None = None,
) -> Assessment:
    """Judge each sample. ``rule``, ``conditions`` and ``date`` give way to a row's own."""

    @cache
    def listed(texts: tuple[str, ...]) -> tuple[str, ...]:
        return listed_conditions(specification, texts) if specification else ()

    @cache
    def joined(name: str, own: tuple[str, ...], day: datetime.date | None) -> tuple[str, ...]:
        """A row's conditions hold beside the shared ones, and take their place only where the two conflict."""
        assert specification is not None
        both = tuple(dict.fromkeys((*default, *own)))
        requirement = engine.pick(name, specification, catalog=catalog, date=day or date, conditions=both)
        return own if requirement.obstacle is engine.Reason.AMBIGUOUS_LIMIT else both

    def with_reference_oxygen(each: Measurement) -> Measurement:
        """A limit that the file repeats from the permit still holds at the permit's oxygen content."""
        assert specification is not None
        met = (*shared, *each.conditions)
        row = engine.pick(each.parameter, specification, catalog=catalog, date=each.date or date, conditions=met).limit
        return replace(each, reference_oxygen=row.reference_oxygen) if row else each

    default = listed(tuple(conditions))
    if specification and rule:
        specification.check_rule(rule)
    by_row = any(record.measurement.conditions for record in reading.records)
    measurements = defaultdict(list)
    for record in reading.records:
        measurement = record.measurement
        try:
            if specification and measurement.rule:
                specification.check_rule(measurement.rule)
            if by_row:
                own = listed(measurement.conditions)
                met = joined(measurement.parameter, own, measurement.date) if own and default else own or default
                measurement = replace(measurement, conditions=met)
        except Refusal as refusal:
            raise Refusal(_("Row %(row)s: %(message)s") % {"row": record.row, "message": refusal}) from None
        measurements[record.sample].append(measurement)
    shared = () if by_row else default
    if specification and any(limit.reference_oxygen is not None for limit in specification.limits):
        for found in measurements.values():
            found[:] = [
                with_reference_oxygen(each) if each.limit and each.reference_oxygen is None else each for each in found
            ]
    judge = partial(
        engine.judge_sample, specification=specification, catalog=catalog, rule=rule, date=date, conditions=shared
    )
    return Assessment(reading, specification, catalog, dict(measurements), judge)
