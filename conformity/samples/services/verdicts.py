"""Starting a loaded sample's testing, and bringing its verdict up to date. Nothing here writes."""

from django.utils.translation import gettext as _

from conformity.contracts.selectors import NotCovered
from conformity.refusal import Refusal
from conformity.samples.loading import LoadedSample
from conformity.samples.models import Evaluation, SampleVerdict, SignOff, Start
from conformity.samples.services.lookups import Lookups, about


def new_start(loaded: LoadedSample, lookups: Lookups, reason: str, *, by_first_result: bool = False) -> Start:
    """The record of the start, if testing may start (ISO/IEC 17025, 7.1.3)."""
    if loaded.is_rejected:
        raise Refusal(_("It was rejected on receipt. To test it after all, change its state on receipt."))
    try:
        lookups.terms(loaded)
    except NotCovered as uncovered:
        if not reason:
            raise NotCovered(uncovered, _("If the sample cannot wait, start it with a stated reason.")) from None
    else:
        reason = ""
    return Start(by_first_result=by_first_result, reason=reason, by_id=lookups.by.pk, at=lookups.now)


def judge_again(loaded: LoadedSample, lookups: Lookups, reason: str = "", *, on_new_terms: bool = False) -> None:
    """Give the sample a new verdict if anything has changed. ``reason`` is shown if results go back to review."""
    judge, before = lookups.judge_for(loaded), loaded.verdict
    wanted = loaded.sample.order.statement_requested and not loaded.is_rejected
    loaded.sample.awaits_agreement = wanted and judge is None
    evaluations: list[Evaluation] = []
    if judge is not None and loaded.latest:
        try:
            verdict, evaluations = judge.evaluate(loaded, lookups.now)
        except Refusal as refusal:
            raise about(loaded.sample.number, refusal) from None
    elif before is not None and before.verdict:
        verdict = SampleVerdict(at=lookups.now)  # an empty one withdraws the one before it
    else:
        return
    verdict.revision_id, verdict.evaluation_ids = loaded.revision.id, [each.id for each in evaluations]
    if before is None or _gist(before) != _gist(verdict):
        kept = set(verdict.evaluation_ids)
        loaded.outdated = [each for each in loaded.evaluations if each.pk not in kept]
        loaded.verdict, loaded.evaluations = verdict, evaluations
        if on_new_terms or any(each.is_of_older_engine for each in loaded.outdated):
            _reopen_review(loaded, lookups, reason)


def _reopen_review(loaded: LoadedSample, lookups: Lookups, reason: str) -> None:
    """A result that now meets another limit, rule or engine was not reviewed so, nor is it on a page left open."""
    for results in (loaded.results_of(each) for each in loaded.evaluations if each.pk is None):
        # An evaluation that has a new result comes to review with that one.
        for result in results if all(each.pk for each in results) else ():
            if loaded.step_of(result) in (SignOff.Step.SUBMITTED, SignOff.Step.REVIEWED):
                loaded.sign(result, SignOff.Step.SUBMITTED, by=lookups.by, at=lookups.now, comment=reason)


def _gist(verdict: SampleVerdict) -> tuple[object, ...]:
    return verdict.revision_id, verdict.line_id, verdict.verdict, verdict.evaluation_ids, verdict.excluded
