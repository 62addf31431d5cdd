"""Getting issued reports to the client. Only the stored bytes ever leave."""

import tempfile
import zipfile
from collections.abc import Iterable
from typing import IO

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.mail import EmailMessage
from django.core.validators import validate_email
from django.utils.translation import gettext as _

from conformity.accounts.models import Laboratory, User
from conformity.accounts.permissions import Can, require
from conformity.documents import joined
from conformity.language import override
from conformity.refusal import Refusal
from conformity.reports import actions, selectors
from conformity.reports.models import Dispatch, Report, Standing
from conformity.trail import clock, steps
from conformity.trail.files import read_file


def send(report: Report, *, by: User, address: str = "") -> Dispatch:
    """To the client's own address, unless another is given."""
    require(by, Can.SEND_REPORTS)
    report.refresh_from_db()
    address = address.strip() or report.order.client.email
    _check(report, address)
    try:
        _message(report, address).send()
    except (OSError, ValueError) as error:
        raise Refusal(
            _("The e-mail to %(email)s could not be sent: %(cause)s. Try again, or send the PDF yourself.")
            % {"email": address, "cause": error}
        ) from error
    with steps.step(actions.SENT, by=by, report=report.number, address=address) as step:
        step.mention(report)
        return Dispatch.objects.create(report=report, address=address, by=by, at=clock.now())


def archive(reports: Iterable[Report]) -> IO[bytes]:
    """A ZIP file. Reports that are no longer valid lie in folders that say so."""
    file = tempfile.TemporaryFile()  # noqa: SIM115
    with zipfile.ZipFile(file, "w") as bundle:
        taken = set()
        for report in reports:
            folder = "" if report.standing == Standing.CURRENT else f"{report.standing.label}/"
            name = folder + report.pdf.name
            if name.casefold() in taken:
                name = f"{name.removesuffix('.pdf')} ({report.pk}).pdf"
            taken.add(name.casefold())
            bundle.writestr(name, read_file(report.pdf))
    file.seek(0)
    return file


def _check(report: Report, address: str) -> None:
    if not settings.EMAIL_CONFIGURED:
        raise Refusal(_("No mail server is set up. Download the PDF and send it yourself, or ask the administrator."))
    if report.standing != Standing.CURRENT:
        raise Refusal(_("Report %(report)s was already amended or withdrawn.") % {"report": report})
    if selectors.changed_items().filter(report=report).exists():
        raise Refusal(_("The records changed after report %(report)s was issued. Amend it first.") % {"report": report})
    try:
        validate_email(address)
    except ValidationError as error:
        raise Refusal(
            _("There is no valid e-mail address for %(client)s. Give one.") % {"client": report.order.client}
        ) from error


def _message(report: Report, address: str) -> EmailMessage:
    laboratory, content = Laboratory.get(), report.data
    with override(report.language):
        paragraphs = [
            _("Test report %(report)s for order %(order)s is attached.")
            % {"report": report, "order": joined(report.order.number, report.order.reference)},
            content["amendment"] and content["amendment"]["sentence"],
            content["issue"]["address"]
            and _("You can check at any time that it is still valid: %(address)s") % content["issue"],
            laboratory.name,
        ]
    return EmailMessage(
        " ".join(f"{content['title']} {report.number}, {laboratory.name}".split()),
        "\n\n".join(filter(None, paragraphs)) + "\n",
        to=[address],
        reply_to=[laboratory.email] if laboratory.email else None,
        attachments=[(report.pdf.name, read_file(report.pdf), "application/pdf")],
    )
