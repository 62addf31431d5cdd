"""Authorising, issuing and withdrawing (ISO/IEC 17025, 7.8.1 and 7.8.8)."""

import json
import secrets
from collections.abc import Iterable
from io import BytesIO

import segno
from django.db.models import OuterRef, Subquery
from django.utils.translation import gettext as _

from conformity import statements
from conformity.accounts.models import User
from conformity.accounts.numbering import Kind, take_numbers
from conformity.accounts.permissions import Can, require
from conformity.documents import Json
from conformity.language import override
from conformity.refusal import NotAllowed, Refusal
from conformity.reports import actions, signing, typesetting
from conformity.reports.content.sources import Sources
from conformity.reports.draft import Draft
from conformity.reports.models import Certificate, Report, ReportedSample, Signature, Standing, Withdrawal
from conformity.reports.selectors import SIGNATURE_LASTS, current_items, public_address
from conformity.reports.services.previews import Preview, preview
from conformity.samples.models import Sample
from conformity.trail import clock, steps
from conformity.trail import selectors as trail
from conformity.trail.files import store_file


def require_signatory(user: User) -> None:
    require(user, Can.ISSUE_REPORTS)
    if not user.is_signatory:
        raise NotAllowed(
            _("Only a reviewer who is named as a signatory may sign reports. The administrator names them.")
        )


def authorise(draft: Draft, *, by: User, digest: str | None = None) -> Signature:
    """``digest`` is that of the preview which the signatory saw. Without one, a warning is a refusal."""
    require_signatory(by)
    with steps.step(actions.AUTHORISED, by=by) as step:
        return _sign(preview(draft), by, digest, step)


def authorise_many(drafts: Iterable[Draft], *, by: User) -> tuple[list[Signature], list[str]]:
    """The signatures, and why the other drafts got none."""
    require_signatory(by)
    signatures, refused = [], []
    for draft in drafts:
        try:
            signatures.append(authorise(draft, by=by))
        except Refusal as refusal:
            refused.append(f"{draft.samples[0].order}: {refusal}")
    return signatures, refused


def issue(signature: Signature, *, by: User) -> Report:
    """Issue exactly what was authorised. Doing it twice gives the same report."""
    require(by, Can.ISSUE_REPORTS)
    with steps.step(actions.ISSUED, by=by):
        if report := Report.objects.filter(signature=signature).first():
            return report
        if clock.now() - signature.at > SIGNATURE_LASTS:
            raise Refusal(_("The authorisation is more than a week old. Authorise the report again."))
        current = preview(Draft.from_json(signature.draft))
        if current.obstacles:
            raise Refusal(*current.obstacles)
        if current.digest != signature.digest:
            raise Refusal(_("The records changed after the report was authorised. Authorise it again."))
        return _issue(current, signature, by)


def authorise_and_issue(draft: Draft, *, by: User, digest: str | None = None) -> Report:
    """Two entries in the trail, in one transaction."""
    require_signatory(by)
    with steps.step(actions.AUTHORISED, by=by) as step:
        current = preview(draft)
        return _issue(current, _sign(current, by, digest, step), by)


def withdraw(report: Report, *, by: User, reason: str) -> Withdrawal:
    require_signatory(by)
    if not reason.strip():
        raise Refusal(_("Give the reason for the withdrawal."))
    with steps.step(actions.WITHDRAWN, by=by, reason=reason, report=report.number) as step:
        report.refresh_from_db()
        if report.standing != Standing.CURRENT:
            raise Refusal(_("Report %(report)s was already amended or withdrawn.") % {"report": report})
        step.mention(report, *Sample.objects.filter(reported__report=report))
        withdrawal = Withdrawal.objects.create(report=report, reason=reason.strip(), by=by, at=clock.now())
        _sum_up(report)
    return withdrawal


def _sign(current: Preview, by: User, digest: str | None, step: steps.Step) -> Signature:
    if current.obstacles:
        raise Refusal(*current.obstacles)
    if digest is None and current.warnings:
        raise Refusal(*current.warnings, _("Look at the report's preview, and authorise it there."))
    if digest not in (None, current.digest):
        raise Refusal(_("The report is no longer as it was previewed. Read the new preview, and authorise it again."))
    sources = current.sources
    step.mention(*sources.samples)
    with override(sources.language):
        meaning = sources.say(_("Reviewed this report and authorised its issue"))
    return Signature.objects.create(
        order=sources.order,
        draft=sources.draft.to_json(),
        digest=current.digest,
        by=by,
        name=by.name,
        job_title=by.job_title,
        meaning=meaning,
        at=clock.now(),
    )


def _issue(current: Preview, signature: Signature, by: User) -> Report:
    """The number is taken and printed within one transaction, so a failure at any point gives it back."""
    sources, original = current.sources, current.sources.draft.amends
    reason = sources.draft.reason.strip() if original else ""
    with steps.step(actions.AMENDED if original else actions.ISSUED, by=by, reason=reason) as step:
        certificate, head, now = Certificate.in_use(), trail.head(), clock.now()
        assert head is not None
        today = now.astimezone(sources.laboratory.zone).date()
        report = Report(
            number=take_numbers(Kind.REPORT, 1, today, _numbers_in_use)[0],
            order=sources.order,
            language=sources.language,
            amends_id=original.pk if original else None,
            reason=reason,
            signature_id=signature.pk,
            certificate=certificate.subject if certificate else "",
            checkpoint=head.hash,
            token=secrets.token_urlsafe(16),
            issued_by=by,
            issued_at=now,
            issued_on=today,
        )
        content = current.content | {"issue": _imprint(report, certificate, sources)}
        pdf = typesetting.to_pdf("report", content, sources.laboratory, **_qr_code(content["issue"]))
        if certificate:
            pdf = signing.sign(pdf, certificate.key_path.read_bytes(), name=signature.name, reason=signature.meaning)
        report.content = json.dumps(content, ensure_ascii=False)
        report.pdf = store_file(typesetting.file_name(report.number), pdf)
        report.save()
        ReportedSample.objects.bulk_create(
            ReportedSample(report=report, stamp=sample.stamp, **columns)
            for sample, columns in zip(sources.samples, sources.cited_records(), strict=True)
        )
        _sum_up(report, *filter(None, [original]))
        step.details["report"] = report.number
        step.mention(*sources.samples, *filter(None, [original]))
    if original:
        original.refresh_from_db()
    return report


def _sum_up(*reports: Report) -> None:
    """Keep the column by which lists find the samples that await a report or have changed since theirs."""
    covered = current_items().filter(sample=OuterRef("pk")).values("stamp")[:1]
    Sample.objects.filter(reported__report__in=reports).update(reported_stamp=Subquery(covered))


def _numbers_in_use(numbers: list[str]) -> set[str]:
    """A changed pattern can come round to a number that was already given."""
    return set(Report.objects.filter(number__in=numbers).values_list("number", flat=True))


def _qr_code(issue: Json) -> dict[str, str]:
    if not issue["address"]:
        return {}
    drawing = BytesIO()
    segno.make_qr(issue["address"], error="m").save(drawing, kind="svg", border=0)
    return {"qr": drawing.getvalue().decode()}


def _imprint(report: Report, certificate: Certificate | None, sources: Sources) -> Json:
    """What issuing adds to the authorised content: the number, the date, the signature and the means of checking."""
    signature = report.signature
    offset = f"{signature.at.astimezone(sources.laboratory.zone):%z}"
    with override(sources.language):
        signed = [sources.say(_("Signed electronically; the signatory confirmed their password."))]
        if certificate and certificate.is_self_signed:
            signed.append(
                sources.say(_("The PDF is signed with a self-signed certificate: %(name)s."), name=certificate)
            )
        elif certificate:
            signed.append(sources.say(_("The PDF is signed with the certificate of %(name)s."), name=certificate))
        return {
            "number": report.number,
            "issued_on": report.issued_on.isoformat(),
            "date": statements.format_date(report.issued_on),
            "signatory": signature.name,
            "job_title": signature.job_title,
            "meaning": signature.meaning,
            "time": f"{sources.time(signature.at)} (UTC{offset[:3]}:{offset[3:]})",
            "signed": " ".join(signed),
            "checkpoint": report.checkpoint,
            "address": public_address(report.token),
        }
