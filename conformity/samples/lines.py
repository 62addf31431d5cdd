"""A sample's results as the rows of a table, whether they were judged or not."""

from dataclasses import dataclass
from functools import cached_property

from conformity import engine, statements
from conformity.catalog.models import Parameter
from conformity.engine import Flag, Reason
from conformity.samples.loading import LoadedSample
from conformity.samples.models import Evaluation, Exclusion, Result

#: With these reasons for no verdict, every measurement was still read and went into the combined value.
_ALL_COUNTED = (Reason.RANGE_SPANS_LIMIT, Reason.NO_UNCERTAINTY, Reason.UNCERTAINTY_TOO_LARGE)
#: These say how the line's figure was arrived at.
_OF_FIGURE = (
    Flag.UNIT_CONVERTED,
    Flag.SPECIES_CONVERTED,
    Flag.OXYGEN_CORRECTED,
    Flag.MAXIMUM_OF_REPLICATES,
    Flag.MEAN_OF_REPLICATES,
)


@dataclass(frozen=True)
class Line:
    """Combined replicates and sums have several results; one that is still to come has none."""

    parameter: Parameter
    results: list[Result]
    evaluation: Evaluation | None = None
    exclusion: Exclusion | None = None

    @property
    def judgement(self) -> engine.Judgement | None:
        return self.evaluation.judgement if self.evaluation else None

    @cached_property
    def printed(self) -> statements.Printed | None:
        if self.lacks_figure:
            return statements.Printed("—")
        if self.judgement is not None and self.judgement.result is not None:
            return statements.printed(self.judgement)
        return as_measured(self.results[0]) if self.results and self.results[0].value else None

    @property
    def lacks_figure(self) -> bool:
        """Its results could not be combined or converted, and one or some of them must not pass for the whole."""
        judgement = self.judgement
        if judgement is None or judgement.reason is None:
            return False
        if self.is_sum or len(self.results) > 1:
            return judgement.reason not in _ALL_COUNTED
        return self.is_in_another_form and not judgement.conversions

    @property
    def flags(self) -> list[Flag]:
        flags = self.judgement.flags if self.judgement else ()
        return [flag for flag in flags if not (flag in _OF_FIGURE and self.lacks_figure)]

    @property
    def is_in_another_form(self) -> bool:
        """As nitrate as N is on the line of nitrate."""
        return not self.is_sum and any(each.value and each.parameter_id != self.parameter.pk for each in self.results)

    @property
    def is_sum(self) -> bool:
        return self.judgement is not None and self.judgement.is_sum

    @property
    def is_derived(self) -> bool:
        """Whether what was judged differs from what was entered: it is converted, corrected or combined."""
        return len(self.results) > 1 or self.is_in_another_form or bool(self.judgement and self.judgement.conversions)


def as_measured(result: Result) -> statements.Printed:
    """In its own unit."""
    return statements.printed_value(
        statements.with_bound(result.measurement()), result.expanded_uncertainty, result.unit
    )


def lines_of(loaded: LoadedSample, only: Parameter | None = None) -> list[Line]:
    """In the order of the request, and then of entry. With ``only``, other parameters may lack their evaluations."""
    excluded, parameters, evaluations = loaded.excluded, loaded.parameters, loaded.evaluations
    if only:
        own = {result.pk for result in loaded.latest.values() if result.parameter_id == only.pk}
        evaluations = [
            each for each in evaluations if not each.pk or each.parameter_id == only.pk or own & {*each.result_ids}
        ]
    lines = [Line(parameters[each.parameter_id], loaded.results_of(each), each) for each in evaluations]
    shown = {result.ref for line in lines if not line.is_sum for result in line.results}
    for result in loaded.latest.values():
        if (result.value or result.is_awaited) and result.ref not in shown:
            lines.append(Line(parameters[result.parameter_id], [result], None, excluded.get(loaded.slug(result))))
    absent = set(loaded.missing) - {line.parameter.slug for line in lines}
    lines += [Line(each, [], None, excluded.get(each.slug)) for each in parameters.values() if each.slug in absent]
    places = {slug: place for place, slug in enumerate(loaded.revision.requested)}
    return sorted(lines, key=lambda line: places.get(line.parameter.slug, len(places)))
