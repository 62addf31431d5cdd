from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.vary import vary_on_headers

from conformity.accounts.permissions import Can, needs
from conformity.insights.forms.explorer import ExplorerForm


@needs(Can.READ_RECORDS)
@vary_on_headers("HX-Request")
def explorer(request: Any) -> HttpResponse:
    form = ExplorerForm(request.GET)
    template = "insights/explorer_outcome.html" if request.htmx else "insights/explorer.html"
    return render(request, template, {"form": form, "scenario": form.scenario()})
