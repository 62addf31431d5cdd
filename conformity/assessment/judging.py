"""A file's rows as the engine's samples, and their verdicts in the file's order."""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from heapq import heappop, heappush

from conformity import engine
from conformity.assessment.findings import Record, TableContents
from conformity.engine import Catalog, Judgement, Measurement, Rule, SampleJudgement, Specification, Verdict
from conformity.language import gettext as _
from conformity.library import listed_conditions
from conformity.refusal import Refusal


@dataclass(frozen=True)
class Assessment:
    """Samples are judged when first asked for, so that a large file's verdicts need not all be held at once."""

    contents: TableContents
    specification: Specification | None
    catalog: Catalog | None
    criteria: engine.Criteria
    given: dict[str, engine.Sample]

    @cached_property
    def samples(self) -> dict[str, SampleJudgement]:
        return dict(self.each_sample())

    def each_sample(self) -> Iterator[tuple[str, SampleJudgement]]:
        return ((name, engine.evaluate(sample, self.criteria)) for name, sample in self.given.items())

    def record_of(self, measurement: Measurement) -> Record:
        return self.contents.records[_place(measurement)]

    def in_file_order(self, samples: Iterable[tuple[str, SampleJudgement]]) -> Iterator[tuple[str, Verdict, Judgement]]:
        """Each judgement with its sample. Replicates stand at the first one's place, and sums after the last row."""
        waiting: list[tuple[int, int, tuple[str, Verdict, Judgement]]] = []
        for name, sample in samples:
            own = self.given[name].measurements
            # Samples come in the order of their first rows, so whatever lies before this one's is final.
            while waiting and waiting[0][0] < _place(own[0]):
                yield heappop(waiting)[2]
            if _place(own[-1]) - _place(own[0]) < len(own):
                # No other sample's row lies among this one's, and the engine keeps their order.
                yield from ((name, sample.verdict, judgement) for judgement in sample.judgements)
                continue
            for order, judgement in enumerate(sample.judgements):
                at = own[-1] if judgement.is_sum or not judgement.measurements else judgement.measurements[0]
                heappush(waiting, (_place(at), order, (name, sample.verdict, judgement)))
        yield from (each[2] for each in sorted(waiting))


def _place(measurement: Measurement) -> int:
    assert isinstance(measurement.ref, int)
    return measurement.ref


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

    shared, criteria = listed(tuple(conditions)), engine.Criteria(specification, catalog, rule)
    measurements = defaultdict(list)
    for record in reading.records:
        measurement = record.measurement
        try:
            if measurement.rule:
                criteria.specification.check_rule(measurement.rule)
            if measurement.conditions:
                measurement = replace(measurement, conditions=listed(measurement.conditions))
        except Refusal as refusal:
            raise Refusal(_("Row %(row)s: %(message)s") % {"row": record.row, "message": refusal}) from None
        measurements[record.sample].append(measurement)
    day = date or datetime.date.today()  # noqa: DTZ011
    samples = {name: engine.Sample(tuple(own), day, shared) for name, own in measurements.items()}
    return Assessment(reading, specification, catalog, criteria, samples)
