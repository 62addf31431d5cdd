"""Finding the statements that a correction of the engine would change, and seeing each to its end."""

from collections.abc import Iterator, Sequence

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from conformity import engine
from conformity.accounts.models import User
from conformity.accounts.permissions import Can, require
from conformity.audits import actions
from conformity.audits.models import Reconsideration, ReconsiderationSignOff
from conformity.audits.tracing.trace import Trace
from conformity.audits.verification.verdicts import VerdictCheck
from conformity.documents import Json
from conformity.refusal import Refusal
from conformity.reports.selectors import current_items
from conformity.samples.actions import EVALUATED
from conformity.samples.loading import load_samples
from conformity.samples.models import Evaluation, Sample, SampleVerdict
from conformity.samples.services import evaluate_samples
from conformity.samples.services.text import stated
from conformity.trail import clock, steps


def reconsiderations() -> QuerySet[Reconsideration]:
    """One ``is_open`` until it is signed off, or is neither its sample's verdict nor that of a current report."""
    later = SampleVerdict.objects.filter(sample=OuterRef("sample"), pk__gt=OuterRef("stated"))
    reported = current_items().filter(sample=OuterRef("sample"), verdict=OuterRef("stated"))
    is_open = Q(~Exists(later) | Exists(reported), sign_off__isnull=True)
    found = Reconsideration.objects.select_related("sample__order__client", "stated", "sign_off__by")
    return found.annotate(is_open=is_open).order_by("pk")


def open_reconsiderations() -> QuerySet[Reconsideration]:
    return reconsiderations().filter(Q(is_open=True))


def judged_again(found: Reconsideration) -> SampleVerdict | None:
    """The sample's next verdict that is not itself one to reconsider."""
    affected = Reconsideration.objects.filter(sample=found.sample).values("stated")
    return found.sample.verdicts.filter(pk__gt=found.stated_id).exclude(pk__in=affected).order_by("pk").first()


def search(sample_ids: Sequence[int]) -> Iterator[Reconsideration]:
    """Unsaved. A sample that has changed since its report is also judged as the report has it."""
    check, counting = VerdictCheck(set()), load_samples([Sample(pk=pk) for pk in sample_ids])
    current = {each.verdict.pk for each in counting if each.verdict}
    items = current_items().filter(sample__in=sample_ids).exclude(verdict__in=current)
    counting += [Trace(item.sample, item).loaded for item in items]
    for loaded in counting:
        _same, found = check.judge_again(loaded)
        if loaded.verdict and found and found.cause is engine.Cause.CORRECTED:
            today, evaluations = check.judge(loaded.verdict.line_id).evaluate(loaded, clock.now())
            yield Reconsideration(
                sample=loaded.sample,
                stated=loaded.verdict,
                verdict=today.verdict,
                corrections=list(found.corrections),
                differences=_differences(loaded.evaluations, evaluations),
            )


def _differences(then: list[Evaluation], today: list[Evaluation]) -> list[Json]:
    same = {each.pk for each in today if each.pk}
    by_parameter: dict[int, Json] = {}
    for each in (*then, *today):
        if each.pk not in same:
            own = by_parameter.setdefault(each.parameter_id, {"parameter": each.parameter_id, "then": [], "today": []})
            own["then" if each.pk else "today"].append([each.inputs, each.outputs])
    return list(by_parameter.values())


def record(found: Sequence[Reconsideration]) -> None:
    """A later engine raises a statement again only if a further correction affects it."""
    with steps.step(actions.TO_RECONSIDER):
        known = Reconsideration.objects.filter(stated__in=[each.stated_id for each in found])
        raised = list(known.values_list("stated", "corrections"))
        Reconsideration.objects.bulk_create(each for each in found if (each.stated_id, each.corrections) not in raised)


def judge_again(found: Reconsideration, *, by: User) -> None:
    """Results whose evaluation changes go back to review. Doing it twice does no harm."""
    require(by, Can.RECONSIDER_STATEMENTS)
    with steps.step(EVALUATED, by=by):
        if judged_again(found):
            return
        _require_open(found)
        if not evaluate_samples([found.sample], by=by, reason=" ".join(engine.reasons_for(found.corrections))):
            raise Refusal(_("Today the sample comes out as it was stated. Sign the statement off instead."))


def sign_off(found: Reconsideration, *, by: User, reason: str) -> None:
    """Let the statement stand. Doing it twice in the same words does no harm."""
    require(by, Can.RECONSIDER_STATEMENTS)
    reason = stated(reason)
    with steps.step(actions.SIGNED_OFF, by=by, reason=reason):
        if not ReconsiderationSignOff.objects.filter(reconsideration=found, by=by, reason=reason).exists():
            _require_open(found)
            ReconsiderationSignOff.objects.create(reconsideration=found, by=by, reason=reason)


def _require_open(found: Reconsideration) -> None:
    if not open_reconsiderations().filter(pk=found.pk).exists():
        raise Refusal(_("This statement was amended or signed off meanwhile, so nothing was saved."))
