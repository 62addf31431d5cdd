"""The procedure and the agreement as PDFs, in the style of the reports."""

from io import BytesIO

from django.http import FileResponse, HttpRequest
from django.shortcuts import get_object_or_404
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from conformity import statements
from conformity.accounts.models import Laboratory
from conformity.accounts.permissions import Can, needs
from conformity.catalog.document.procedure import procedure_document
from conformity.catalog.models import Procedure
from conformity.contracts.document import agreement_document
from conformity.contracts.models import Acceptance, Agreement, State
from conformity.documents import joined
from conformity.language import LANGUAGES, override
from conformity.reports.typesetting import file_name, frame, to_pdf


@needs(Can.READ_RECORDS)
def procedure(request: HttpRequest, pk: int) -> FileResponse:
    found, asked = get_object_or_404(Procedure, pk=pk), request.GET.get("language", "")
    with translation.override(asked if asked in LANGUAGES else translation.get_language()):
        return _download(procedure_pdf(found), found)


@needs(Can.READ_RECORDS)
def agreement(request: HttpRequest, pk: int) -> FileResponse:
    found = get_object_or_404(Agreement, pk=pk)
    return _download(agreement_pdf(found), found)


def _download(pdf: bytes, record: Procedure | Agreement) -> FileResponse:
    return FileResponse(BytesIO(pdf), as_attachment=True, filename=file_name(f"{record.code} v{record.version}"))


def procedure_pdf(procedure: Procedure) -> bytes:
    """In the active language."""
    laboratory = Laboratory.get()
    added = {"draft": "" if procedure.is_approved else pgettext("report", "DRAFT"), "end": _("End of document")}
    return to_pdf("procedure", procedure_document(procedure) | frame(laboratory) | added, laboratory)


def agreement_pdf(agreement: Agreement) -> bytes:
    """In the client's language: with lines to sign on, until their answer is on record."""
    laboratory, document = Laboratory.get(), agreement_document(agreement)
    with override(document["language"]):
        added = {
            "draft": pgettext("report", "DRAFT") if agreement.state == State.DRAFT else "",
            "answer": _answer(agreement),
            "end": _("End of document"),
        }
        return to_pdf("agreement", document | frame(laboratory) | added, laboratory)


def _answer(agreement: Agreement) -> list[list[str]]:
    answer = Acceptance.objects.filter(agreement=agreement).first()
    if answer is None:
        return []
    return [
        [_("Accepted by") if answer.accepted else _("Declined by"), joined(answer.name, answer.position)],
        [_("Date"), statements.format_date(answer.answered_on)],
        [_("State"), agreement.get_state_display()],
    ]
