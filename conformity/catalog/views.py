from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import translation

from conformity.accounts.permissions import public
from conformity.catalog import selectors
from conformity.catalog.document.procedure import procedure_document
from conformity.catalog.models import Procedure
from conformity.language import LANGUAGES


@public
def current_procedure(request: HttpRequest) -> HttpResponse:
    return show_procedure(request, selectors.procedure_in_force() or _approved().last())


@public
def procedure_version(request: HttpRequest, version: int) -> HttpResponse:
    return show_procedure(request, get_object_or_404(_approved(), version=version))


def show_procedure(request: HttpRequest, procedure: Procedure | None) -> HttpResponse:
    """``?language=`` gives each translation an address that can be cited."""
    asked = request.GET.get("language", "")
    language = asked if asked in LANGUAGES else translation.get_language()
    with translation.override(language):
        context = {
            "document": procedure and procedure_document(procedure),
            "procedure": procedure,
            "versions": _approved(),
            "language": language,
            "languages": LANGUAGES,
        }
        response = render(request, "catalog/procedure.html", context)
    response["Content-Language"] = language
    return response


def _approved() -> QuerySet[Procedure]:
    return Procedure.objects.filter(state=Procedure.Stage.APPROVED)
