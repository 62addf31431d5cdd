"""Reading samples: their statements, deviations and history."""

import statistics
from collections.abc import Callable, Iterable
from dataclasses import replace
from decimal import Decimal

from django.db.models import QuerySet
from django.utils import translation
from django.utils.translation import gettext as _

from conformity import engine, statements
from conformity.catalog.selectors import procedure_address, wording_of
from conformity.contracts.selectors import full_lines, terms_of
from conformity.contracts.terms import Terms
from conformity.samples.loading import LoadedSample, load_sample, load_samples
from conformity.samples.models import Exclusion, Receipt, Result, Sample, SignOff
from conformity.trail import selectors as trail
from conformity.trail.models import Entry
from conformity.trail.ownership import parts_of

__all__ = [
    "LoadedSample",
    "deviations_of",
    "history_of",
    "last_sign_off",
    "load_sample",
    "load_samples",
    "statement_of",
    "terms_applied",
    "usual_value",
]

# A slip of unit is a factor of 1,000, and a result is often ten times the usual one.
SLIP_FACTOR = 50
FEWEST_FOR_HISTORY = 3
#: A result's sample, subject, sampling point, magnitude and unit.
RecentValue = tuple[int, str, int | None, float | None, str]


def terms_applied(loaded_samples: Iterable[LoadedSample]) -> dict[int, Terms]:
    """The terms behind the samples' current verdicts, by the id of the agreement's line."""
    ids = {loaded.verdict.line_id for loaded in loaded_samples if loaded.verdict and loaded.verdict.line_id}
    return {line.pk: terms_of(line) for line in full_lines().filter(pk__in=ids)}


def statement_of(loaded: LoadedSample, language: str = "", terms: Terms | None = None) -> statements.Statement | None:
    """In the given language, or the active one. For many samples, pass each one's ``terms_applied``."""
    judgement = loaded.judgement
    if judgement is None:
        return None
    language = language or translation.get_language()
    with translation.override(language):
        terms = terms or next(iter(terms_applied([loaded]).values()))
        line, agreement, procedure = terms.line, terms.agreement, terms.agreement.procedure
        excluded = loaded.excluded
        part = statements.Part(
            judgement.judgements,
            ", ".join(filter(None, [line.specification.local_title, line.specification.local_reference])),
            line.rule_origin,
            {each.parameter: terms.origin_of(each.parameter) for each in judgement.judgements},
            line.shows_rule_risk,
            line.shows_result_risk,
        )
        names = {each.slug: each.name for each in loaded.parameters.values() if each.slug in excluded}
        left_out: dict[Exclusion, list[str]] = {}
        for slug, cause in sorted(excluded.items()):
            left_out.setdefault(cause, []).append(names[slug])
        wording = wording_of(procedure)
        statement = statements.statement(
            part,
            agreement=str(agreement),
            agreed_on=agreement.acceptance.answered_on,
            procedure=", ".join(filter(None, [str(procedure), procedure_address(procedure)])),
            deviations=deviations_of(loaded),
            not_requested=left_out.pop(Exclusion.NOT_AGREED, ()),
            wording=wording,
            catalog=terms.catalog,
        )
        sentence = _("This statement does not cover %(parameters)s: %(cause)s.")
        notes = [sentence % {"parameters": ", ".join(own), "cause": cause.label} for cause, own in left_out.items()]
        verdict, *rest = statement.paragraphs
        added = [statements.Paragraph("coverage", statements.reword(note, wording)) for note in notes]
        return replace(statement, paragraphs=(verdict, *added, *rest))


def deviations_of(loaded: LoadedSample) -> list[str]:
    """What a report must say of the order's terms and of the sample's state. The statement includes these."""
    revision = loaded.revision
    found = [str(each) for each in loaded.sample.order.deviations.select_related("agreement", "previous_agreement")]
    if loaded.start is not None and loaded.start.reason:
        found.append(_("Testing began without an agreement. Reason: %(reason)s") % {"reason": loaded.start.reason})
    if revision.receipt == Receipt.DEVIATION:
        sentence = _("The sample was accepted with a deviation, which may have affected the results: %(note)s")
        found.append(sentence % {"note": revision.receipt_note})
    if revision.receipt == Receipt.REJECTED:
        found.append(_("The sample was rejected on receipt: %(note)s") % {"note": revision.receipt_note})
    return found


def history_of(sample: Sample) -> QuerySet[Entry]:
    """Who did what and when to the sample and its order, oldest first."""
    return trail.history([sample.order, sample], parts_of([sample]))


def last_sign_off() -> int:
    return SignOff.objects.order_by("-pk").values_list("pk", flat=True).first() or 0


def recent_values(parameter_id: int) -> list[RecentValue]:
    recent = Result.objects.current().filter(parameter=parameter_id).order_by("-pk")
    columns = ("sample_id", "sample__revision__subject", "sample__revision__point_id", "magnitude", "unit")
    return list(recent.values_list(*columns)[:300])


def usual_value(
    loaded: LoadedSample, result: Result, recent: Callable[[int], list[RecentValue]] = recent_values
) -> Decimal | None:
    """The median of the parameter's recent results in this unit, if the result is so far off as to suggest a slip.

    The sampling point's own history counts where it has one. Counts are left alone: they do vary that much.
    """
    parameter, value = loaded.parameters[result.parameter_id], result.magnitude
    if value is None or value <= 0 or parameter.kind != engine.Kind.QUANTITY:
        return None
    by_point: dict[bool, list[float]] = {True: [], False: []}
    for sample, subject, point, magnitude, unit in recent(parameter.pk):
        if sample == loaded.sample.pk or subject != loaded.revision.subject or not magnitude or magnitude < 0:
            continue
        own = by_point[point is not None and point == loaded.revision.point_id]
        if unit == result.unit:
            own.append(magnitude)
        elif step := engine.unit_conversion(unit, result.unit):
            own.append(magnitude * float(step.factor) + float(step.offset / step.denominator))
    history = by_point[True] if len(by_point[True]) >= FEWEST_FOR_HISTORY else by_point[True] + by_point[False]
    if len(history) < FEWEST_FOR_HISTORY:
        return None
    median = statistics.median(history)
    far = value > median * SLIP_FACTOR or value < median / SLIP_FACTOR
    return Decimal(f"{median:.3g}") if far and not min(history) / 3 <= value <= max(history) * 3 else None
