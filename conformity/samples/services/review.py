"""Submission, and review by a second person (ISO/IEC 17025, 7.8.1.1)."""

from collections.abc import Callable

from django.utils.translation import gettext as _

from conformity.accounts.models import Laboratory, User
from conformity.accounts.permissions import Can, require
from conformity.refusal import NotAllowed, Refusal
from conformity.samples import actions
from conformity.samples.loading import LoadedSample
from conformity.samples.models import Result, SignOff
from conformity.samples.services.lookups import Lookups, Samples
from conformity.samples.services.saving import save_samples
from conformity.samples.services.text import checked, stated
from conformity.trail import steps

Waiting = list[tuple[LoadedSample, Result]]
_STEPS = {
    actions.SUBMITTED: (Can.ENTER_RESULTS, SignOff.Step.SUBMITTED),
    actions.REVIEWED: (Can.REVIEW_RESULTS, SignOff.Step.REVIEWED),
    actions.RETURNED: (Can.REVIEW_RESULTS, SignOff.Step.RETURNED),
}


def submit_results(samples: Samples, *, by: User, comment: str = "") -> list[Result]:
    """Submit whatever these samples hold that is new, changed or was returned."""

    def choose(loaded_samples: list[LoadedSample]) -> Waiting:
        waiting = [(loaded, result) for loaded in loaded_samples for result in loaded.unsubmitted]
        if not waiting:
            raise Refusal(_("There are no new results to submit. Enter results first."))
        return waiting

    return _sign_off(actions.SUBMITTED, samples, choose, by, checked(comment))


def review_results(samples: Samples, *, by: User, comment: str = "", seen: int | None = None) -> list[Result]:
    """Accept the submitted results, leaving the reviewer's own to someone else.

    ``seen`` is ``selectors.last_sign_off()`` as it was when the reviewer opened the page.
    """

    def choose(loaded_samples: list[LoadedSample]) -> Waiting:
        waiting = _submitted(loaded_samples)
        for loaded, result in waiting:
            if seen is not None and loaded.sign_offs[result.pk].pk > seen:
                raise Refusal(
                    _("Results of sample %(number)s were submitted after you opened the page. Look at them first.")
                    % {"number": loaded.sample}
                )
        if Laboratory.get().works_alone:
            return waiting
        if others := [(loaded, result) for loaded, result in waiting if result.analyst_id != by.pk]:
            return others
        raise NotAllowed(_("You entered these results yourself. Another reviewer must review them."))

    return _sign_off(actions.REVIEWED, samples, choose, by, checked(comment))


def return_results(samples: Samples, *, by: User, reason: str) -> list[Result]:
    """Send the submitted results back to the analyst."""
    return _sign_off(actions.RETURNED, samples, _submitted, by, stated(reason))


def _submitted(loaded_samples: list[LoadedSample]) -> Waiting:
    waiting = [(loaded, result) for loaded in loaded_samples for result in loaded.submitted]
    if not waiting:
        raise Refusal(_("No results are waiting for review. The analyst must submit them first."))
    return waiting


def _sign_off(
    action: str, samples: Samples, choose: Callable[[list[LoadedSample]], Waiting], by: User, comment: str
) -> list[Result]:
    permission, step = _STEPS[action]
    require(by, permission)
    with steps.step(action, by=by):
        lookups = Lookups(by)
        waiting = choose([loaded for loaded in lookups.load(list(samples)) if not loaded.is_rejected])
        for loaded, result in waiting:
            own_work = step == SignOff.Step.REVIEWED and result.analyst_id == by.pk
            loaded.sign(result, step, own_work=own_work, comment=comment, by=by, at=lookups.now)
        save_samples(dict.fromkeys(loaded for loaded, _result in waiting), lookups, action, comment)
    return [result for _loaded, result in waiting]
