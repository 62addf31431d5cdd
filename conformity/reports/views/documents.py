"""The procedure and the agreement as downloads."""

from io import BytesIO

from django.http import FileResponse, HttpRequest
from django.shortcuts import get_object_or_404
from django.utils import translation

from conformity.accounts.permissions import Can, needs
from conformity.catalog.models import Procedure
from conformity.contracts.models import Agreement
from conformity.language import LANGUAGES
from conformity.reports import documents
from conformity.reports.typesetting import file_name


@needs(Can.READ_RECORDS)
def procedure(request: HttpRequest, pk: int) -> FileResponse:
    found, asked = get_object_or_404(Procedure, pk=pk), request.GET.get("language", "")
    with translation.override(asked if asked in LANGUAGES else translation.get_language()):
        return _download(documents.procedure_pdf(found), found)


@needs(Can.READ_RECORDS)
def agreement(request: HttpRequest, pk: int) -> FileResponse:
    found = get_object_or_404(Agreement, pk=pk)
    return _download(documents.agreement_pdf(found), found)


def _download(pdf: bytes, record: Procedure | Agreement) -> FileResponse:
    return FileResponse(BytesIO(pdf), as_attachment=True, filename=file_name(f"{record.code} v{record.version}"))
