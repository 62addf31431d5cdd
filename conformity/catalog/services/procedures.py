"""The procedure's way from draft to approval (ISO/IEC 17025, 8.3.2)."""

from collections.abc import Iterable, Mapping

from django.utils.translation import gettext as _

from conformity import statements
from conformity.accounts.models import Laboratory, User
from conformity.accounts.permissions import Can, may, require
from conformity.catalog import actions, selectors
from conformity.catalog.models import DecisionRule, DefaultRule, OfferedRule, Procedure, Wording
from conformity.catalog.services.versions import require_draft, reread
from conformity.library import SUBJECTS
from conformity.pages.validation import require_reason, validate
from conformity.refusal import Refusal
from conformity.trail import clock, steps

Stage = Procedure.Stage


def save_procedure(
    draft: Procedure,
    *,
    by: User,
    offered: Iterable[DecisionRule] | None = None,
    defaults: Mapping[str, DecisionRule] | None = None,
) -> Procedure:
    """Save a draft. ``offered`` takes the place of its rules; ``defaults`` changes only the subjects that it names."""
    require(by, Can.KEEP_PROCEDURE)
    with steps.step(actions.DRAFT_SAVED, by=by):
        require_draft(draft)
        validate(draft)
        draft.save()
        if offered is not None:
            wanted = set(offered)
            draft.offers.exclude(rule__in=wanted).delete()
            added = wanted - set(selectors.offered_rules(draft))
            OfferedRule.objects.bulk_create(OfferedRule(procedure=draft, rule=rule) for rule in added)
        current = selectors.default_rules(draft)
        for subject, rule in (defaults or {}).items():
            if subject not in SUBJECTS:
                raise Refusal(_("There is no subject “%(subject)s”.") % {"subject": subject})
            if current.get(subject) != rule:
                DefaultRule.objects.update_or_create(procedure=draft, subject=subject, defaults={"rule": rule})
        _check_defaults(draft)
    return draft


def _check_defaults(procedure: Procedure) -> None:
    offered = selectors.offered_rules(procedure)
    faults = [
        _("The default for “%(subject)s” is “%(rule)s”, which is not on offer. Offer it, or choose another default.")
        % {"subject": SUBJECTS[subject].name, "rule": rule}
        for subject, rule in selectors.default_rules(procedure).items()
        if rule not in offered
    ]
    if faults:
        raise Refusal(*faults)


def reword(
    draft: Procedure, language: str, *, by: User, sentences: Mapping[str, str], terms: Mapping[str, str]
) -> None:
    """Set all of the laboratory's own words in one language. Whatever is not named reads as shipped."""
    require(by, Can.KEEP_PROCEDURE)
    own = {"sentences": sentences, "terms": terms}
    statements.check_wording({language: own})
    wanted = {(section, key, text) for section, texts in own.items() for key, text in texts.items()}
    with steps.step(actions.PROCEDURE_REWORDED, by=by, language=language) as step:
        require_draft(draft)
        step.mention(draft)
        stored = {(each.section, each.key, each.text): each.pk for each in draft.wordings.filter(language=language)}
        draft.wordings.filter(pk__in=[stored[each] for each in stored.keys() - wanted]).delete()
        for section, key, text in sorted(wanted - stored.keys()):
            wording = Wording(procedure=draft, language=language, section=section, key=key, text=text)
            validate(wording)
            wording.save()


def prepare_procedure(procedure: Procedure, *, by: User) -> None:
    """Sign it as its author. From now on its text stands still, so that what is reviewed is what is approved."""
    require(by, Can.KEEP_PROCEDURE)
    with steps.step(actions.PROCEDURE_PREPARED, by=by):
        _require_stage(procedure, Stage.DRAFT)
        if procedure.version > 1 and not procedure.changes.strip():
            raise Refusal(_("Say what changed in this version, for the table of changes."))
        _check_date(procedure)
        procedure.advance(state=Stage.PREPARED, returned_because="", **_signature("prepared", by))


def review_procedure(procedure: Procedure, *, by: User) -> None:
    require(by, Can.REVIEW_PROCEDURE)
    with steps.step(actions.PROCEDURE_REVIEWED, by=by):
        _require_stage(procedure, Stage.PREPARED)
        alone = procedure.prepared_by_id == by.pk
        if alone and not Laboratory.get().works_alone:
            raise Refusal(_("You prepared this version, so another reviewer must review it."))
        procedure.advance(state=Stage.REVIEWED, reviewed_alone=alone, **_signature("reviewed", by))


def return_procedure(procedure: Procedure, *, by: User, reason: str) -> None:
    """Make it a draft again. Its signatures lapse, and the trail keeps them."""
    if not may(by, Can.REVIEW_PROCEDURE):
        require(by, Can.KEEP_PROCEDURE)
    require_reason(reason)
    with steps.step(actions.PROCEDURE_RETURNED, by=by, reason=reason):
        _require_stage(procedure, Stage.PREPARED, Stage.REVIEWED)
        lapsed = _signature("prepared", None) | _signature("reviewed", None)
        procedure.advance(state=Stage.DRAFT, returned_because=reason, reviewed_alone=False, **lapsed)


def approve_procedure(procedure: Procedure, *, by: User) -> None:
    require(by, Can.KEEP_PROCEDURE)
    with steps.step(actions.PROCEDURE_APPROVED, by=by):
        _require_stage(procedure, Stage.REVIEWED)
        _check_date(procedure)
        effective_on = procedure.effective_on or Laboratory.get().today()
        procedure.advance(state=Stage.APPROVED, effective_on=effective_on, **_signature("approved", by))


def approve_alone(procedure: Procedure, *, by: User) -> None:
    """All three signatures at once, in a laboratory of one. Each is recorded as if it were given apart."""
    with steps.step(actions.PROCEDURE_APPROVED, by=by):
        for sign in (prepare_procedure, review_procedure, approve_procedure):
            sign(procedure, by=by)


def _check_date(procedure: Procedure) -> None:
    if procedure.effective_on and procedure.effective_on < Laboratory.get().today():
        raise Refusal(
            _("A procedure cannot take effect before it is approved, and %(date)s has passed. Change it in the draft.")
            % {"date": statements.format_date(procedure.effective_on)}
        )


def _signature(step: str, by: User | None) -> dict[str, object]:
    name = ", ".join(filter(None, [str(by), by.job_title])) if by else ""
    return {f"{step}_by": by, f"{step}_name": name, f"{step}_at": clock.now() if by else None}


def _require_stage(procedure: Procedure, *stages: str) -> None:
    reread(procedure)
    if procedure.state not in stages:
        explanations: dict[str, str] = {
            Stage.DRAFT: _("%(document)s is still a draft. The quality manager must first sign it as prepared."),
            Stage.PREPARED: _("%(document)s has been prepared, and is waiting for a reviewer."),
            Stage.REVIEWED: _("%(document)s has been reviewed, and is waiting for the quality manager's approval."),
            Stage.APPROVED: _("%(document)s has already been approved. To change it, make a new version."),
        }
        raise Refusal(explanations[procedure.state] % {"document": procedure})
