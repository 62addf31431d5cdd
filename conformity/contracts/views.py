from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from conformity.accounts.permissions import Can, may, needs, public
from conformity.contracts import services
from conformity.contracts.document import agreement_document
from conformity.contracts.forms import AnswerForm, DeviationForm, OrderForm
from conformity.contracts.models import Acceptance, Agreement, Order, State
from conformity.contracts.selectors import link_for
from conformity.contracts.services.orders import require_order_keeper
from conformity.language import get_language, override
from conformity.pages.forms import refusals_on, sent
from conformity.pages.requests import Request
from conformity.refusal import Refusal
from conformity.trail.files import download


@needs(Can.READ_RECORDS)
def agreement_on_paper(request: HttpRequest, pk: int) -> HttpResponse:
    agreement = get_object_or_404(Agreement, pk=pk)
    context = {"agreement": agreement, "document": agreement_document(agreement)}
    return render(request, "contracts/paper.html", context)


@needs(Can.READ_RECORDS)
def scan(request: HttpRequest, pk: int) -> FileResponse:
    answer = get_object_or_404(Acceptance.objects.exclude(scan=None), agreement=pk)
    assert answer.scan is not None
    return download(answer.scan)


@public
@never_cache
def answer(request: HttpRequest, token: str) -> HttpResponse:
    """The client's page. Once the link is spent it shows nothing of the agreement."""
    link = link_for(token)
    with override(link.agreement.language if link else get_language()):
        try:
            agreement = services.open_link(token).agreement
        except Refusal as refusal:
            return render(request, "contracts/answer.html", {"refusal": refusal}, status=410 if link else 404)
        form = AnswerForm(request.POST if request.POST.get("answer") in {"accept", "decline"} else None)
        context: dict[str, object] = {"agreement": agreement, "document": agreement.document, "form": form}
        with refusals_on(form):
            if form.is_valid():
                accepted = request.POST["answer"] == "accept"
                context["answer"] = services.answer_by_link(token, accepted=accepted, **form.cleaned_data)
        return render(request, "contracts/answer.html", context)


@needs(Can.READ_RECORDS)
def order_terms(request: Request, pk: int) -> HttpResponse:
    order = get_object_or_404(Order, pk=pk)
    data, user = sent(request), request.user
    if data is not None:
        require_order_keeper(user)
    # A form that was drawn before testing began must be refused, not taken for a deviation.
    editing = "reason" not in data if data is not None else not order.is_frozen
    form = (
        OrderForm(data, order) if editing else DeviationForm(data, order, with_agreement=may(user, Can.KEEP_AGREEMENTS))
    )
    with refusals_on(form):
        if form.is_valid():
            if editing:
                services.change_order(order, by=user, **form.cleaned_data)
            elif order.statement_requested and form.cleaned_data.get("agreement"):
                services.apply_agreement(order, by=user, **form.cleaned_data)
            else:
                services.request_statement(order, by=user, **form.cleaned_data)
            messages.success(request, _("The order's terms are saved."))
            return redirect(order)
    versions = Agreement.objects.filter(code=order.agreement.code) if order.agreement else Agreement.objects.none()
    context = {
        "order": Order.objects.get(pk=pk),
        "form": form,
        "editing": editing,
        "latest": versions.exclude(state=State.SUPERSEDED).first(),
    }
    return render(request, "contracts/order_terms.html", context)
