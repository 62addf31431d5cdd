"""The client's answer, on paper or through a link."""

import datetime as dt
import secrets

from django.conf import settings
from django.core.mail import send_mail
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from conformity.accounts.models import Laboratory, User
from conformity.accounts.passwords import secret_hash
from conformity.contracts import actions
from conformity.contracts.models import Acceptance, Agreement, AnswerLink, State
from conformity.contracts.selectors import link_for
from conformity.contracts.services.workflow import agreement_step, close_links, require_unexpired
from conformity.language import override
from conformity.pages.validation import validate
from conformity.refusal import Refusal
from conformity.trail import clock, steps
from conformity.trail.files import store_file

LINK_LIFETIME = dt.timedelta(days=14)


def record_answer(
    agreement: Agreement,
    *,
    by: User,
    name: str,
    answered_on: dt.date | None = None,
    accepted: bool = True,
    position: str = "",
    scan: tuple[str, bytes] | None = None,
    comment: str = "",
) -> Acceptance:
    """Record an answer given on paper. An acceptance needs its scan, or a comment saying where the original is."""
    with agreement_step(actions.ACCEPTED if accepted else actions.DECLINED, agreement, State.SENT, by=by):
        laboratory = Laboratory.get()
        answered_on = answered_on or laboratory.today()
        assert agreement.sent_at is not None
        sent_on = agreement.sent_at.astimezone(laboratory.zone).date()
        if not sent_on <= answered_on <= laboratory.today():
            raise Refusal(
                _("The answer must be dated between %(day)s, when this text was sent, and today. Check the date.")
                % {"day": date_format(sent_on)}
            )
        if accepted and not (scan and scan[1]) and not comment.strip():
            raise Refusal(_("Attach a scan of the signed agreement, or say in the comment where the original is kept."))
        answer = Acceptance(accepted=accepted, name=name, position=position, comment=comment, answered_on=answered_on)
        answer.channel, answer.recorded_by = Acceptance.Channel.PAPER, by
        answer.scan = store_file(*scan) if scan else None
        return _keep(answer, agreement)


def issue_link(agreement: Agreement, *, by: User, email: str = "") -> str:
    """A new address at which the client can answer. Earlier ones stop working, and this one is never shown again."""
    token = secrets.token_urlsafe(32)
    with agreement_step(actions.LINK_ISSUED, agreement, State.SENT, by=by):
        if not settings.PUBLIC_URL:
            raise Refusal(_("The laboratory has no public address for links. Print the agreement and have it signed."))
        if email and not settings.EMAIL_CONFIGURED:
            raise Refusal(_("E-mail is not set up. Make a link to copy, and send it yourself."))
        close_links(agreement)
        link = agreement.links.create(token_hash=secret_hash(token), expires_at=clock.now() + LINK_LIFETIME)
    address: str = settings.PUBLIC_URL + reverse("contracts:answer", args=[token])
    if email:
        # Outside the step, so that a slow mail server holds up nobody else.
        _mail(link, address, email)
        steps.note(actions.LINK_MAILED, agreement, by=by, email=email)
    return address


def open_link(token: str) -> AnswerLink:
    link = link_for(token)
    if link and link.closed_at is None and clock.now() < link.expires_at:
        return link
    if link and Acceptance.objects.filter(agreement=link.agreement).exists():
        raise Refusal(_("This agreement has been answered. For a copy or a change, write to the laboratory."))
    raise Refusal(_("This link has expired or was replaced. Ask the laboratory for a new one."))


def answer_by_link(token: str, *, name: str, accepted: bool, position: str = "", comment: str = "") -> Acceptance:
    with steps.step(actions.ACCEPTED if accepted else actions.DECLINED, name=name.strip()):
        agreement = open_link(token).agreement
        answer = Acceptance(accepted=accepted, name=name, position=position, comment=comment)
        answer.channel, answer.answered_on = Acceptance.Channel.LINK, Laboratory.get().today()
        return _keep(answer, agreement)


def _keep(answer: Acceptance, agreement: Agreement) -> Acceptance:
    answer.name = answer.name.strip()
    if not answer.name:
        raise Refusal(_("Give the full name of the person who answers for the client."))
    if answer.accepted:
        require_unexpired(agreement)
    answer.agreement, answer.shown = agreement, agreement.document
    validate(answer)
    answer.save()
    close_links(agreement)
    agreement.state = State.ACCEPTED if answer.accepted else State.DECLINED
    agreement.answered_at = answer.recorded_at
    agreement.save()
    return answer


def _mail(link: AnswerLink, address: str, email: str) -> None:
    laboratory = Laboratory.get()
    with override(link.agreement.language):
        names = {
            "laboratory": laboratory.name,
            "agreement": str(link.agreement),
            "day": date_format(link.expires_at.astimezone(laboratory.zone), "DATETIME_FORMAT"),
        }
        subject = _("%(laboratory)s: agreement on the decision rule, %(agreement)s") % names
        request = _(
            "%(laboratory)s asks you to read how your results will be judged, and to accept or decline. "
            "You need no account. The link works until: %(day)s"
        )
    try:
        send_mail(" ".join(subject.split()), f"{request % names}\n\n{address}\n", None, [email])
    except (OSError, ValueError) as error:
        raise Refusal(
            _("The e-mail to %(email)s could not be sent: %(cause)s. Make a link to copy, and send it yourself.")
            % {"email": email, "cause": error}
        ) from error
