"""All of a sample's results against a specification: replicates, sums, what is missing, and the sample's verdict."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import filterfalse

from conformity.engine.codes import Reason, RuleSource, ValueKind
from conformity.engine.deciding import SIMPLE
from conformity.engine.judgements import Judgement, Member, Requirement, SampleJudgement
from conformity.engine.judging import judge_on, own_limit, sample_verdict
from conformity.engine.limits import Limit, Term
from conformity.engine.measurements import Measurement
from conformity.engine.parameters import Catalog, name_key
from conformity.engine.picking import Index
from conformity.engine.rules import Rule
from conformity.engine.specifications import Specification

_NO_SPECIFICATION, _NO_CATALOG = Specification(), Catalog()
_MOST_CACHED = 20_000
_EMPTY = ValueKind.EMPTY
_NOT_COMBINED = frozenset({ValueKind.EMPTY, ValueKind.UNREADABLE})

# A result's slug (none if unknown), its requirement, and the sums that it may be part of.
Plan = tuple[str | None, Requirement, tuple[str, ...]]
# A sum's requirement, and the places of the results that count towards it.
SumPlan = tuple[Requirement, list[int]]


def _index(specification: Specification, catalog: Catalog | None) -> Index:
    if catalog not in specification.cache:
        specification.cache[catalog] = Index(specification, catalog or _NO_CATALOG)
    return specification.cache[catalog]


class _Periods(dict[datetime.date, datetime.date]):
    """For each day, one that stands in for all on which the same rows are valid. They share their plans."""

    def __init__(self, specification: Specification) -> None:
        self._dated = [limit for limit in specification.limits if limit.valid_from or limit.valid_to]
        self._first: dict[tuple[bool, ...], datetime.date] = {}

    def __missing__(self, day: datetime.date) -> datetime.date:
        self[day] = self._first.setdefault(tuple([limit.valid_on(day) for limit in self._dated]), day)
        return self[day]


def _periods(specification: Specification) -> _Periods:
    periods = specification.cache.get(_Periods)
    if periods is None:
        periods = specification.cache[_Periods] = _Periods(specification)
    return periods


class _Criteria:
    """What one call asks for. It remembers each name's plan, and is itself kept by the specification."""

    def __init__(
        self,
        specification: Specification,
        catalog: Catalog | None,
        rule: Rule | None,
        rules: Mapping[str, Rule],
        date: datetime.date,
        conditions: tuple[str, ...],
    ) -> None:
        for each in filter(None, (rule, *rules.values())):
            specification.check_rule(each)
        self.specification, self.index = specification, _index(specification, catalog)
        self.rule, self.date, self.periods = rule, date, _periods(specification)
        self.rules = {self.index.identify(name) or name: each for name, each in rules.items()}
        self.conditions = frozenset(specification.check_conditions(conditions))
        self.plans: dict[object, Plan] = {}
        self.own_requirements: dict[tuple[int, int, str], tuple[Requirement, object]] = {}
        self.sums: dict[object, tuple[SumPlan | None, Requirement]] = {}

    def plan(
        self, name: str, rule: Rule | None = None, conditions: tuple[str, ...] = (), date: datetime.date | None = None
    ) -> Plan:
        date = date and self.periods[date]
        key = (name, rule and rule.label, conditions, date) if rule or conditions or date else name
        plan = self.plans.get(key)
        if plan is None:
            if len(self.plans) > _MOST_CACHED:
                self.plans.clear()
            plan = self.plans[key] = self._make_plan(name, rule, conditions, date)
        return plan

    def with_own_limit(self, requirement: Requirement, parameter: str, limit: Limit, unit: str) -> Requirement:
        key = id(requirement), id(limit), unit
        known = self.own_requirements.get(key)
        if known is None:
            if len(self.own_requirements) > _MOST_CACHED:
                self.own_requirements.clear()
            # Both are kept, so that their identities cannot pass to others.
            own = Requirement(parameter, own_limit(limit, unit), requirement.rule, requirement.rule_source)
            known = self.own_requirements[key] = own, (requirement, limit)
        return known[0]

    def _make_plan(self, name: str, rule: Rule | None, conditions: tuple[str, ...], date: datetime.date | None) -> Plan:
        met = self.conditions.union(self.specification.check_conditions(conditions))
        slug = self.index.identify(name)
        if slug is None:
            # With no specification there is no limit that a misspelt name could have missed.
            unlimited = self.specification is _NO_SPECIFICATION
            reason = Reason.NO_LIMIT if unlimited else Reason.UNKNOWN_PARAMETER
            return None, Requirement(name, None, *self._rule_for(rule, name), reason), ()
        rows, equivalent = self.index.pick(slug, date or self.date, met)
        judged_as = slug if equivalent is None else equivalent.parameter
        chosen = self._rule_for(rule, slug, judged_as)
        if isinstance(rows, Reason):
            requirement = Requirement(slug, None, *chosen, rows)
        else:
            if rows[0].each_of_class:
                chosen = self._rule_for(rule, slug, self.index.slug_of(rows[0].parameter))
            requirement = Requirement(judged_as, rows[0], *chosen, None, rows[1:], equivalent)
        return slug, requirement, self.index.sums_with(slug)

    def _rule_for(self, own: Rule | None, *slugs: str) -> tuple[Rule, RuleSource]:
        chosen = next((self.rules[slug] for slug in slugs if slug in self.rules), self.rule)
        offered = (own, chosen, self.specification.prescribed_rule, SIMPLE)
        rule, source = next((each, source) for each, source in zip(offered, RuleSource, strict=True) if each)
        self.specification.check_rule(rule)
        return rule, source


def _criteria(
    specification: Specification | None,
    catalog: Catalog | None,
    rule: Rule | None,
    rules: Mapping[str, Rule] | None,
    date: datetime.date | None,
    conditions: Iterable[str],
) -> _Criteria:
    specification = specification or _NO_SPECIFICATION
    date, conditions = _periods(specification)[date or datetime.date.today()], tuple(conditions)  # noqa: DTZ011
    own_rules = tuple((name, each.label) for name, each in rules.items()) if rules else ()
    key = (catalog, rule and rule.label, own_rules, date, conditions)
    criteria = specification.cache.get(key)
    if criteria is None:
        if len(specification.cache) > 2000:
            specification.cache.clear()
        criteria = specification.cache[key] = _Criteria(specification, catalog, rule, rules or {}, date, conditions)
    return criteria


def identify(name: str, specification: Specification | None = None, catalog: Catalog | None = None) -> str | None:
    """The slug of the parameter that the specification or the catalog knows by that name."""
    return _index(specification or _NO_SPECIFICATION, catalog).identify(name)


def pick(
    name: str,
    specification: Specification,
    *,
    catalog: Catalog | None = None,
    rule: Rule | None = None,
    date: datetime.date | None = None,
    conditions: Iterable[str] = (),
) -> Requirement:
    """What a result for that parameter would be judged against."""
    return _criteria(specification, catalog, rule, None, date, conditions).plan(name)[1]


def judge_sample(
    measurements: Iterable[Measurement],
    specification: Specification | None = None,
    *,
    catalog: Catalog | None = None,
    rule: Rule | None = None,
    rules: Mapping[str, Rule] | None = None,
    requested: Iterable[str] = (),
    date: datetime.date | None = None,
    conditions: Iterable[str] = (),
) -> SampleJudgement:
    """The measurements in their order, then the sums, then what was requested and never entered."""
    criteria = _criteria(specification, catalog, rule, rules, date, conditions)
    judgements: list[Judgement] = []
    replicates: dict[object, tuple[int, Requirement, list[Measurement]]] = {}
    members: dict[str, list[tuple[str, Measurement]]] = {}
    entered: set[str] = set()
    for measurement in measurements:
        slug, requirement, sums = criteria.plan(
            measurement.parameter, measurement.rule, measurement.conditions, measurement.date
        )
        entered.add(slug or name_key(measurement.parameter))
        if measurement.limit is not None:
            requirement = criteria.with_own_limit(
                requirement, slug or measurement.parameter, measurement.limit, measurement.unit
            )
        for total in sums:
            members.setdefault(total, []).append((slug or "", measurement))
        if sums and measurement.value.kind is _EMPTY:
            requirement = _as_needed(requirement)
        if requirement.rule.on == "each" or requirement.limit is None or measurement.value.kind in _NOT_COMBINED:
            judgements.append(judge_on(requirement, (measurement,)))
            continue
        own_conditions = frozenset(map(name_key, measurement.conditions))
        key = (slug or name_key(measurement.parameter), requirement.limit, requirement.rule.text, own_conditions)
        place = len(judgements) + len(replicates)
        replicates.setdefault(key, (place, requirement, []))[2].append(measurement)
    for place, requirement, group in replicates.values():
        judgements.insert(place, judge_on(requirement, tuple(group)))

    awaited: dict[str, Requirement] = {}
    for name in filterfalse(entered.__contains__, requested):
        slug, requirement, sums = criteria.plan(name)
        forms = {slug or name_key(name), *(each.parameter for each in criteria.index.catalog.equivalents(slug or ""))}
        if entered.isdisjoint(forms) and not _is_met_by_a_member(criteria.index.rows.get(slug or "", ()), judgements):
            awaited.setdefault(slug or name, _as_needed(requirement) if sums else requirement)
    for total, found in members.items():
        summed = _judge_sum(criteria, total, found, awaited)
        if summed is not None and _is_reported(summed, total in awaited, judgements if total in entered else None):
            awaited.pop(total, None)
            judgements.append(summed)
    judgements += [judge_on(requirement, ()) for requirement in awaited.values()]
    return SampleJudgement(tuple(judgements), sample_verdict(judgements))


def _is_met_by_a_member(own_rows: Iterable[Limit], judgements: Sequence[Judgement]) -> bool:
    """A request for each pesticide names no substance, so it is met by those that were tested."""
    return any(each.requirement.limit == row for row in own_rows if row.each_of_class for each in judgements)


def _as_needed(requirement: Requirement) -> Requirement:
    """A sum's member may have no limit of its own, yet without its result the sum goes unjudged."""
    return replace(requirement, obstacle=Reason.NO_RESULT) if requirement.obstacle is Reason.NO_LIMIT else requirement


def _is_reported(summed: Judgement, requested: bool, beside_total: Sequence[Judgement] | None) -> bool:
    """A total that was given stands, unless its own members add up to a failure that it does not show."""
    if beside_total is not None:
        return summed.fails and not any(each.fails for each in beside_total if each.parameter == summed.parameter)
    # A sum that lacks members is left out only if those it has could be judged, and do not fail.
    return requested or summed.reason is not Reason.NO_RESULT or not summed.missing


def _judge_sum(
    criteria: _Criteria, total: str, found: list[tuple[str, Measurement]], awaited: Mapping[str, Requirement]
) -> Judgement | None:
    first = found[0][1]
    rule, conditions, given = first.rule, first.conditions, []
    for slug, measurement in found:
        given.append((slug, measurement.value.kind is not _EMPTY))
        rule = rule if measurement.rule == rule else None
        if measurement.conditions:
            conditions = tuple(dict.fromkeys((*conditions, *measurement.conditions)))
    requirement = criteria.plan(total, rule, conditions, first.date)[1]
    key = id(requirement), *given, *awaited
    known = criteria.sums.get(key)
    if known is None:
        if len(criteria.sums) > _MOST_CACHED:
            criteria.sums.clear()
        # The requirement is kept, so that its identity cannot pass to another.
        known = criteria.sums[key] = _plan_sum(criteria.index, total, requirement, given, awaited), requirement
    plan = known[0]
    return plan and judge_on(plan[0], tuple([found[place][1] for place in plan[1]]))


def _plan_sum(
    index: Index, total: str, requirement: Requirement, given: Sequence[tuple[str, bool]], awaited: Iterable[str]
) -> SumPlan | None:
    """``given`` has each member's slug, and whether it has a value."""
    limit = requirement.limit or index.rows[total][0]
    if requirement.obstacle is Reason.NO_LIMIT or not limit.is_sum or (requirement.limit and not limit.is_numeric):
        return None
    terms = _terms(index, limit, (*(slug for slug, _has_value in given), *awaited))
    members, places, present = [], [], set()
    for place, (slug, has_value) in enumerate(given):
        equivalent = None
        if slug not in terms:
            equivalent = next((each for each in index.catalog.equivalents(slug) if each.parameter in terms), None)
        counted_as = slug if equivalent is None else equivalent.parameter
        if counted_as in terms and has_value:
            members.append(Member(terms[counted_as], equivalent))
            places.append(place)
            present.add(counted_as)
    if not members:
        return None
    missing = tuple(slug for slug in terms if slug not in present)
    requirement = Requirement(
        total,
        requirement.limit,
        requirement.rule,
        requirement.rule_source,
        requirement.obstacle,
        requirement.alongside,
        None,
        tuple(members),
        missing,
    )
    return requirement, places


def _terms(index: Index, limit: Limit, expected: Iterable[str]) -> dict[str, Term]:
    """The sum's members by slug. An open sum has those of its class that were measured or requested."""
    of_class = {slug: Term(slug) for slug in expected if limit.sum_of_class in index.classes(slug)}
    return of_class | {index.slug_of(term.parameter): term for term in limit.sum_of}
