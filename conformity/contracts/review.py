"""The review of a request before it is sent (ISO/IEC 17025, 7.1.1): what would spoil a statement later."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.db import models
from django.utils.translation import gettext_lazy as _

from conformity import engine
from conformity.accounts.models import Laboratory
from conformity.catalog.models import MethodParameter
from conformity.catalog.selectors import methods_for
from conformity.contracts.models import Agreement, AgreementLine, State
from conformity.contracts.selectors import all_terms
from conformity.contracts.terms import Terms
from conformity.contracts.trials import Trial, trials
from conformity.library import listed_conditions
from conformity.refusal import Refusal


class Concern(models.TextChoices):
    """The gravest first."""

    UNITS = (
        "units",
        _("The method's unit does not convert to the limit's, so results will get no verdict. Correct the unit."),
    )
    REPORTING_LIMIT = (
        "reporting-limit",
        _(
            "The reporting limit is above the limit or inside its guard band, so a result below it proves nothing. "
            "Use a more sensitive method."
        ),
    )
    PORTION = (
        "portion",
        _("The method's portion cannot show absence in the portion that the limit names. Check both units."),
    )
    OVERLAP = (
        "overlap",
        _("The guard bands overlap, so no result can plainly conform. Choose a narrower guard band."),
    )
    TOO_UNCERTAIN = (
        "too-uncertain",
        _("The uncertainty is too large for the rule, so results will get no verdict. Choose another rule or method."),
    )
    NOT_APPLICABLE = (
        "not-applicable",
        _("The rule cannot be applied to this kind of limit or uncertainty. Give these parameters another rule."),
    )
    NO_UNCERTAINTY = (
        "no-uncertainty",
        _("The method gives no uncertainty at the limit. Add it, or analysts must type one with every result."),
    )
    ABOVE_CAP = "above-cap", _("The method's uncertainty at the limit is larger than the specification allows.")
    NOT_ACCREDITED = (
        "not-accredited",
        _("The method is not accredited for the whole period. Reports will say so, and may give no statement."),
    )
    RSS = (
        "rss",
        _(
            "The root-sum-of-squares rule keeps the global risk of false acceptance within 2 per cent only where true "
            "values centre well inside the limits. Close to a limit it can be twice that: check the client's results."
        ),
    )
    CONDITIONS = (
        "conditions",
        _("These sampling points have a condition that the specification does not list. Correct it under the client."),
    )
    SUBJECT = "subject", _("The specification was written for another subject. Check that it is the right one.")
    ALREADY_COVERED = (
        "already-covered",
        _("Another agreement in force covers the same samples, so analysts will have to choose on each order."),
    )
    NO_METHOD = (
        "no-method",
        _("No method is in force for these parameters. Add one, or leave them out of the agreement."),
    )


@dataclass(frozen=True)
class Finding:
    line: AgreementLine
    concern: Concern
    items: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.line}: {self.concern.label} {'; '.join(self.items)}".strip()


def review_agreement(agreement: Agreement) -> list[Finding]:
    findings = []
    for terms in all_terms(agreement):
        found: dict[Concern, dict[str, None]] = {}
        for concern, item in (*_of_limits(terms), *_of_line(terms)):
            found.setdefault(concern, {})[item] = None
        findings += [Finding(terms.line, each, tuple(filter(None, found[each]))) for each in Concern if each in found]
    return findings


def _of_limits(terms: Terms) -> Iterator[tuple[Concern, str]]:
    methods = methods_for(subject=terms.line.subject)
    for limit, tried in trials(terms):
        members = [method for slug in sorted(terms.members_of(limit)) for method in methods.get(slug, ())]
        if not tried and not members:
            yield Concern.NO_METHOD, terms.name_of(limit.parameter)
        for trial in tried:
            yield from ((concern, _named(trial.method)) for concern in _of_trial(trial))
        for method in members:
            if not method.ranges:
                yield Concern.NO_UNCERTAINTY, _named(method)
        for method in (*members, *(trial.method for trial in tried)):
            if not _stays_accredited(method, terms.agreement):
                yield Concern.NOT_ACCREDITED, _named(method)


def _of_trial(trial: Trial) -> Iterator[Concern]:
    if not trial.limit.is_numeric:
        if not trial.can_meet_the_answer:
            yield Concern.PORTION
        return
    if not trial.converts:
        yield Concern.UNITS
        return
    censored = trial.below_reporting_limit
    if censored and censored.reason is engine.Reason.RANGE_SPANS_LIMIT:
        yield Concern.REPORTING_LIMIT
    for judgement in trial.at_limits:
        if engine.Flag.GUARD_BANDS_OVERLAP in judgement.flags:
            yield Concern.OVERLAP
        if engine.Flag.UNCERTAINTY_ABOVE_CAP in judgement.flags:
            yield Concern.ABOVE_CAP
        if judgement.reason is engine.Reason.UNCERTAINTY_TOO_LARGE:
            yield Concern.TOO_UNCERTAIN
        elif judgement.reason is engine.Reason.RULE_NOT_APPLICABLE:
            yield Concern.NOT_APPLICABLE
        elif judgement.uncertainty is None:
            yield Concern.NO_UNCERTAINTY


def _of_line(terms: Terms) -> Iterator[tuple[Concern, str]]:
    line, agreement = terms.line, terms.agreement
    if any(rule.kind == "rss" for rule in (terms.rule, *terms.rules.values())):
        yield Concern.RSS, ""
    if line.specification.subject != line.subject:
        yield Concern.SUBJECT, ""
    with_own_line = agreement.lines.exclude(point=None).values("point")
    general = agreement.client.points.filter(subject=line.subject).exclude(pk__in=with_own_line)
    for point in [line.point] if line.point else general:
        try:
            listed_conditions(terms.specification, point.conditions)
        except Refusal:
            yield Concern.CONDITIONS, f"{point} ({', '.join(point.conditions)})"
    others = AgreementLine.objects.filter(
        agreement__client=agreement.client, agreement__state=State.IN_FORCE, subject=line.subject, point=line.point
    )
    for other in others.exclude(agreement__code=agreement.code).select_related("agreement"):
        yield Concern.ALREADY_COVERED, str(other.agreement)


def _stays_accredited(method: MethodParameter, agreement: Agreement) -> bool:
    first = max(agreement.valid_from, Laboratory.get().today())
    return method.is_accredited_on(first) and method.is_accredited_on(agreement.valid_to or first)


def _named(method: MethodParameter) -> str:
    return f"{method.parameter} ({method.method.code})"
