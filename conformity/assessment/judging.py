"""The judging step: records and a specification in, verdicts out."""

import datetime
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

from conformity import engine
from conformity.assessment.findings import Reading, Record
from conformity.engine import Catalog, Judgement, Measurement, Rule, SampleJudgement, Specification
from conformity.language import gettext as _
from conformity.library import listed_conditions
from conformity.refusal import Refusal


@dataclass(frozen=True)
class Assessment:
    reading: Reading
    specification: Specification | None
    catalog: Catalog | None
    samples: dict[str, SampleJudgement]

    def record_of(self, measurement: Measurement) -> Record:
        assert isinstance(measurement.ref, int)
        return self.reading.records[measurement.ref]

    def in_file_order(self) -> list[tuple[str, Judgement]]:
        """Each judgement with its sample. Replicates stand at the first one's place, sums after their sample."""
        places: list[tuple[str, Judgement] | None] = [None] * len(self.reading.records)
        sums = defaultdict(list)
        for name, sample in self.samples.items():
            for judgement in sample.judgements:
                if judgement.is_sum or not judgement.measurements:
                    last = max(ref for each in sample.judgements for ref in each.refs if isinstance(ref, int))
                    sums[last].append((name, judgement))
                else:
                    places[judgement.measurements[0].ref] = name, judgement  # type: ignore[index]
        if not sums:
            return list(filter(None, places))
        return [each for index, place in enumerate(places) for each in (place, *sums.get(index, ())) if each]


def assess(
    reading: Reading,
    specification: Specification | None = None,
    *,
    catalog: Catalog | None = None,
    rule: Rule | None = None,
    conditions: Sequence[str] = (),
    date: datetime.date | None = None,
) -> Assessment:
    """Judge each sample. ``rule``, ``conditions`` and ``date`` serve the rows that give none of their own."""

    @cache
    def listed(texts: tuple[str, ...]) -> tuple[str, ...]:
        return listed_conditions(specification, texts) if specification else ()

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
                measurement = replace(measurement, conditions=listed(measurement.conditions) or default)
        except Refusal as refusal:
            raise Refusal(_("Row %(row)s: %(message)s") % {"row": record.row, "message": refusal}) from None
        measurements[record.sample].append(measurement)
    shared = () if by_row else default
    samples = {
        name: engine.judge_sample(each, specification, catalog=catalog, rule=rule, date=date, conditions=shared)
        for name, each in measurements.items()
    }
    return Assessment(reading, specification, catalog, samples)
