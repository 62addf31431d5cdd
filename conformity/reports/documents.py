"""The procedure and the agreement as PDFs, in the style of the reports."""

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from conformity import statements
from conformity.accounts.models import Laboratory
from conformity.catalog.document.procedure import procedure_document
from conformity.catalog.models import Procedure
from conformity.contracts.document import agreement_document
from conformity.contracts.models import Acceptance, Agreement, State
from conformity.documents import joined
from conformity.language import override
from conformity.reports.typesetting import frame, to_pdf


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
