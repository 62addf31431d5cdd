"""The API's two pages for people: its reference, and a user's tokens."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from conformity.accounts.authenticators import has_authenticator
from conformity.accounts.permissions import Can, may, needs
from conformity.accounts.signing_in import confirm_code, confirm_password
from conformity.api import services
from conformity.api.models import Token
from conformity.pages.access.forms import AuthenticatorForm
from conformity.pages.forms import refusals_on, sent
from conformity.pages.paging import page_of
from conformity.pages.requests import Request


class TokenForm(AuthenticatorForm):
    name = forms.CharField(label=_("Name"), max_length=100, help_text=_("The program that will use it, such as LIMS."))

    field_order = ["name", "password", "code"]

    def __init__(self, data: QueryDict | None, *, asks_for_code: bool) -> None:
        super().__init__(data)
        if not asks_for_code:
            del self.fields["code"]
        for field in self.fields.values():
            field.widget.attrs.pop("autofocus", None)


@needs(Can.SIGN_IN)
def docs(request: Request) -> HttpResponse:
    return render(request, "api/docs.html")


@needs(Can.SIGN_IN)
@never_cache
def tokens(request: Request) -> HttpResponse:
    """The secret is in this one answer, and never in a session or a message."""
    user, secret = request.user, ""
    form = TokenForm(sent(request), asks_for_code=has_authenticator(user))
    with refusals_on(form):
        if form.is_valid():
            # The code comes first, because a right password clears the count of failures.
            if "code" in form.fields:
                confirm_code(request, user, form.cleaned_data["code"])
            confirm_password(request, user, form.cleaned_data["password"])
            secret = services.make_token(form.cleaned_data["name"], by=user)
    shown = Token.objects.all() if may(user, Can.ADMINISTER) else user.tokens
    page = page_of(request, shown.filter(revoked_at=None).select_related("user"))
    return render(request, "api/tokens.html", {"form": form, "secret": secret, "page": page})


@needs(Can.SIGN_IN)
@require_POST
def revoke(request: Request, pk: int) -> HttpResponse:
    services.revoke_token(get_object_or_404(Token, pk=pk), by=request.user)
    messages.success(request, _("API token revoked"))
    return redirect("api:tokens")
