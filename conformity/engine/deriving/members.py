"""Which of a sample's measurements a sum is made of, and which it lacks."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from conformity.engine.codes import Reason, ValueKind
from conformity.engine.criteria import Criteria, Pick
from conformity.engine.judgements import Member, Requirement
from conformity.engine.limits import Limit, Term
from conformity.engine.measurements import Measurement, Sample
from conformity.engine.picking import Index


def gather(
    total: str, found: Sequence[tuple[Pick, Measurement]], awaited: Iterable[str], sample: Sample, criteria: Criteria
) -> tuple[Requirement, tuple[Measurement, ...]] | None:
    """``found`` may be members of the sum ``total``. There is nothing to add if none is, or if it has no limit."""
    first, index = found[0][1], criteria.index
    rule = first.rule if all(each.rule == first.rule for _pick, each in found) else None
    conditions = tuple(sorted({condition for pick, _each in found for condition in pick.conditions}))
    requirement = criteria.pick(total, first.date or sample.date, conditions, own_rule=rule).requirement
    limit = requirement.limit or index.rows[total][0]
    if requirement.obstacle is Reason.NO_LIMIT or not limit.is_sum or (requirement.limit and not limit.is_numeric):
        return None
    terms = _terms(index, limit, [*(pick.slug or "" for pick, _each in found), *awaited])
    members, measurements, present = [], [], set()
    for pick, measurement in found:
        slug, equivalent = pick.slug or "", None
        if slug not in terms:
            equivalent = next((each for each in index.catalog.equivalents(slug) if each.parameter in terms), None)
        counted_as = slug if equivalent is None else equivalent.parameter
        if counted_as in terms and measurement.value.kind is not ValueKind.EMPTY:
            members.append(Member(terms[counted_as], equivalent))
            measurements.append(measurement)
            present.add(counted_as)
    if not members:
        return None
    missing = tuple(slug for slug in terms if slug not in present)
    requirement = replace(requirement, parameter=total, equivalent=None, members=tuple(members), missing=missing)
    return requirement, tuple(measurements)


def _terms(index: Index, limit: Limit, expected: Iterable[str]) -> dict[str, Term]:
    """The sum's members by slug. An open sum has those of its class that were measured or requested."""
    of_class = {slug: Term(slug) for slug in expected if limit.sum_of_class in index.classes(slug)}
    return of_class | {index.slug_of(term.parameter): term for term in limit.sum_of}
