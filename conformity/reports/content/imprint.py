"""What issuing adds to the authorised content: the number, the date, the signature and the means of checking."""

from django.utils.translation import gettext as _

from conformity import statements
from conformity.documents import Json
from conformity.language import override
from conformity.reports.content.sources import Sources
from conformity.reports.models import Certificate, Report
from conformity.reports.selectors import public_address


def meaning_of_signature(sources: Sources) -> str:
    with override(sources.language):
        return sources.say(_("Reviewed this report and authorised its issue"))


def imprint(report: Report, certificate: Certificate | None, sources: Sources) -> Json:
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
