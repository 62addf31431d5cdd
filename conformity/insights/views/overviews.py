from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render

from conformity.accounts.permissions import Can, needs
from conformity.insights.forms.period import PeriodForm, past_year
from conformity.insights.forms.trends import TrendForm
from conformity.insights.review import review_of
from conformity.insights.search import search
from conformity.insights.trends import exceedances_in, trend_of


@needs(Can.READ_RECORDS)
def trends(request: Any) -> HttpResponse:
    today = request.laboratory.today()
    form = TrendForm(request.GET, today)
    context: dict[str, Any] = {"form": form}
    if form.is_valid() and form.chosen:
        context["year"] = year = min(form.period[1], today).year
        context["trend"] = trend_of(form.samples, form.chosen, form.period)
        context["exceedances"] = exceedances_in(year, form.samples, form.chosen)
    return render(request, "insights/trends.html", context)


@needs(Can.READ_RECORDS)
def review(request: Any) -> HttpResponse:
    form = PeriodForm(past_year(request.laboratory.today()) | request.GET.dict())
    summary = review_of(form.period) if form.is_valid() else None
    return render(request, "insights/review.html", {"form": form, "review": summary})


@needs(Can.READ_RECORDS)
def find(request: Any) -> HttpResponse:
    text = request.GET.get("q", "")
    found = search(text)
    if found.exact:
        return redirect(found.exact)
    return render(request, "insights/search.html", {"text": text, "groups": found.groups})
