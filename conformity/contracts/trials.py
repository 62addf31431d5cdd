"""Made-up results put through the engine, to see before testing how each method will fare against each limit."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from conformity import engine
from conformity.catalog.models import MethodParameter
from conformity.catalog.selectors import methods_for
from conformity.contracts.terms import Terms
from conformity.engine.words import answer_in


@dataclass(frozen=True)
class Trial:
    terms: Terms
    limit: engine.Limit
    method: MethodParameter

    @cached_property
    def converts(self) -> bool:
        return self._judge("1").reason is not engine.Reason.UNIT_MISMATCH

    @cached_property
    def can_meet_the_answer(self) -> bool:
        """Absent in 10 g does not show absence in 25 g."""
        if answer_in(self.limit.text) != "absent":
            return True
        return self._judge("absent").verdict is engine.Verdict.PASS

    @cached_property
    def below_reporting_limit(self) -> engine.Judgement | None:
        bound = self.method.reporting_bound
        return None if bound is None else self._judge(f"<{engine.plain(bound)}")

    @cached_property
    def at_limits(self) -> list[engine.Judgement]:
        """A result on each limit, the upper one first. A limit of zero says nothing about uncertainty."""
        one, two = (self._judge(text).value.number for text in ("1", "2"))
        if not self.converts or one is None or two is None or one == two:
            return []
        in_method_unit = (1 + (bound - one) / (two - one) for bound in (self.limit.upper, self.limit.lower) if bound)
        return [self._judge(engine.plain(Decimal(f"{number:.12g}"))) for number in in_method_unit]

    def _judge(self, text: str) -> engine.Judgement:
        slug = self.method.parameter.slug
        alone = replace(
            self.limit, condition="", condition_parts=(), valid_from=None, valid_to=None, sum_of=(), sum_of_class=""
        )
        measurement = engine.Measurement(
            slug,
            engine.parse_value(text, decimal="point"),
            self.method.unit,
            method_uncertainty=self.method.ranges,
            oxygen_corrected=True,
        )
        specification = engine.Specification(limits=(alone,))
        rule = self.terms.rule_of(slug)
        return engine.judge_sample([measurement], specification, catalog=self.terms.catalog, rule=rule).judgements[0]


def trials(terms: Terms) -> Iterator[tuple[engine.Limit, list[Trial]]]:
    """Each limit that applies during the agreement, with a trial for every method that could be judged against it."""
    methods = methods_for(subject=terms.line.subject)
    for limit in terms.limits_in_period:
        slugs = sorted(terms.judged_against([limit.parameter]), key=lambda slug: (slug != limit.parameter, slug))
        yield limit, [Trial(terms, limit, method) for slug in slugs for method in methods.get(slug, ())]
