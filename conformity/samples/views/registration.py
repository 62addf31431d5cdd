from collections.abc import Iterable

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from conformity.accounts.permissions import Can, needs
from conformity.contracts.models import Agreement
from conformity.contracts.selectors import all_terms
from conformity.contracts.services import register_order
from conformity.library import phrase
from conformity.pages.forms import refusals_on
from conformity.pages.requests import Request
from conformity.refusal import Refusal
from conformity.samples import actions, services
from conformity.samples.forms.registration import ClientForm, OrderForm, RevisionForm, SamplesForm, SharedDetailsForm
from conformity.samples.forms.search import SearchForm, selected
from conformity.samples.models import Sample
from conformity.samples.services.lookups import about
from conformity.trail import clock, steps


@needs(Can.REGISTER_SAMPLES)
def register(request: Request) -> HttpResponse:
    """A new order with its samples, or more samples for the order named in the address."""
    asked = SearchForm(request.GET)
    order, client = (asked.cleaned_data[name] if asked.is_valid() else None for name in ("order", "client"))
    client = order.client if order else client
    if client is None:
        return render(request, "samples/choose_client.html", {"form": ClientForm()})
    order_form = OrderForm(request.POST or None, client)
    form = SamplesForm(request.POST or None, client, initial={"received_at": clock.now()})
    if form.is_valid() and (order or order_form.is_valid()):
        with refusals_on(form):
            with steps.step(actions.REGISTERED):
                target = order or register_order(client, by=request.user, **order_form.cleaned_data)
                samples = services.register_samples(target, form.particulars(), by=request.user)
            messages.success(request, _("Samples registered: %(count)s.") % {"count": len(samples)})
            return redirect(samples[0] if len(samples) == 1 else target)
    context = {"client": client, "order": order, "order_form": order_form, "form": form}
    return render(request, "samples/register.html", context | {"conditions": _conditions(order_form.agreements)})


@needs(Can.REGISTER_SAMPLES)
def revise(request: Request, pk: int) -> HttpResponse:
    sample = get_object_or_404(Sample.objects.select_related("revision", "order__client"), pk=pk)
    form = RevisionForm(request.POST or None, sample.revision, request.laboratory.zone)
    if form.is_valid():
        with refusals_on(form):
            services.revise_sample(sample, by=request.user, follow_point=True, **form.changes())
            messages.success(request, _("The sample's details are saved."))
            return redirect(sample)
        form.data = request.POST.copy()
        form.data["seen"] = str(sample.revision.number)
    conditions = _conditions(filter(None, [sample.order.agreement]))
    return render(request, "samples/revise.html", {"sample": sample, "form": form, "conditions": conditions})


@needs(Can.REGISTER_SAMPLES)
def revise_many(request: Request) -> HttpResponse:
    """For what a file of results does not say: who took its samples, how, and when they arrived."""
    samples, form = list(selected(request.GET)), SharedDetailsForm(request.POST or None)
    if not samples:
        return redirect("samples:list")
    if form.is_valid():
        with refusals_on(form):
            with steps.step(actions.REVISED):
                for sample in samples:
                    try:
                        services.revise_sample(sample, by=request.user, **form.changes())
                    except Refusal as refusal:
                        raise about(sample.number, refusal) from None
            messages.success(request, _("The details of the samples are saved."))
            return redirect(samples[0].order if len({each.order_id for each in samples}) == 1 else "samples:list")
    return render(request, "samples/revise_many.html", {"samples": samples, "form": form})


def _conditions(agreements: Iterable[Agreement]) -> list[str]:
    terms = [each for agreement in agreements for each in all_terms(agreement)]
    return sorted({phrase(condition) for each in terms for condition in each.specification.conditions})
